//! Issuing, refreshing and checking tokens: what the protocol endpoints and the JSON API share.

pub mod backchannel;
pub mod check;
mod error;
mod facts;
pub mod issue;
pub mod keys;
mod queue;
pub mod refresh;
mod sign;
mod status;
pub mod uses;

use std::ops::Deref;
use std::sync::Arc;

use chrono::TimeDelta;
pub use keystead_core::gate::Narrowing;

pub use self::check::{LiveToken, check, revocation_ticket};
pub use self::error::GrantError;
pub use self::facts::{admit, decide, user_facts};
pub use self::issue::{CODE_REUSED, Origin, Tokens, UserGrant, issue};
pub use self::refresh::{Chain, refresh};
pub use self::sign::{RemoteSigning, sign};
pub use self::status::TokenStatuses;
use self::uses::ClientUses;
use crate::identity::IdentityService;
use crate::machines;

pub struct TokenService {
    pub(crate) identity: Arc<IdentityService>,
    /// What an API key may hold.
    pub(crate) grantable: machines::Settings,
    pub(crate) refresh_token_lifetime: TimeDelta,
    pub(crate) client_uses: ClientUses,
    pub(crate) remote_signing: RemoteSigning,
    pub(crate) token_statuses: TokenStatuses,
}

impl Deref for TokenService {
    type Target = IdentityService;

    fn deref(&self) -> &IdentityService {
        &self.identity
    }
}
