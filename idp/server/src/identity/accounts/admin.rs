//! What administrators do to accounts. The caller has checked that they may.

use keystead_core::events::Cause;
use keystead_core::events::accounts::UserUnlocked;
use keystead_core::sessions::EndReason;
use keystead_core::users::{PlatformRole, User, UserStatus};
use keystead_store::{self as store, Conn, Tx};
use tracing::instrument;

use super::profile::Profile;
use super::requests::registrable;
use super::roles::{NewRole, RoleError, lock_admin};
use crate::base::mail::Letter;
use crate::identity::abuse::limits;
use crate::identity::sign_in::{RecentSignIn, RecentSignInOrKey};
use crate::identity::{AccountError, IdentityService};

/// Returns the pending user's id. Inviting again replaces the link.
/// To invite an admin, the cause's actor must be one until the invitation is stored.
#[instrument(name = "accounts.invite", level = "trace", skip_all)]
pub async fn invite(
    service: &IdentityService,
    cause: &Cause,
    email: &str,
    role: NewRole<'_>,
    profile: &Profile,
) -> Result<String, RoleError> {
    let role = PlatformRole::from(role);
    let email = registrable(service, email)?;
    let internal = service.registration_rules().is_internal(&email);
    let user = profile.applied_to(User { role, internal, ..User::new(&email, email.local_part(), cause.at) })?;
    let mut tx = service.store.begin().await?;
    if role == PlatformRole::Admin {
        lock_admin(&mut tx, cause).await?;
    }
    let id = store::accounts::invite(&mut tx, cause, &user, "invitation").await?.ok_or(AccountError::EmailTaken)?;
    tx.commit().await?;
    Ok(id)
}

/// Replaces the link of an invitation that is still open.
#[instrument(name = "accounts.invite_again", level = "trace", skip_all)]
pub async fn invite_again(service: &IdentityService, cause: &Cause, user_id: &str) -> Result<(), AccountError> {
    let (mut tx, user) = begin_with_user(service, user_id).await?;
    if user.status != UserStatus::AwaitingPassword {
        return Err(AccountError::WrongStatus);
    }
    registrable(service, &user.email)?;
    store::accounts::invite(&mut tx, cause, &user, "invitation").await?.ok_or(AccountError::WrongStatus)?;
    Ok(tx.commit().await?)
}

#[instrument(name = "accounts.approve", level = "trace", skip_all)]
pub async fn approve(service: &IdentityService, cause: &Cause, user_id: &str) -> Result<(), AccountError> {
    let (mut tx, user) = begin_with_user(service, user_id).await?;
    if user.waitlisted_at.is_none() || user.status != UserStatus::Created {
        return Err(AccountError::WrongStatus);
    }
    store::accounts::approve(&mut tx, cause, user_id).await?;
    if user.email_verified_at.is_some() {
        Letter::new("approved", &user, service.issuer.url("/login")).queue(service, &mut tx).await?;
    }
    Ok(tx.commit().await?)
}

#[instrument(name = "accounts.suspend", level = "trace", skip_all)]
pub async fn suspend(service: &IdentityService, cause: &Cause, user_id: &str) -> Result<(), AccountError> {
    let (mut tx, user) = begin_unless_last_admin(service, user_id).await?;
    match user.status {
        UserStatus::Deleted => return Err(AccountError::WrongStatus),
        UserStatus::Suspended => {}
        _ => store::accounts::suspend(&mut tx, cause, user_id).await?,
    }
    Ok(tx.commit().await?)
}

/// Closes the account and keeps its data.
#[instrument(name = "accounts.deactivate", level = "trace", skip_all)]
pub async fn deactivate(service: &IdentityService, cause: &Cause, user_id: &str) -> Result<(), AccountError> {
    let (mut tx, user) = begin_unless_last_admin(service, user_id).await?;
    if user.status != UserStatus::Deleted {
        refuse_last_owner(&mut tx, user_id).await?;
        store::accounts::deactivate(&mut tx, cause, user_id).await?;
    }
    Ok(tx.commit().await?)
}

#[instrument(name = "accounts.reactivate", level = "trace", skip_all)]
pub async fn reactivate(service: &IdentityService, cause: &Cause, user_id: &str) -> Result<(), AccountError> {
    let (mut tx, user) = begin_with_user(service, user_id).await?;
    if matches!(user.status, UserStatus::Suspended | UserStatus::Deleted) {
        store::accounts::reactivate(&mut tx, cause, user_id).await?;
    }
    Ok(tx.commit().await?)
}

