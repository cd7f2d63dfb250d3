//! Which ways in an address has.

use keystead_core::users::Email;

use super::broker::broker;
use super::settings::Backend;
use crate::identity::IdentityService;

/// Whether the address may use what Keystead holds itself: a password, its reset, a magic link or a passkey.
pub fn allows_local_sign_in(service: &IdentityService, email: &Email) -> bool {
    let settings = &service.settings.federation;
    settings.break_glass_accounts.contains(email)
        || (settings.auth_backend == Backend::InHouse && enforced_provider(service, email).is_none())
}

/// Whether the address may get an account with a password of its choice, which a Keycloak broker would then hold.
pub fn allows_registration(service: &IdentityService, email: &Email) -> bool {
    allows_local_sign_in(service, email) || (broker(service).is_some() && enforced_provider(service, email).is_none())
}

/// The id of the provider that is the address's only way in.
pub(super) fn enforced_provider(service: &IdentityService, email: &Email) -> Option<String> {
    let providers = service.catalog.providers();
    providers.iter().find(|provider| provider.is_enforced_for(email)).map(|provider| provider.id.clone())
}
