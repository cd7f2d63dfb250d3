//! What anyone may ask to have mailed to an address. The answer never says whether the address has an account.

use std::time::Duration;

use keystead_core::accounts::LinkPurpose;
use keystead_core::events::accounts::{PasswordResetRequested, RequestRefused};
use keystead_core::users::{Email, User, UserStatus};
use keystead_store::links::Link;
use keystead_store::{self as store, Conn};
use tracing::instrument;

use super::links;
use crate::base::fault::Fault;
use crate::base::mail::Letter;
use crate::base::{Requester, ReturnTo};
use crate::identity::abuse::limits::{self, MailKind};
use crate::identity::{AccountError, IdentityService, federation};

/// Well above what the database needs for either answer.
const EVEN_DURATION: Duration = Duration::from_millis(250);

#[derive(Clone, Copy, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "snake_case")]
pub enum Action {
    Signup,
    Verification,
    PasswordReset,
    MagicLink,
    EmailChange,
}

pub struct MailRequest<'a> {
    pub requester: &'a Requester,
    pub email: &'a str,
    pub turnstile_token: &'a str,
    pub return_to: ReturnTo,
}

impl MailRequest<'_> {
    /// Counts the request, and makes the checks that depend on no account. Also returns the network's count.
    pub(super) async fn screen(&self, service: &IdentityService, action: Action) -> Result<(Email, i32), AccountError> {
        let kind = match action {
            Action::Signup => MailKind::Signup,
            Action::Verification | Action::EmailChange => MailKind::Verification,
            Action::PasswordReset => MailKind::PasswordReset,
            Action::MagicLink => MailKind::MagicLink,
        };
        let recipient = self.email.parse::<Email>().ok();
        let mut conn = service.store.conn().await?;
        let attempts = limits::count_mail_request(service, &mut conn, self.requester, kind, recipient.as_ref()).await?;
        drop(conn);
        let email = match action {
            Action::Signup | Action::Verification => registrable(service, self.email)?,
            _ => mailable(service, self.email)?,
        };
        service.screening.check_human(service, self.requester, self.turnstile_token).await?;
        Ok((email, attempts))
    }

    /// Sends a new verification link, a reset link or a magic link, if the address has an account that can use it.
    #[instrument(name = "requests.send_link", level = "trace", skip_all)]
    pub async fn send_link(&self, service: &IdentityService, action: Action) -> Result<(), AccountError> {
        let outcome = async {
            let (email, _) = self.screen(service, action).await?;
            evenly(self.mail_account(service, action, &email)).await
        };
        record_refusal(service, self.requester, action, outcome.await).await
    }

    async fn mail_account(&self, service: &IdentityService, action: Action, email: &Email) -> Result<(), AccountError> {
        let mut tx = service.store.begin().await?;
        if may_mail(service, &mut tx, self.requester, action, email).await?
            && let Some(user) = store::users::find_by_email(&mut tx, email).await?
            && let Some(user) = store::accounts::lock(&mut tx, &user.id).await?.filter(|same| same.email == user.email)
        {
            match link_for(service, &mut tx, action, &user).await? {
                Some(link) => self.mail_link(service, &mut tx, &user, link).await?,
                // Its owner may have registered again, and been told at login to confirm the address.
                None if action == Action::Verification && user.is_active() => {
                    Letter::new("already_registered", &user, service.issuer.url("/login"))
                        .queue(service, &mut tx)
                        .await?;
                }
                None => {}
            }
        }
        Ok(tx.commit().await?)
    }

    async fn mail_link(
        &self,
        service: &IdentityService,
        conn: &mut Conn,
        user: &User,
        link: Link,
    ) -> Result<(), Fault> {
        if link.purpose == LinkPurpose::PasswordReset {
            let event = PasswordResetRequested { user_id: user.id.clone() };
            store::events::record(conn, &self.requester.cause("anonymous"), &event).await?;
        }
        let asked = Some(self.return_to.to_string()).filter(|path| *path != service.path("/"));
        links::mail(service, conn, user, Link { return_to: asked.or(link.return_to), ..link }).await
    }
}

/// Whether the address has room for another such message. If not, only the event says so.
pub(super) async fn may_mail(
    service: &IdentityService,
    conn: &mut Conn,
    requester: &Requester,
    action: Action,
    email: &Email,
) -> Result<bool, AccountError> {
    match limits::count_message(service, conn, &action.to_string(), email.as_str()).await {
        Err(AccountError::RateLimited(_)) => {
            Ok(note_refusal(service, conn, requester, action, "too_much_mail").await.map(|()| false)?)
        }
        other => other.map(|()| true),
    }
}

async fn link_for(
    service: &IdentityService,
    conn: &mut Conn,
    action: Action,
    user: &User,
) -> store::Result<Option<Link>> {
    let fresh = |purpose| Link::new(&user.id, purpose, service.now());
    Ok(match (user.status, action) {
        // Asking again does not make an invitation last longer.
        (UserStatus::AwaitingPassword, _) => {
            store::links::live(conn, &user.id, LinkPurpose::Invitation, service.now()).await?
        }
        (UserStatus::Active | UserStatus::Created, Action::PasswordReset) => Some(fresh(LinkPurpose::PasswordReset)),
        (UserStatus::Active, Action::MagicLink) => Some(fresh(LinkPurpose::MagicLink)),
        (UserStatus::Created, _) if user.email_verified_at.is_none() => {
            let renewed = fresh(LinkPurpose::Verification);
            let earlier = store::links::live(conn, &user.id, renewed.purpose, service.now()).await?;
            Some(Link { expires_at: renewed.expires_at, ..earlier.unwrap_or(renewed) })
        }
        _ => None,
    })
}

/// The address, if mail is on and the address may have credentials here.
pub(super) fn mailable(service: &IdentityService, email: &str) -> Result<Email, AccountError> {
    let email = registrable(service, email)?;
    if federation::allows_local_sign_in(service, &email) { Ok(email) } else { Err(AccountError::SsoRequired) }
}

/// The address, if mail is on and the address may open an account with a password.
pub(super) fn registrable(service: &IdentityService, email: &str) -> Result<Email, AccountError> {
    let email: Email = email.parse().map_err(|_| AccountError::ValidationFailed("email", "invalid.email"))?;
    if service.mailer.is_none() {
        return Err(AccountError::MailNotConfigured);
    }
    if federation::allows_registration(service, &email) { Ok(email) } else { Err(AccountError::SsoRequired) }
}

/// Takes the same time whatever `work` finds.
pub(super) async fn evenly<T>(work: impl Future<Output = T>) -> T {
    tokio::join!(tokio::time::sleep(EVEN_DURATION), work).1
}

pub(super) async fn record_refusal(
    service: &IdentityService,
    requester: &Requester,
    action: Action,
    outcome: Result<(), AccountError>,
) -> Result<(), AccountError> {
    if let Err(error) = &outcome
        && !matches!(error, AccountError::Fault(_))
    {
        note_refusal(service, &mut *service.store.conn().await?, requester, action, &error.reason()).await?;
    }
    outcome
}

pub(super) async fn note_refusal(
    service: &IdentityService,
    conn: &mut Conn,
    requester: &Requester,
    action: Action,
    reason: &str,
) -> Result<(), Fault> {
    let event = RequestRefused { action: action.to_string(), reason: reason.into() };
    limits::record_refusal(service, conn, requester, &event).await
}
