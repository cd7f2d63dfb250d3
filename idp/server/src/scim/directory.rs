//! Who may send a request, and which workspace it is about.

use std::sync::Arc;

use axum::extract::{FromRequest, FromRequestParts, Request};
use axum::http::StatusCode;
use axum::http::request::Parts;
use keystead_core::access::Role;
use keystead_core::events::Cause;
use keystead_core::scopes;
use serde_json::Value;

use super::wire::ScimError;
use crate::base::Requester;
use crate::tokens::{LiveToken, TokenService};
use crate::web::{bearer, body};

/// A workspace's own client, or one of its owners, with the scope `keystead:scim`.
pub struct Directory {
    pub service: Arc<TokenService>,
    pub workspace_id: String,
    pub cause: Cause,
}

impl Directory {
    fn holding(service: &Arc<TokenService>, parts: &Parts, token: &LiveToken) -> Result<Self, ScimError> {
        let forbidden = |detail| ScimError::new(StatusCode::FORBIDDEN, detail);
        let claims = &token.claims;
        if !claims.opens(scopes::SCIM) {
            return Err(forbidden("the token needs the scope keystead:scim"));
        }
        let workspace_id = claims.tid.clone().filter(|id| match &token.principal {
            Some(principal) => principal.workspace(id).is_some_and(|membership| membership.role == Role::Owner),
            None => token.client.workspace_id.as_ref() == Some(id),
        });
        let workspace_id =
            workspace_id.ok_or_else(|| forbidden("the token must be a workspace's client's, or its owner's"))?;
        Ok(Self { service: service.clone(), workspace_id, cause: Requester::new(parts, service).cause(&claims.sub) })
    }
}

impl FromRequestParts<Arc<TokenService>> for Directory {
    type Rejection = ScimError;

    async fn from_request_parts(parts: &mut Parts, service: &Arc<TokenService>) -> Result<Self, ScimError> {
        let token = bearer::authenticate(service, parts, None).await?;
        Self::holding(service, parts, &token)
    }
}

/// A body and its sender, who is checked before it, since it may be large, and after it, since it can be held back.
pub struct Sent(pub Directory, pub Value);

impl FromRequest<Arc<TokenService>> for Sent {
    type Rejection = ScimError;

    async fn from_request(request: Request, service: &Arc<TokenService>) -> Result<Self, ScimError> {
        let (mut parts, content) = request.into_parts();
        Directory::from_request_parts(&mut parts, service).await?;
        let content = body::read_json(&parts, content, super::LARGEST_BODY).await?;
        let token = bearer::check_again(service, &parts).await?;
        Ok(Self(Directory::holding(service, &parts, &token)?, content))
    }
}
