//! Mailed links. Looking at one changes nothing, so a mail scanner cannot spend it.

use anyhow::Context as _;
use keystead_core::accounts::LinkPurpose;
use keystead_core::random;
use keystead_core::sessions::methods;
use keystead_core::users::{User, UserStatus};
use keystead_store::links::Link;
use keystead_store::{self as store, Conn};
use tracing::instrument;

use super::credentials;
use crate::base::fault::Fault;
use crate::base::mail::Letter;
use crate::base::{Requester, ReturnTo};
use crate::identity::abuse::limits;
use crate::identity::sign_in::{self, Proof};
use crate::identity::{AccountError, IdentityService};

const PURPOSE: &str = "mailed-link";

/// Replaces the user's last link of this purpose, and queues the message that carries it.
pub(super) async fn mail(service: &IdentityService, conn: &mut Conn, user: &User, link: Link) -> Result<(), Fault> {
    let token = random::token();
    store::links::issue(conn, &service.vault().hash(PURPOSE, &token), &link).await?;
    let kind = link.purpose.to_string();
    let letter = Letter::new(&kind, user, service.issuer.url(&format!("/verify?token={token}")));
    let to = link.new_email.as_deref().unwrap_or(&user.email);
    Letter { to, expires_at: Some(link.expires_at), ..letter }.queue(service, conn).await
}

/// Replaces the user's last link of this purpose with one that nobody holds.
pub(super) async fn withhold(service: &IdentityService, conn: &mut Conn, link: &Link) -> store::Result<()> {
    store::links::issue(conn, &service.vault().hash(PURPOSE, random::token()), link).await
}

pub(super) fn browser_mark(service: &IdentityService, cookie: &str) -> String {
    service.vault().hash_to_text("signup-browser", cookie)
}

/// A live link, not yet spent.
pub struct OpenLink {
    hash: Vec<u8>,
    pub link: Link,
    pub user: User,
}

impl OpenLink {
    pub async fn find(service: &IdentityService, token: &str) -> Result<Self, AccountError> {
        let (hash, mut conn) = (service.vault().hash(PURPOSE, token), service.store.conn().await?);
        let link = store::links::find(&mut conn, &hash, service.now()).await?.ok_or(AccountError::LinkExpired)?;
        let user = store::users::find(&mut conn, &link.user_id).await?.ok_or(AccountError::LinkExpired)?;
        // The account may have been finished another way since, such as through a provider.
        if is_first(link.purpose) && !matches!(user.status, UserStatus::Created | UserStatus::AwaitingPassword) {
            return Err(AccountError::LinkExpired);
        }
        Ok(Self { hash, link, user })
    }

    pub fn return_to(&self, service: &IdentityService) -> ReturnTo {
        ReturnTo::new(&service.issuer, self.link.return_to.as_deref().unwrap_or_default())
    }

    /// Anyone can register any address. Its owner keeps that password only in the browser in which it was chosen.
    pub fn needs_password(&self, service: &IdentityService, requester: &Requester) -> bool {
        let browser = requester.browser.as_deref().map(|cookie| browser_mark(service, cookie));
        match self.link.purpose {
            LinkPurpose::Verification => browser.is_none() || browser != self.link.browser,
            LinkPurpose::Invitation | LinkPurpose::PasswordReset => true,
            LinkPurpose::MagicLink | LinkPurpose::EmailChange => false,
        }
    }

    /// Holds the user's row, and spends the link.
    pub(super) async fn spend(&self, conn: &mut Conn) -> Result<(), AccountError> {
        store::accounts::lock(conn, &self.user.id).await?;
        if store::links::spend(conn, &self.hash).await? { Ok(()) } else { Err(AccountError::LinkExpired) }
    }

    /// Does what the link is for. The proof is of the mailbox only: a second factor is still asked for.
    #[instrument(name = "links.redeem", level = "trace", skip_all)]
    pub async fn redeem(
        &self,
        service: &IdentityService,
        requester: &Requester,
        password: &str,
    ) -> Result<Proof, AccountError> {
        let (user, purpose) = (&self.user, self.link.purpose);
        if purpose == LinkPurpose::EmailChange {
            return Err(AccountError::LinkExpired);
        }
        let may_register =
            user.email.parse().is_ok_and(|email| crate::identity::federation::allows_registration(service, &email));
        if !(is_first(purpose) && may_register) {
            sign_in::require_local(service, user)?;
        }
        let hash = match self.needs_password(service, requester) {
            true if password.is_empty() => return Err(AccountError::ValidationFailed("password", "invalid.missing")),
            true => Some(credentials::hash_new_password(service, user, password, None).await?),
            false => None,
        };

        let (cause, mut tx) = (requester.cause(&user.id), service.store.begin().await?);
        self.spend(&mut tx).await?;
        match hash {
            Some(hash) if purpose == LinkPurpose::PasswordReset => {
                credentials::store_password(service, &mut tx, &cause, user, &hash, None).await?;
                store::api_keys::revoke_after_reset(&mut tx, &cause, &user.id).await?;
                store::identities::suspend_after_reset(&mut tx, &cause, &user.id).await?;
                limits::clear_password_locks(service, &mut tx, &user.email).await?;
            }
            Some(hash) => store::users::set_password(&mut tx, &user.id, &hash, cause.at).await?,
            None => {}
        }
        store::accounts::verify_address(&mut tx, &cause, &user.id).await?;
        if is_first(purpose) {
            service.legal.accept_all(&mut tx, &cause, &user.id).await?;
        }
        let user = store::users::find(&mut tx, &user.id).await?.context("the user is gone")?;
        tx.commit().await?;
        sign_in::require_active(&user)?;
        Ok(Proof::local(user, vec![methods::EMAIL.into()]))
    }
}

/// Whether the link is the one that opens an account.
pub fn is_first(purpose: LinkPurpose) -> bool {
    matches!(purpose, LinkPurpose::Verification | LinkPurpose::Invitation)
}
