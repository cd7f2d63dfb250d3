//! Who someone is: accounts, signing in, second factors, upstream providers, and the defences around them.

pub mod abuse;
pub mod accounts;
mod error;
pub mod federation;
pub mod mfa;
pub mod passwords;
pub mod sign_in;

use std::ops::Deref;
use std::sync::Arc;

use keystead_core::accounts::RegistrationRules;
use keystead_core::sessions::SessionLimits;
use url::Url;

use self::abuse::{AbuseSettings, Screening};
use self::accounts::{AccountSettings, Legal};
pub use self::error::AccountError;
use self::federation::{FederationSettings, Upstreams};
use self::mfa::SmsGateway;
use self::passwords::Passwords;
use crate::base::Base;

pub struct IdentityService {
    pub(crate) base: Arc<Base>,
    pub(crate) settings: IdentitySettings,
    pub(crate) legal: Legal,
    pub(crate) passwords: Passwords,
    pub(crate) screening: Screening,
    pub(crate) sms: Option<SmsGateway>,
    pub(crate) upstreams: Upstreams,
}

pub struct IdentitySettings {
    pub abuse: AbuseSettings,
    pub accounts: AccountSettings,
    pub federation: FederationSettings,
    pub login_url: Option<Url>,
    pub register_url: Option<Url>,
    pub session_limits: SessionLimits,
}

impl IdentityService {
    pub(crate) fn registration_rules(&self) -> RegistrationRules<'_> {
        let settings = &self.settings.accounts;
        RegistrationRules {
            mode: self.policy().registration,
            allowed_domains: &settings.registration_domains,
            internal_domains: &settings.internal_domains,
            internal_role: settings.internal_role,
        }
    }
}

impl Deref for IdentityService {
    type Target = Base;

    fn deref(&self) -> &Base {
        &self.base
    }
}