#[instrument(name = "accounts.unlock", level = "trace", skip_all)]
pub async fn unlock(service: &IdentityService, cause: &Cause, user_id: &str) -> Result<(), AccountError> {
    let (mut tx, user) = begin_with_user(service, user_id).await?;
    clear_locks(service, &mut tx, &user).await?;
    store::events::record(&mut tx, cause, &UserUnlocked { user_id: user.id }).await?;
    Ok(tx.commit().await?)
}

/// Also ends the user's sessions and keys, since a lost factor may be in someone else's hands.
#[instrument(name = "accounts.reset_mfa", level = "trace", skip_all)]
pub async fn reset_mfa(
    service: &IdentityService,
    cause: &Cause,
    user_id: &str,
    _: RecentSignIn<'_>,
) -> Result<(), AccountError> {
    let (mut tx, user) = begin_with_user(service, user_id).await?;
    store::mfa::reset(&mut tx, cause, user_id).await?;
    store::api_keys::revoke_after_reset(&mut tx, cause, user_id).await?;
    store::links::revoke_all(&mut tx, user_id).await?;
    clear_code_locks(service, &mut tx, user_id).await?;
    store::sessions::end_all(&mut tx, cause, user_id, None, EndReason::Revoked).await?;
    Letter::new("factors_changed", &user, service.issuer.url("/me")).queue(service, &mut tx).await?;
    Ok(tx.commit().await?)
}

#[instrument(name = "accounts.erase", level = "trace", skip_all)]
pub async fn erase(
    service: &IdentityService,
    cause: &Cause,
    user_id: &str,
    _: RecentSignInOrKey,
) -> Result<(), AccountError> {
    let mut tx = service.store.begin().await?;
    erase_in(service, &mut tx, cause, user_id).await?;
    Ok(tx.commit().await?)
}

/// As [`erase`], in the caller's transaction, for an order that no user gave.
pub async fn erase_in(
    service: &IdentityService,
    conn: &mut Conn,
    cause: &Cause,
    user_id: &str,
) -> Result<(), AccountError> {
    let user = lock_unless_last_admin(conn, user_id).await?;
    erase_locked(service, conn, cause, &user).await
}

/// Withdraws an invitation, or declines someone on the waitlist, unless they have got in meanwhile.
#[instrument(name = "accounts.discard", level = "trace", skip_all)]
pub async fn discard(service: &IdentityService, cause: &Cause, user_id: &str) -> Result<(), AccountError> {
    let (mut tx, user) = begin_with_user(service, user_id).await?;
    let is_waiting = user.status == UserStatus::Created && user.waitlisted_at.is_some();
    if user.status != UserStatus::AwaitingPassword && !is_waiting {
        return Err(AccountError::WrongStatus);
    }
    erase_locked(service, &mut tx, cause, &user).await?;
    Ok(tx.commit().await?)
}

async fn erase_locked(
    service: &IdentityService,
    conn: &mut Conn,
    cause: &Cause,
    user: &User,
) -> Result<(), AccountError> {
    refuse_last_owner(conn, &user.id).await?;
    clear_locks(service, conn, user).await?;
    store::erasure::erase(conn, cause, &user.id).await?;
    Ok(())
}

async fn clear_locks(service: &IdentityService, conn: &mut Conn, user: &User) -> store::Result<()> {
    limits::clear_password_locks(service, conn, &user.email).await?;
    clear_code_locks(service, conn, &user.id).await
}

async fn clear_code_locks(service: &IdentityService, conn: &mut Conn, user_id: &str) -> store::Result<()> {
    for key in limits::code_keys(service, user_id) {
        store::abuse::clear_failures(conn, &key).await?;
    }
    Ok(())
}

async fn refuse_last_owner(conn: &mut Conn, user_id: &str) -> Result<(), AccountError> {
    if store::members::is_last_in_charge(conn, user_id).await? { Err(AccountError::LastOwner) } else { Ok(()) }
}

pub async fn begin_with_user(service: &IdentityService, user_id: &str) -> Result<(Tx, User), AccountError> {
    let mut tx = service.store.begin().await?;
    let user = store::accounts::lock(&mut tx, user_id).await?.ok_or(AccountError::NotFound)?;
    Ok((tx, user))
}

async fn begin_unless_last_admin(service: &IdentityService, user_id: &str) -> Result<(Tx, User), AccountError> {
    let mut tx = service.store.begin().await?;
    let user = lock_unless_last_admin(&mut tx, user_id).await?;
    Ok((tx, user))
}

/// The admins' rows are taken first, and so by everyone in the same order.
async fn lock_unless_last_admin(conn: &mut Conn, user_id: &str) -> Result<User, AccountError> {
    if store::accounts::is_last_admin(conn, user_id).await? {
        return Err(AccountError::LastAdmin);
    }
    store::accounts::lock(conn, user_id).await?.ok_or(AccountError::NotFound)
}
