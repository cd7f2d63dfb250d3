//! Failures that no endpoint's own rules speak of. The cause goes to the log, and only the kind to the caller.

use axum::http::StatusCode;
use keystead_core::devices::AuthorityError;
use keystead_core::keys::KeyError;
use keystead_core::passwords::HashError;
use keystead_core::vault::VaultError;

#[derive(Debug)]
pub enum Fault {
    /// A retry may succeed; the text tells the caller what is missing.
    Unavailable(&'static str),
    /// The request holds a NUL character, or invalid UTF-8.
    UnstorableText,
    Internal(anyhow::Error),
}

impl Fault {
    /// Logs what the caller must not see, and returns what they may.
    pub fn report(&self) -> (StatusCode, &'static str) {
        match self {
            Self::Unavailable(reason) => (StatusCode::SERVICE_UNAVAILABLE, reason),
            Self::UnstorableText => (StatusCode::BAD_REQUEST, "text must be UTF-8, with no NUL character"),
            Self::Internal(error) => {
                tracing::error!(error = format!("{error:#}"), "the request failed");
                (StatusCode::INTERNAL_SERVER_ERROR, "the server failed; its log has the cause under this request's id")
            }
        }
    }
}

impl From<keystead_store::Error> for Fault {
    fn from(error: keystead_store::Error) -> Self {
        if error.is_unavailable() {
            if !matches!(error, keystead_store::Error::Unreachable) {
                tracing::warn!(%error, "the database is unavailable");
            }
            Self::Unavailable("the database is unavailable; try again shortly")
        } else if error.is_unstorable_text() {
            Self::UnstorableText
        } else {
            Self::Internal(error.into())
        }
    }
}

macro_rules! internal {
    ($($error:ty),+) => {$(
        impl From<$error> for Fault {
            fn from(error: $error) -> Self {
                Self::Internal(error.into())
            }
        }
    )+};
}
internal!(AuthorityError);
internal!(anyhow::Error, askama::Error, HashError, KeyError, serde_json::Error, tokio::task::JoinError, VaultError);

/// Lets `?` turn whatever is a fault into an endpoint's error, given that error's `From<Fault>`.
macro_rules! accept_faults {
    ($target:ty) => {
        $crate::base::fault::accept_faults!($target: anyhow::Error, keystead_core::vault::VaultError, keystead_store::Error);
    };
    ($target:ty: $($source:ty),+) => {$(
        impl From<$source> for $target {
            fn from(error: $source) -> Self {
                $crate::base::fault::Fault::from(error).into()
            }
        }
    )+};
}
pub(crate) use accept_faults;
