//! What others present to prove who they are: PKCE verifiers, signed assertions and DPoP proofs.

pub mod assertion;
pub mod dpop;
mod key_set;
pub mod pkce;

use chrono::TimeDelta;
pub use key_set::{ALGORITHMS, KeySet, SignatureError};

/// How far another machine's clock may be from ours.
pub const CLOCK_SKEW: TimeDelta = TimeDelta::seconds(60);
