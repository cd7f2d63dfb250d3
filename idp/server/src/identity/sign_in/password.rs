//! Checking a password. An address without an account costs the same work, and locks the same way.

use keystead_core::events::users::LoginFailed;
use keystead_core::passwords::{Match, is_outdated};
use keystead_core::sessions::methods;
use keystead_core::users::{Email, User};
use keystead_store as store;
use tracing::instrument;

use super::{Proof, require_active};
use crate::base::Requester;
use crate::identity::abuse::limits::{self, PasswordLimits};
use crate::identity::abuse::risk;
use crate::identity::passwords::Cost;
use crate::identity::{AccountError, IdentityService, federation};

#[instrument(name = "sign_in.check_password", level = "trace", skip_all)]
pub async fn check_password(
    service: &IdentityService,
    requester: &Requester,
    email: &str,
    password: &str,
) -> Result<Proof, AccountError> {
    let _admitted = service.passwords.admit()?;
    let address = email.parse::<Email>().ok();
    let (user, hash) = match &address {
        Some(address) => store::users::find_with_password(&mut *service.store.conn().await?, address).await?.unzip(),
        None => (None, None),
    };
    let outcome = async {
        if address.as_ref().is_some_and(|address| !federation::allows_local_sign_in(service, address)) {
            limits::count_attempt(service, &mut *service.store.conn().await?, requester).await?;
            return Err(AccountError::SsoRequired);
        }
        let is_known =
            risk::is_known_browser(service, &mut *service.store.conn().await?, requester, user.as_ref()).await?;
        let limits = PasswordLimits::new(service, requester, address.as_ref().map_or(email, Email::as_str), is_known);
        let (hash, upgraded) = compare(service, &limits, password, user.as_ref(), hash.flatten()).await?;
        let address = address.as_ref().ok_or(AccountError::InvalidCredentials)?;

        // Read again, since a reset may have come while the hash was computed.
        let mut conn = service.store.conn().await?;
        let (user, now_held) =
            store::users::find_with_password(&mut conn, address).await?.ok_or(AccountError::InvalidCredentials)?;
        if now_held.as_ref() != Some(&hash) {
            drop(conn);
            compare(service, &limits, password, Some(&user), now_held).await?;
        } else if let Some(upgraded) = upgraded {
            store::accounts::upgrade_password(&mut conn, &user.id, &hash, &upgraded).await?;
        }
        require_active(&user)?;
        Ok(Proof::local(user, vec![methods::PASSWORD.into()]))
    };
    match outcome.await {
        Err(error) => Err(record_refusal(service, requester, user.as_ref(), error).await),
        proved => proved,
    }
}

/// Returns the hash that matched, and a better one if that is outdated.
async fn compare(
    service: &IdentityService,
    limits: &PasswordLimits<'_>,
    password: &str,
    user: Option<&User>,
    stored: Option<String>,
) -> Result<(String, Option<String>), AccountError> {
    let mut conn = service.store.conn().await?;
    limits.allow(&mut conn).await?;
    let decoys = store::decoys::find(&mut conn, user.map(|user| user.id.as_str())).await?;
    drop(conn);
    let is_unverified = user.is_some_and(|user| matches!(require_active(user), Err(AccountError::EmailNotVerified)));
    let (typed, held) = (password.to_owned(), stored.clone());
    let hashing = service.passwords.run_costing(Cost::of(stored.as_deref()), move |hasher| {
        hasher.compare(&typed, held.as_deref(), decoys.registered.as_deref())
    });
    let matched = hashing.await?;
    limits.allow(&mut *service.store.conn().await?).await?;
    let refusal = match matched {
        Match::Stored(upgraded) if !is_unverified => return Ok((stored.unwrap_or_default(), upgraded)),
        Match::Stored(_) | Match::Decoy => AccountError::EmailNotVerified,
        Match::Neither => AccountError::InvalidCredentials,
    };
    // `EmailNotVerified` counts too: else registering each guess first would get it past the lock.
    limits.count_wrong().await?;
    // Else an account with an imported hash would show by the time that its refusal takes. It comes after the count,
    // which a caller could otherwise escape by hanging up.
    for hash in decoys.other_kinds.into_iter().filter(|hash| is_outdated(hash)) {
        let (cost, typed) = (Cost::of(Some(&hash)), password.to_owned());
        service.passwords.run_costing(cost, move |hasher| Ok(hasher.verify(&typed, Some(&hash)).is_ok())).await?;
    }
    Err(refusal)
}

/// Counts and records why a password did not sign in, and hands the error back.
pub(super) async fn record_refusal(
    service: &IdentityService,
    requester: &Requester,
    user: Option<&User>,
    error: AccountError,
) -> AccountError {
    if let AccountError::Fault(_) = error {
        return error;
    }
    // A network over its limit tried no account, and must not get further events by naming further ones.
    let user = user.filter(|_| !matches!(error, AccountError::RateLimited(_)));
    let event = LoginFailed { user_id: user.map_or("anonymous", |user| &user.id).into(), reason: error.reason() };
    service.metrics.logins.with_label_values(&[methods::PASSWORD, &event.reason]).inc();
    let recorded =
        async { limits::record_refusal(service, &mut *service.store.conn().await?, requester, &event).await };
    recorded.await.map_or_else(AccountError::from, |()| error)
}
