//! The annotations, labels, finalizer and Secret keys that Keystead reads and writes.

/// Annotation: each new value rotates a signing key or a client secret once.
pub const ROTATE_ANNOTATION: &str = "keystead.dev/rotate";
/// Annotation: each new value revokes once: a client's secret and tokens, or all that came through a provider.
pub const REVOKE_ANNOTATION: &str = "keystead.dev/revoke";
/// Annotation: while it is set, the resource is left alone.
pub const SUSPEND_ANNOTATION: &str = "keystead.dev/suspend";

/// Label by which a Secret opts in to being read or filled.
pub const ROLE_LABEL: &str = "keystead.dev/role";
/// [`ROLE_LABEL`] of a Secret that Keystead may read.
pub const ROLE_INPUT: &str = "input";
/// [`ROLE_LABEL`] of a Secret that Keystead may fill.
pub const ROLE_OUTPUT: &str = "output";

pub const FINALIZER: &str = "keystead.dev/cleanup";

pub const CLIENT_ID_KEY: &str = "client-id";
pub const CLIENT_SECRET_KEY: &str = "client-secret";
pub const ISSUER_KEY: &str = "issuer";
