//! Keystead's OpenID Connect provider.
