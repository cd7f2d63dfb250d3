//! Why a grant is refused.

use keystead_core::access::ContextError;
use keystead_core::gate::Refusal;

use crate::base::fault::{Fault, accept_faults};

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

accept_faults!(GrantError);
