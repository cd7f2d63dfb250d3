//! What an account or a session must be like for a step to be allowed.

use keystead_core::access::Principal;
use keystead_core::mfa::is_strong;
use keystead_core::users::{PlatformRole, User, UserStatus};
use keystead_store::{self as store, Conn};

use crate::identity::mfa::{self, Need};
use crate::identity::{AccountError, IdentityService, federation};

pub fn require_active(user: &User) -> Result<(), AccountError> {
    match user.status {
        UserStatus::Active => Ok(()),
        UserStatus::Created if user.email_verified_at.is_none() => Err(AccountError::EmailNotVerified),
        UserStatus::Created if user.waitlisted_at.is_some() => Err(AccountError::Waitlisted),
        _ => Err(AccountError::AccountInactive),
    }
}

/// The user may sign in with what Keystead holds itself.
pub fn require_local(service: &IdentityService, user: &User) -> Result<(), AccountError> {
    let is_allowed = user.email.parse().is_ok_and(|email| federation::allows_local_sign_in(service, &email));
    if is_allowed { Ok(()) } else { Err(AccountError::SsoRequired) }
}

pub fn require_unconfined(principal: &Principal) -> Result<(), AccountError> {
    principal.require_unconfined().map_err(|_| AccountError::SessionConfined)
}

pub fn is_recent(service: &IdentityService, principal: &Principal) -> bool {
    service.now() < principal.session.authenticated_at + service.settings.accounts.recent_login
}

/// The session gave the factors that its user has. Whatever adds a way in asks this, or it would be a way around them.
pub async fn require_held_factors(service: &IdentityService, principal: &Principal) -> Result<(), AccountError> {
    if is_strong(&principal.session.amr) {
        return Ok(());
    }
    let factors = store::mfa::factors(&mut *service.store.conn().await?, &principal.user.id).await?;
    // Else a text message could add the factor that opens the admin scope. A recovery code can stand in for it.
    if principal.user.role == PlatformRole::Admin && !factors.is_empty() {
        return Err(mfa::step_up(service, principal, Need::Strong).await);
    }
    if factors.is_empty() || principal.session.is_multi_factor() {
        Ok(())
    } else {
        Err(mfa::step_up(service, principal, Need::Any).await)
    }
}

/// The session as it is now, with its user's and its providers' rows locked. A request read it before its body, which the
/// caller can hold back, and must not undo a reset or a revocation that has come since.
pub async fn lock_session(
    service: &IdentityService,
    conn: &mut Conn,
    principal: &Principal,
) -> Result<Principal, AccountError> {
    store::accounts::lock(conn, &principal.user.id).await?;
    store::sources::hold(conn, &principal.session.provider_ids).await?;
    let held = store::sessions::find(conn, &principal.session.id).await?;
    held.filter(|held| super::is_live(service, held)).ok_or(AccountError::SignInExpired)
}
