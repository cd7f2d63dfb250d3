//! The refresh grant (RFC 6749 §6), which can also switch workspace, agency or node.

use crate::oidc::client_auth::ClientRequest;
use crate::oidc::error::OAuthError;
use crate::tokens::{self, Chain, Narrowing, Tokens};

pub async fn grant(request: &ClientRequest, narrowing: Narrowing) -> Result<Tokens, OAuthError> {
    let chain = Chain::Token(request.params.require("refresh_token")?, &request.client);
    let narrowing = Narrowing { scopes: request.scopes(), ..narrowing };
    Ok(tokens::refresh(&request.service, &request.requester, chain, &request.params.context(), &narrowing).await?)
}
