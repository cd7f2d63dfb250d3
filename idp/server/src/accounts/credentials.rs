//! Changing a password or an address.

use keystead_core::access::Principal;
use keystead_core::accounts::{Admission, LinkPurpose};
use keystead_core::events::Cause;
use keystead_core::passwords::{PasswordPolicy, PasswordProblem};
use keystead_core::users::User;
use keystead_store::links::Link;
use keystead_store::{self as store, Conn};

use super::AccountError;
use super::links::{self, OpenLink};
use super::requests::{Action, evenly, mailable, may_mail, record_refusal};
use crate::abuse::{breaches, limits};
use crate::http::Requester;
use crate::http::cookies::SetCookie;
use crate::mail::Letter;
use crate::{App, sign_in};

/// The hash of a password that meets the policy. It can be the decoy of the hash that it is made `beside`.
pub(super) async fn hash_new_password(
    app: &App,
    user: &User,
    password: &str,
    beside: Option<String>,
) -> Result<String, AccountError> {
    let settings = &app.settings.accounts;
    let policy =
        PasswordPolicy { shortest: settings.password_min_length.into(), classes: settings.password_classes.into() };
    let (chosen, user, brand) = (password.to_owned(), user.clone(), app.policy().brand.name);
    let hashing = app.passwords.run(move |hasher| {
        let mut personal = vec![user.email.as_str(), &user.name, &brand];
        personal.extend(user.email.split('@').chain(user.name.split(' ')));
        match policy.check(&chosen, &personal) {
            Ok(()) => hasher.hash_beside(&chosen, beside.as_deref()).map(Ok),
            Err(problem) => Ok(Err(problem)),
        }
    });
    let hash = hashing.await?.map_err(AccountError::WeakPassword)?;
    if breaches::has_leaked(app, password).await {
        return Err(AccountError::WeakPassword(PasswordProblem::Breached));
    }
    Ok(hash)
}

/// Ends the user's sessions but the one to `keep`, and tells the user.
pub(super) async fn store_password(
    app: &App,
    conn: &mut Conn,
    cause: &Cause,
    user: &User,
    hash: &str,
    keep: Option<&str>,
) -> Result<(), AccountError> {
    store::accounts::change_password(conn, cause, &user.id, hash, keep).await?;
    Ok(Letter::new("password_changed", user, app.issuer.url("/me")).queue(app, conn).await?)
}

/// `current` is needed only if the user has a password. The session goes on under the cookie that is returned, with no
/// authorization but the caller's own.
pub async fn change_password(
    app: &App,
    requester: &Requester,
    principal: &Principal,
    authorization_id: Option<&str>,
    current: &str,
    new: &str,
) -> Result<SetCookie, AccountError> {
    let user = &principal.user;
    sign_in::require_recent(app, principal).await?;
    sign_in::require_local(app, user)?;
    if store::accounts::password_changed_at(&mut *app.store.conn().await?, &user.id).await?.is_some() {
        sign_in::check_password(app, requester, &user.email, current).await.map_err(|error| match error {
            AccountError::InvalidCredentials | AccountError::EmailNotVerified => {
                AccountError::ValidationFailed("currentPassword", "invalid.current_password")
            }
            other => other,
        })?;
    }
    let hash = hash_new_password(app, user, new, None).await?;
    let mut tx = app.store.begin().await?;
    sign_in::lock_session(app, &mut tx, principal).await?;
    let cause = requester.cause(&user.id);
    store_password(app, &mut tx, &cause, user, &hash, Some(&principal.session.id)).await?;
    let cookie = sign_in::renew_session(app, &mut tx, &cause, principal, authorization_id).await?;
    tx.commit().await?;
    Ok(cookie)
}

/// Whether the user's password is old enough for a reminder.
pub async fn is_password_due(app: &App, user_id: &str) -> store::Result<bool> {
    let Some(age) = app.settings.accounts.password_max_age else { return Ok(false) };
    let changed_at = store::accounts::password_changed_at(&mut *app.store.conn().await?, user_id).await?;
    Ok(changed_at.is_some_and(|changed_at| changed_at + age <= app.now()))
}

/// Mails a link to the new address, unless that has an account. The caller is not told which.
pub async fn request_email_change(
    app: &App,
    requester: &Requester,
    principal: &Principal,
    email: &str,
) -> Result<(), AccountError> {
    let user = &principal.user;
    sign_in::require_recent(app, principal).await?;
    let outcome = async {
        sign_in::require_local(app, user)?;
        let email = mailable(app, email)?;
        limits::count_message(app, &mut *app.store.conn().await?, "email_change", &user.id).await?;
        if app.registration_rules().admit(&email, false) == Admission::DomainNotAllowed {
            return Err(AccountError::DomainNotAllowed);
        }
        app.screening.check_address(&email).await?;
        evenly(async {
            let mut tx = app.store.begin().await?;
            if may_mail(app, &mut tx, requester, Action::EmailChange, &email).await? {
                let link = Link::new(&user.id, LinkPurpose::EmailChange, app.now());
                if store::users::find_by_email(&mut tx, &email).await?.is_none() {
                    links::mail(app, &mut tx, user, Link { new_email: Some(email.to_string()), ..link }).await?;
                } else {
                    // An earlier link that still worked would show that the address is taken.
                    links::withhold(app, &mut tx, &link).await?;
                }
            }
            Ok(tx.commit().await?)
        })
        .await
    };
    record_refusal(app, requester, Action::EmailChange, outcome.await).await
}

/// Only the account's own session may: else a stranger's click would hand their address to whoever asked.
pub async fn confirm_email_change(
    app: &App,
    requester: &Requester,
    principal: &Principal,
    open: &OpenLink,
) -> Result<(), AccountError> {
    let user = &principal.user;
    sign_in::require_unconfined(principal)?;
    let email = open.link.new_email.as_deref().filter(|_| open.user.id == user.id).ok_or(AccountError::LinkExpired)?;
    let email = mailable(app, email)?;
    let mut tx = app.store.begin().await?;
    open.spend(&mut tx).await?;
    let internal = app.registration_rules().is_internal(&email);
    match store::accounts::change_email(&mut tx, &requester.cause(&user.id), &user.id, &email, internal).await {
        Err(error) if error.is_unique_violation() => return Err(AccountError::EmailTaken),
        other => other?,
    }
    let letter = Letter::new("email_changed", user, app.issuer.url("/me"));
    Letter { about: email.as_str(), ..letter }.queue(app, &mut tx).await?;
    Ok(tx.commit().await?)
}
