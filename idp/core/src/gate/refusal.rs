//! Why the gate gives no claims.

use crate::access::ContextError;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    #[error("{}", .0.reason())]
    Ended(Ended),
    #[error(transparent)]
    Context(#[from] ContextError),
    #[error("{0} is not among the client's scopes")]
    ForeignScope(String),
    #[error("the request asks for a scope beyond those of its grant")]
    WiderScope,
    #[error("the request asks for an audience beyond those of its grant")]
    WiderResource,
    /// This client may not trade that token.
    #[error("{0}")]
    NotExchangeable(&'static str),
}

/// What a credential rested on, and is gone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ended {
    Token,
    Session,
    Client,
    Audiences,
}

impl Ended {
    pub fn reason(self) -> &'static str {
        match self {
            Self::Token => "the token is invalid, expired or revoked; get a new one",
            Self::Session => "the session has ended; sign in again",
            Self::Client => "the client is disabled, or its tokens were revoked; get a new token",
            Self::Audiences => "the client has none of the audiences that were authorized; sign in again",
        }
    }
}

impl From<Ended> for Refusal {
    fn from(ended: Ended) -> Self {
        Self::Ended(ended)
    }
}
