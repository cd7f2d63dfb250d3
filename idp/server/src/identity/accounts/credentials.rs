//! Changing a password or an address.

use keystead_core::access::Principal;
use keystead_core::accounts::{Admission, LinkPurpose};
use keystead_core::events::Cause;
use keystead_core::passwords::{PasswordPolicy, PasswordProblem};
use keystead_core::users::User;
use keystead_store::links::Link;
use keystead_store::{self as store, Conn};
use tracing::instrument;

use super::links::{self, OpenLink};
use super::requests::{Action, evenly, mailable, may_mail, record_refusal};
use crate::base::Requester;
use crate::base::mail::Letter;
use crate::identity::abuse::{breaches, limits};
use crate::identity::sign_in::{self, BrowserSecret};
use crate::identity::{AccountError, IdentityService};

/// The hash of a password that meets the policy. It can be the decoy of the hash that it is made `beside`.
pub(super) async fn hash_new_password(
    service: &IdentityService,
    user: &User,
    password: &str,
    beside: Option<String>,
) -> Result<String, AccountError> {
    let settings = &service.settings.accounts;
    let policy =
        PasswordPolicy { shortest: settings.password_min_length.into(), classes: settings.password_classes.into() };
    let (chosen, user, brand) = (password.to_owned(), user.clone(), service.policy().brand.name);
    let hashing = service.passwords.run(move |hasher| {
        let mut personal = vec![user.email.as_str(), &user.name, &brand];
        personal.extend(user.email.split('@').chain(user.name.split(' ')));
        match policy.check(&chosen, &personal) {
            Ok(()) => hasher.hash_beside(&chosen, beside.as_deref()).map(Ok),
            Err(problem) => Ok(Err(problem)),
        }
    });
    let hash = hashing.await?.map_err(AccountError::WeakPassword)?;
    if breaches::has_leaked(service, password).await {
        return Err(AccountError::WeakPassword(PasswordProblem::Breached));
    }
    Ok(hash)
}

/// Ends the user's sessions but the one to `keep`, and tells the user.
pub(super) async fn store_password(
    service: &IdentityService,
    conn: &mut Conn,
    cause: &Cause,
    user: &User,
    hash: &str,
    keep: Option<&str>,
) -> Result<(), AccountError> {
    store::accounts::change_password(conn, cause, &user.id, hash, keep).await?;
    Ok(Letter::new("password_changed", user, service.issuer.url("/me")).queue(service, conn).await?)
}

/// `current` is needed only if the user has a password. The session goes on under the cookie that is returned, with no
/// authorization but the caller's own.
#[instrument(name = "credentials.change_password", level = "trace", skip_all)]
pub async fn change_password(
    service: &IdentityService,
    requester: &Requester,
    principal: &Principal,
    authorization_id: Option<&str>,
    current: &str,
    new: &str,
) -> Result<BrowserSecret, AccountError> {
    let user = &principal.user;
    sign_in::require_recent(service, principal).await?;
    sign_in::require_local(service, user)?;
    if store::accounts::password_changed_at(&mut *service.store.conn().await?, &user.id).await?.is_some() {
        sign_in::check_password(service, requester, &user.email, current).await.map_err(|error| match error {
            AccountError::InvalidCredentials | AccountError::EmailNotVerified => {
                AccountError::ValidationFailed("currentPassword", "invalid.current_password")
            }
            other => other,
        })?;
    }
    let hash = hash_new_password(service, user, new, None).await?;
    let mut tx = service.store.begin().await?;
    sign_in::lock_session(service, &mut tx, principal).await?;
    let cause = requester.cause(&user.id);
    store_password(service, &mut tx, &cause, user, &hash, Some(&principal.session.id)).await?;
    let cookie = sign_in::renew_session(service, &mut tx, &cause, principal, authorization_id).await?;
    tx.commit().await?;
    Ok(cookie)
}

/// Whether the user's password is old enough for a reminder.
pub async fn is_password_due(service: &IdentityService, user_id: &str) -> store::Result<bool> {
    let Some(age) = service.settings.accounts.password_max_age else { return Ok(false) };
    let changed_at = store::accounts::password_changed_at(&mut *service.store.conn().await?, user_id).await?;
    Ok(changed_at.is_some_and(|changed_at| changed_at + age <= service.now()))
}

/// Mails a link to the new address, unless that has an account. The caller is not told which.
#[instrument(name = "credentials.request_email_change", level = "trace", skip_all)]
pub async fn request_email_change(
    service: &IdentityService,
    requester: &Requester,
    principal: &Principal,
    email: &str,
) -> Result<(), AccountError> {
    let user = &principal.user;
    sign_in::require_recent(service, principal).await?;
    let outcome = async {
        sign_in::require_local(service, user)?;
        let email = mailable(service, email)?;
        limits::count_message(service, &mut *service.store.conn().await?, "email_change", &user.id).await?;
        if service.registration_rules().admit(&email, false) == Admission::DomainNotAllowed {
            return Err(AccountError::DomainNotAllowed);
        }
        service.screening.check_address(&email).await?;
        evenly(async {
            let mut tx = service.store.begin().await?;
            if may_mail(service, &mut tx, requester, Action::EmailChange, &email).await? {
                let link = Link::new(&user.id, LinkPurpose::EmailChange, service.now());
                if store::users::find_by_email(&mut tx, &email).await?.is_none() {
                    links::mail(service, &mut tx, user, Link { new_email: Some(email.to_string()), ..link }).await?;
                } else {
                    // An earlier link that still worked would show that the address is taken.
                    links::withhold(service, &mut tx, &link).await?;
                }
            }
            Ok(tx.commit().await?)
        })
        .await
    };
    record_refusal(service, requester, Action::EmailChange, outcome.await).await
}

/// Only the account's own session may: else a stranger's click would hand their address to whoever asked.
#[instrument(name = "credentials.confirm_email_change", level = "trace", skip_all)]
pub async fn confirm_email_change(
    service: &IdentityService,
    requester: &Requester,
    principal: &Principal,
    open: &OpenLink,
) -> Result<(), AccountError> {
    let user = &principal.user;
    sign_in::require_unconfined(principal)?;
    let email = open.link.new_email.as_deref().filter(|_| open.user.id == user.id).ok_or(AccountError::LinkExpired)?;
    let email = mailable(service, email)?;
    let mut tx = service.store.begin().await?;
    open.spend(&mut tx).await?;
    let internal = service.registration_rules().is_internal(&email);
    match store::accounts::change_email(&mut tx, &requester.cause(&user.id), &user.id, &email, internal).await {
        Err(error) if error.is_unique_violation() => return Err(AccountError::EmailTaken),
        other => other?,
    }
    let letter = Letter::new("email_changed", user, service.issuer.url("/me"));
    Letter { about: email.as_str(), ..letter }.queue(service, &mut tx).await?;
    Ok(tx.commit().await?)
}
