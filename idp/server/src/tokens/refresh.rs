//! Moving a chain of refresh tokens on.

use keystead_core::access::Context;
use keystead_core::authorizations::{Authorization, Standing};
use keystead_core::clients::{Client, GrantType};
use keystead_store as store;
use tracing::instrument;

use super::{GrantError, Narrowing, TokenService, Tokens, UserGrant};
use crate::base::Requester;
use crate::base::fault::Fault;
use crate::identity::sign_in;

const UNUSABLE: GrantError = GrantError::Dead("the refresh token is unknown, expired or revoked; sign in again");

/// Each loss means that another request rotated the chain, and two rotations leave any token behind.
const MOST_RACES: usize = 3;

/// How the caller shows a right to the chain.
#[derive(Clone, Copy)]
pub enum Chain<'a> {
    /// A refresh token, from a client that has authenticated.
    Token(&'a str, &'a Client),
    /// A refresh token alone, which is enough only if its client is public.
    BareToken(&'a str),
    /// The id of a chain in the caller's own session.
    Own(&'a str),
}

#[instrument(name = "tokens.refresh", level = "trace", skip_all)]
pub async fn refresh(
    service: &TokenService,
    requester: &Requester,
    chain: Chain<'_>,
    wish: &Context,
    narrowing: &Narrowing,
) -> Result<Tokens, GrantError> {
    let (id, token) = match chain {
        Chain::Token(token, _) | Chain::BareToken(token) => (Authorization::id_in(token).ok_or(UNUSABLE)?, Some(token)),
        Chain::Own(id) => (id.to_owned(), None),
    };
    for _ in 0..MOST_RACES {
        let found = store::authorizations::find(&mut *service.store.conn().await?, &id).await?;
        let (current, principal) = found.ok_or(UNUSABLE)?;
        // By the database's clock: on one that is 30 seconds ahead, another replica's rotation would have no grace.
        let now = service.now() + service.store.clock_lead();
        let standing = match token {
            Some(token) => current.standing(token, &service.vault(), service.refresh_token_lifetime, now),
            None if current.revoked => Standing::Invalid,
            // Rotating would strand whoever holds the token; it is worth that only before the token expires.
            None if now > current.rotated_at + service.refresh_token_lifetime / 2 => Standing::Current,
            None => Standing::JustRotated,
        };
        let served = service.catalog.token_holder(&current.client_id);
        let served = served.filter(|it| it.client.allows(GrantType::RefreshToken) && standing != Standing::Invalid);
        let served = served.ok_or(UNUSABLE)?;
        let client = &served.client;
        check_holder(chain, client, &current, narrowing)?;

        let mut next = Authorization { context: current.context.switched(wish), ..current.clone() };
        match standing {
            Standing::Current => (next.generation, next.rotated_at) = (current.generation + 1, now),
            Standing::JustRotated => {}
            Standing::Reused | Standing::Invalid => {
                let mut tx = service.store.begin().await?;
                store::authorizations::revoke(&mut tx, &requester.cause(&client.id), &id, "refresh_token_reused")
                    .await?;
                tx.commit().await?;
                return Err(GrantError::Dead(
                    "the refresh token was already used, so its chain is revoked; sign in again",
                ));
            }
        }

        let grant = UserGrant { principal: &principal, client: &served, authorization: &next, narrowing, nonce: None };
        let tokens = grant.issue(service).await?;
        let mut conn = service.store.conn().await?;
        let session_expiry = sign_in::expiry_from_now(service, &principal);
        if store::authorizations::advance(&mut conn, &next, current.generation, service.now(), session_expiry).await? {
            if next.context != current.context {
                grant.remember_workspace(&mut conn).await?;
            }
            return Ok(tokens);
        }
    }
    Err(Fault::Unavailable("other requests keep refreshing this session; try again").into())
}

fn check_holder(
    chain: Chain,
    client: &Client,
    current: &Authorization,
    narrowing: &Narrowing,
) -> Result<(), GrantError> {
    match chain {
        Chain::Token(_, caller) if caller.id != client.id => Err(UNUSABLE),
        Chain::BareToken(_) if !client.is_public() || client.settings.require_dpop => {
            Err(GrantError::Dead("this client must prove itself; use the refresh grant at /oidc/token"))
        }
        _ if current.terms.dpop_key.is_some() && current.terms.dpop_key != narrowing.dpop_key => {
            Err(GrantError::Dead("the refresh token is bound to a DPoP key; send a proof by that key to /oidc/token"))
        }
        _ => Ok(()),
    }
}
