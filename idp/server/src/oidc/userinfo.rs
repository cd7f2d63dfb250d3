//! OpenID Connect Core §5.3.

use std::sync::Arc;

use axum::Json;
use axum::extract::{Request, State};
use axum::http::StatusCode;
use axum::http::header::WWW_AUTHENTICATE;
use axum::response::{IntoResponse, Response};
use keystead_core::scopes;
use keystead_core::tokens::user_claims;
use serde_json::json;

use super::error::OAuthError;
use crate::tokens::TokenService;
use crate::web::Params;
use crate::web::bearer::{self, BearerError};
use crate::web::body::BadBody;

pub async fn userinfo(State(service): State<Arc<TokenService>>, request: Request) -> Response {
    let (parts, body) = request.into_parts();
    // Never from the query, where it would end up in logs (OAuth 2.1 §5.1).
    let form = if parts.method.is_safe() { Ok(Params::default()) } else { Params::read(&parts, body).await };
    let form = match form {
        Ok(form) => form,
        // A body of another type holds no token, but the header may.
        Err(BadBody::MediaType(_)) => Params::default(),
        Err(error) => return OAuthError::from(error).into_response(),
    };
    let token = match bearer::authenticate(&service, &parts, form.get("access_token")).await {
        Ok(token) => token,
        Err(BearerError::Fault(fault)) => return OAuthError::from(fault).into_response(),
        Err(error) => return refusal(StatusCode::UNAUTHORIZED, error.challenge(), "invalid_token", error.message()),
    };
    let Some(principal) = token.principal.filter(|_| token.claims.scope.contains(scopes::OPENID)) else {
        let challenge = r#"Bearer realm="keystead", error="insufficient_scope", scope="openid""#;
        return refusal(
            StatusCode::FORBIDDEN,
            challenge,
            "insufficient_scope",
            "this needs a user's token with openid",
        );
    };
    let mut claims = user_claims(&principal, &token.client, &token.claims.scope, &token.userinfo_claims);
    claims.insert("sub".into(), principal.user.id.into());
    Json(claims).into_response()
}

fn refusal(status: StatusCode, challenge: &'static str, code: &str, description: &str) -> Response {
    let body = Json(json!({ "error": code, "error_description": description }));
    (status, [(WWW_AUTHENTICATE, challenge)], body).into_response()
}
