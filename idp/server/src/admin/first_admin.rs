//! Inviting the configured address while the platform has no admin.

use chrono::TimeDelta;
use keystead_core::events::Cause;
use keystead_core::users::{PlatformRole, User};
use keystead_store as store;

use crate::identity::IdentityService;

/// As long as the invitation's link lasts.
const NOT_REPEATED_FOR: TimeDelta = TimeDelta::days(7);
pub const OTHER_WAY: &str = "make an admin with `keystead user create --admin --email ADDRESS --password-stdin`";

/// A ticket keeps other replicas, and restarts, from inviting again.
pub async fn invite(service: &IdentityService) -> store::Result<()> {
    let Some(email) = &service.settings.accounts.first_admin_email else { return Ok(()) };
    let (mut tx, cause) = (service.store.begin().await?, Cause::new("system", service.now()));
    if store::admin::users::has_admin(&mut tx).await? {
        return Ok(());
    }
    if service.mailer.is_none() {
        tracing::warn!("KEYSTEAD_FIRST_ADMIN_EMAIL needs a mail service; set one, or {OTHER_WAY}");
        return Ok(());
    }
    let mark = service.vault().hash("first-admin", email.as_str());
    if !store::tickets::issue(&mut tx, &mark, &(), cause.at + NOT_REPEATED_FOR).await? {
        return Ok(());
    }
    let (role, internal) = (PlatformRole::Admin, service.registration_rules().is_internal(email));
    let user = User { role, internal, ..User::new(email, email.local_part(), cause.at) };
    // An account that exists is never raised: a workspace's provider may have made it.
    if store::accounts::invite(&mut tx, &cause, &user, "first_admin").await?.is_none() {
        tracing::warn!("KEYSTEAD_FIRST_ADMIN_EMAIL has an account already; give another address, or {OTHER_WAY}");
        return Ok(());
    }
    tx.commit().await
}
