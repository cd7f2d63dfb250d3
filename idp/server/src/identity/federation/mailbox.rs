//! Confirming a link by mail, for a user who has no other way to sign in first: `enforce` has closed their password.

use anyhow::Context as _;
use keystead_core::access::Principal;
use keystead_core::federation::{Rejection, linking};
use keystead_core::providers::Source;
use keystead_core::users::{Email, User};
use keystead_store::{self as store, Tx, identities};
use tracing::instrument;

use super::accounts::Login;
use super::departure::LIFETIME;
use super::error::FederationError;
use super::routing::{allows_local_sign_in, enforced_provider};
use crate::base::fault::Fault;
use crate::base::mail::Letter;
use crate::identity::abuse::limits;
use crate::identity::mfa::{self, Need};
use crate::identity::{AccountError, sign_in};

/// The user who may confirm this identity by mail.
pub async fn reader(login: Login<'_>) -> Result<Option<User>, Fault> {
    let service = login.service;
    let mut conn = service.store.conn().await?;
    let Some(user) = login.claimed_account(&mut conn).await?.filter(linking::owns_address) else { return Ok(None) };
    let email: Email = user.email.parse().context("a stored address is unreadable")?;
    if service.mailer.is_none() || allows_local_sign_in(service, &email) {
        return Ok(None);
    }
    let is_shut_out = match enforced_provider(service, &email) {
        Some(enforced) => enforced == login.provider.id,
        None => !identities::list(&mut conn, &user.id).await?.iter().any(|link| {
            let provider = service.catalog.provider(&link.provider_id);
            !link.needs_confirmation && provider.is_some_and(|it| it.workspace_id.is_none() && it.takes_browsers())
        }),
    };
    Ok(is_shut_out.then_some(user))
}

pub async fn send(login: Login<'_>, user: &User, link: String) -> Result<(), AccountError> {
    let service = login.service;
    let mut conn = service.store.conn().await?;
    limits::count_message(service, &mut conn, "identity_confirmation", &user.id).await?;
    let letter = Letter::new("identity_confirmation", user, link);
    let about = login.description();
    Ok(Letter { about: &about, expires_at: Some(service.now() + LIFETIME), ..letter }.queue(service, &mut conn).await?)
}

/// Makes the link for a user who has opened the mail. The caller commits, or drops it to learn only if it is refused.
#[instrument(name = "mailbox.connect", level = "trace", skip_all)]
pub async fn connect(login: Login<'_>, reader: &User) -> Result<Tx, FederationError> {
    let mut tx = login.service.store.begin().await?;
    let link = identities::lock_link(&mut tx, login.provider, login.identity).await?;
    let user = store::accounts::lock(&mut tx, &reader.id).await?.filter(|user| user.email == reader.email);
    let user = user.ok_or_else(|| Rejection::new("the account's address has changed; sign in again"))?;
    login.confirm(&mut tx, link, user, &[]).await?;
    Ok(tx)
}

/// Asks a user who has factors for one, whatever the provider says of its own. `current` is the browser's session.
pub async fn require_factor(login: Login<'_>, user: &User, current: Option<&Principal>) -> Result<(), AccountError> {
    let service = login.service;
    let factors = store::mfa::factors(&mut *service.store.conn().await?, &user.id).await?;
    let kinds = Vec::from_iter(factors.iter().map(|factor| factor.kind));
    let current = current.filter(|current| {
        current.user.id == user.id
            && current.session.confined_to == login.provider.workspace_id
            && sign_in::is_recent(service, current)
            && linking::gave_own_factor(&current.session.amr, &kinds)
    });
    match current {
        _ if kinds.is_empty() => Ok(()),
        Some(current) => sign_in::require_held_factors(service, current).await,
        None => {
            let provider_id = &login.provider.id;
            let source = Source {
                provider_ids: vec![provider_id.clone()],
                revocations: login.revocations,
                login_at: Some(provider_id.clone()),
            };
            let mut proof = login.proof(user.clone(), source);
            proof.methods.truncate(1);
            Err(mfa::challenge(service, proof, None, Need::Any).await)
        }
    }
}
