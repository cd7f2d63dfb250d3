//! Token exchange whose subject is an upstream provider's token: a sign-in without a browser.

use keystead_core::authorizations::{Authorization, Terms};

use crate::base::fault::Fault;
use crate::identity::federation::{self, FederationError};
use crate::identity::sign_in;
use crate::oidc::authorize::requested_scopes;
use crate::oidc::client_auth::ClientRequest;
use crate::oidc::error::{Code, OAuthError};
use crate::tokens::{Narrowing, Origin, Tokens, UserGrant};

const SUBJECT_TYPES: [&str; 3] = ["id_token", "jwt", "access_token"];

pub async fn grant(request: &ClientRequest, narrowing: Narrowing) -> Result<Tokens, OAuthError> {
    let ClientRequest { service, client, params, requester, .. } = request;
    let subject_type = params.require("subject_token_type")?.strip_prefix("urn:ietf:params:oauth:token-type:");
    if !subject_type.is_some_and(|name| SUBJECT_TYPES.contains(&name)) {
        return Err(
            Code::InvalidRequest.because("subject_token_type must be urn:ietf:params:oauth:token-type:id_token")
        );
    }
    if params.get("actor_token").is_some() || params.all("audience").next().is_some() {
        return Err(Code::InvalidRequest.because("an upstream token takes no actor_token or audience; use resource"));
    }
    let (scopes, wish) = (requested_scopes(client, params)?, params.context());
    let token = params.require("subject_token")?;
    let principal =
        federation::sign_in_with_token(service, requester, client, wish.workspace_id.as_deref(), token).await?;

    let session = &principal.session;
    let terms = Terms {
        resources: narrowing.resources.clone(),
        audiences: Some(client.audiences().to_vec()),
        dpop_key: narrowing.dpop_key.clone().filter(|_| client.is_public()),
        ..Terms::new(session, scopes)
    };
    let context = principal.starting_context(&wish, client.workspace_id.as_deref());
    let authorization = Authorization::new(&session.id, &client.id, context, terms, service.now());
    let client = &request.served();
    let grant =
        UserGrant { principal: &principal, client, authorization: &authorization, narrowing: &narrowing, nonce: None };
    let issued = grant.begin(service, &request.cause(), Origin::SignIn).await.map_err(OAuthError::from);
    if issued.is_err() {
        sign_in::sign_out(service, requester, &principal.user.id, &session.id).await?;
    }
    issued
}

impl From<FederationError> for OAuthError {
    fn from(error: FederationError) -> Self {
        match error {
            FederationError::Unavailable(_) => Fault::Unavailable(federation::UNAVAILABLE).into(),
            // RFC 8693 §2.2.2.
            FederationError::Rejected(_) | FederationError::Refused(_) => {
                Code::InvalidRequest.because(format!("subject_token is refused: {}", error.cause()))
            }
            FederationError::Fault(fault) => fault.into(),
        }
    }
}
