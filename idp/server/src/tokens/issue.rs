//! Making tokens: gather the facts, ask the gate, sign, and only then write. No connection is held while signing, which
//! may be a slow call to a key service, and neither a refusal nor a failed signature spends anything.

use keystead_core::access::Principal;
use keystead_core::authorizations::Authorization;
use keystead_core::clients::{GrantType, ServedClient};
use keystead_core::clock::Timestamp;
use keystead_core::events::Cause;
use keystead_core::gate::{Grant, Narrowing, Refusal};
use keystead_core::keys::{Algorithm, KeyRing, Signer};
use keystead_core::scopes;
use keystead_core::tokens::{AccessClaims, IdClaims, PLAIN_TYPE};
use keystead_store::{self as store, Conn};
use serde::de::IgnoredAny;
use tracing::instrument;

use super::{GrantError, TokenService, decide, sign, user_facts};
use crate::base::fault::Fault;

pub const CODE_REUSED: &str = "the code was already used";

/// Not `Debug`: these are secrets.
pub struct Tokens {
    pub access_token: String,
    pub claims: AccessClaims,
    pub refresh_token: Option<String>,
    pub id_token: Option<String>,
}

impl Tokens {
    pub fn expires_in(&self) -> i64 {
        self.claims.exp - self.claims.iat
    }
}

fn signer<'a>(service: &TokenService, keys: &'a KeyRing, algorithm: Option<Algorithm>) -> Result<&'a Signer, Fault> {
    let missing = Fault::Unavailable("no key can sign this token yet; apply a SigningKey with the client's algorithm");
    keys.signer(algorithm, service.now()).ok_or(missing)
}

/// The only way to a signed access token. Hold no database connection while waiting for this.
pub async fn issue(
    service: &TokenService,
    client: &ServedClient,
    grant: Grant<'_>,
) -> Result<Result<Tokens, Refusal>, Fault> {
    let claims = match decide(service, client, grant) {
        Ok(claims) => claims,
        Err(refusal) => return Ok(Err(refusal)),
    };
    let keys = service.catalog.keys();
    let signer = signer(service, &keys, client.client.settings.access_token.algorithm)?;
    let access_token = sign(service, signer, AccessClaims::token_type(&client.client), &claims).await?;
    Ok(Ok(Tokens { access_token, claims, refresh_token: None, id_token: None }))
}

/// What a new authorization is given for.
#[derive(Clone, Copy)]
pub enum Origin<'a> {
    SignIn,
    /// The session's cookie, whose every holder then shares the chain.
    Cookie,
    /// The hash of a code's ticket, and when it was found live: a slow signature does not let it expire.
    Code(&'a [u8], Timestamp),
    DeviceCode(&'a [u8], Timestamp),
}

pub struct UserGrant<'a> {
    pub principal: &'a Principal,
    pub client: &'a ServedClient,
    pub authorization: &'a Authorization,
    pub narrowing: &'a Narrowing,
    pub nonce: Option<&'a str>,
}

impl UserGrant<'_> {
    /// Makes a new authorization's first tokens, and stores it. Of all who bring one code, one gets tokens.
    #[instrument(name = "tokens.begin", level = "trace", skip_all)]
    pub async fn begin(&self, service: &TokenService, cause: &Cause, origin: Origin<'_>) -> Result<Tokens, GrantError> {
        let tokens = self.issue(service).await?;
        let id = &self.authorization.id;
        let mut tx = service.store.begin().await?;
        // The user's row is locked before the session's, as whatever ends sessions does.
        self.remember_workspace(&mut tx).await?;
        if let Origin::Code(hash, at) | Origin::DeviceCode(hash, at) = origin
            && store::tickets::spend::<IgnoredAny>(&mut tx, hash, at).await?.is_none()
        {
            drop(tx);
            if let Origin::Code(..) = origin {
                let mut tx = service.store.begin().await?;
                store::authorizations::revoke(&mut tx, cause, id, "code_reused").await?;
                tx.commit().await?;
            }
            return Err(GrantError::Dead(CODE_REUSED));
        }
        if !store::authorizations::may_begin(&mut tx, self.authorization, self.client.generation).await? {
            return Err(GrantError::Dead("the session has ended, or its approval was revoked; sign in again"));
        }
        store::authorizations::create(&mut tx, cause, self.authorization, &self.principal.user.id).await?;
        if let Origin::Cookie = origin {
            store::authorizations::share_with_cookie(&mut tx, id).await?;
        }
        tx.commit().await?;
        Ok(tokens)
    }

    /// Writes nothing.
    pub(super) async fn issue(&self, service: &TokenService) -> Result<Tokens, GrantError> {
        let Self { principal, client: served, authorization, narrowing, nonce } = *self;
        let user =
            user_facts(service, principal, authorization.terms.scopes.as_slice(), &authorization.context).await?;
        let mut tokens = issue(service, served, Grant::Authorization { user, authorization, narrowing }).await??;

        let client = &served.client;
        if client.allows(GrantType::RefreshToken) {
            tokens.refresh_token = Some(authorization.refresh_token(&service.vault()));
        }
        if tokens.claims.scope.contains(scopes::OPENID) && !client.is_built_in() {
            let keys = service.catalog.keys();
            let signer = signer(service, &keys, None)?;
            let claims = IdClaims::beside(&tokens.claims, principal, client, &authorization.terms);
            let claims = claims.bound_to(nonce, &tokens.access_token, signer.algorithm());
            tokens.id_token = Some(sign(service, signer, PLAIN_TYPE, &claims).await?);
        }
        Ok(tokens)
    }

    pub(super) async fn remember_workspace(&self, conn: &mut Conn) -> store::Result<()> {
        let user = &self.principal.user;
        match &self.authorization.context.workspace_id {
            // A client's fixed workspace is no choice of the user's.
            Some(id) if user.last_workspace_id.as_ref() != Some(id) && self.client.client.workspace_id.is_none() => {
                store::users::remember_workspace(conn, &user.id, id).await
            }
            _ => Ok(()),
        }
    }
}
