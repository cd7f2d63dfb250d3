//! Keystead's Kubernetes resource types.
