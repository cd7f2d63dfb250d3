//! Issuing, refreshing and checking tokens: what the protocol endpoints and the JSON API share.

mod check;
mod facts;
mod issue;
mod queue;
mod refresh;
mod sign;
mod status;

pub use check::{LiveToken, check, revocation_ticket};
pub use facts::{admit, decide, user_facts};
pub use issue::{CODE_REUSED, Origin, Tokens, UserGrant, issue};
use keystead_core::access::ContextError;
pub use keystead_core::gate::Narrowing;
use keystead_core::gate::Refusal;
pub use refresh::{Chain, refresh};
pub use sign::{RemoteSigning, sign};
pub use status::TokenStatuses;

use crate::fault::{Fault, accept_faults};

/// Why a user gets no tokens.
#[derive(Debug)]
pub enum GrantError {
    /// The refresh token or the session behind it is no good.
    Dead(&'static str),
    Context(ContextError),
    /// The request asks for a scope or a resource beyond what was authorized.
    WiderScope,
    WiderResource,
    Fault(Fault),
}

impl From<Fault> for GrantError {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}
accept_faults!(GrantError);

impl From<Refusal> for GrantError {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::Ended(ended) => Self::Dead(ended.reason()),
            Refusal::NotExchangeable(reason) => Self::Dead(reason),
            Refusal::Context(error) => Self::Context(error),
            Refusal::ForeignScope(_) | Refusal::WiderScope => Self::WiderScope,
            Refusal::WiderResource => Self::WiderResource,
        }
    }
}
