//! Credentials for what is not a person: API keys, personal access tokens, service accounts and devices.

pub mod api_keys;
pub mod devices;
mod error;
pub mod rotation;
pub mod service_accounts;
mod settings;

use std::ops::Deref;
use std::sync::Arc;

use chrono::TimeDelta;
use keystead_core::access::Principal;
use keystead_core::events::Cause;
use keystead_core::tokens::AccessClaims;

use self::devices::RevocationCache;
pub use self::error::MachineError;
pub use self::settings::Settings;
use crate::identity::IdentityService;
use crate::identity::sign_in::RecentSignIn;

pub struct MachineService {
    pub(crate) identity: Arc<IdentityService>,
    pub(crate) grantable: Settings,
    pub(crate) certificate_lifetime: TimeDelta,
    pub(crate) revocations: RevocationCache,
}

impl Deref for MachineService {
    type Target = IdentityService;

    fn deref(&self) -> &IdentityService {
        &self.identity
    }
}

/// Someone who makes a credential.
pub struct Maker<'a> {
    pub recent: RecentSignIn<'a>,
    /// Of the token that they make it with.
    pub claims: &'a AccessClaims,
    pub cause: Cause,
}

impl Maker<'_> {
    fn principal(&self) -> &Principal {
        self.recent.principal()
    }
}
