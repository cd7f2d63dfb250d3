//! Reconciles Keystead's resources.
