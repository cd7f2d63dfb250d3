//! Token revocation (RFC 7009). A token that is unknown or already dead is a success: the goal is reached.

use keystead_core::api_keys::{hash_secret, is_secret};
use keystead_core::authorizations::{Authorization, Standing};
use keystead_core::clock::Timestamp;
use keystead_core::events::sessions::TokenRevoked;
use keystead_core::tokens::AccessClaims;
use keystead_store as store;
use keystead_store::api_keys::Lookup;

use super::client_auth::ClientRequest;
use super::error::{Code, OAuthError};
use crate::tokens;

pub async fn revoke(request: ClientRequest) -> Result<(), OAuthError> {
    let (service, token) = (&request.service, request.params.require("token")?);
    let require_holder = |client_id: &str| {
        let foreign = || Code::UnauthorizedClient.because("the token was issued to another client");
        (client_id == request.client.id).then_some(()).ok_or_else(foreign)
    };
    let mut tx = service.store.begin().await?;

    if let Some(id) = Authorization::id_in(token) {
        let Some((authorization, _)) = store::authorizations::find(&mut tx, &id).await? else { return Ok(()) };
        if authorization.standing(token, &service.vault(), service.refresh_token_lifetime, service.now())
            != Standing::Invalid
        {
            require_holder(&authorization.client_id)?;
            store::authorizations::revoke(&mut tx, &request.cause(), &id, "revoked").await?;
        }
    } else if is_secret(token) {
        // A key belongs to no client: whoever comes across one may end it.
        let hash = hash_secret(&service.vault(), token);
        if let Some((key, _)) = store::api_keys::find(&mut tx, Lookup::Hash(&hash), None, service.now()).await? {
            store::api_keys::revoke(&mut tx, &request.cause(), &key.id).await?;
        }
    } else if let Some(claims) = AccessClaims::verify(token, &service.issuer, &service.catalog.keys(), service.now()) {
        require_holder(&claims.client_id)?;
        let expires_at = Timestamp::from_timestamp_secs(claims.exp).unwrap_or_default();
        if store::tickets::issue(&mut tx, &tokens::revocation_ticket(service, &claims), &(), expires_at).await? {
            let event = TokenRevoked { token_id: claims.jti, client_id: claims.client_id };
            store::events::record(&mut tx, &request.cause(), &event).await?;
        }
    }
    Ok(tx.commit().await?)
}
