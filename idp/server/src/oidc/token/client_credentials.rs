//! A client's own token (RFC 6749 §4.4), made without the database.

use keystead_core::gate::{Grant, Refusal};

use crate::oidc::client_auth::ClientRequest;
use crate::oidc::error::{Code, OAuthError};
use crate::tokens::{self, GrantError, Narrowing, Tokens};

pub async fn grant(request: &ClientRequest, narrowing: Narrowing) -> Result<Tokens, OAuthError> {
    let narrowing = Narrowing { scopes: request.scopes(), ..narrowing };
    let issued = tokens::issue(&request.service, &request.served(), Grant::ClientCredentials(&narrowing)).await?;
    issued.map_err(|refusal| match refusal {
        Refusal::ForeignScope(_) => Code::InvalidScope.because(refusal.to_string()),
        other => GrantError::from(other).into(),
    })
}
