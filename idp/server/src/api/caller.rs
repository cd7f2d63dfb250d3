//! Who is calling. Each kind of permission is an extractor, so a handler cannot forget to check it.

use std::ops::Deref;

use axum::extract::FromRequestParts;
use axum::http::header::WWW_AUTHENTICATE;
use axum::http::request::Parts;
use keystead_core::access::Principal;
use keystead_core::events::Cause;
use keystead_core::scopes;
use keystead_core::tokens::AccessClaims;
use keystead_core::users::PlatformRole;

use super::ApiError;
use crate::App;
use crate::http::Requester;
use crate::oidc::bearer::{self, BearerError};

/// The holder of any live access token: a user, or a client acting for itself.
pub struct Caller {
    pub claims: AccessClaims,
    pub principal: Option<Principal>,
    pub requester: Requester,
}

/// A user, through any application.
pub struct SignedIn {
    pub claims: AccessClaims,
    pub principal: Principal,
    pub requester: Requester,
}

/// A user whose token has `keystead:account`.
pub struct Account(pub SignedIn);

/// A platform admin whose token has `keystead:admin`.
pub struct Admin(pub SignedIn);

impl Caller {
    pub fn require_scope(&self, scope: &str) -> Result<(), ApiError> {
        require_scope(&self.claims, scope)
    }

    pub fn signed_in(self) -> Result<SignedIn, ApiError> {
        let no_user = || ApiError::forbidden("USER_REQUIRED", "this route needs a user's token, not a client's own");
        Ok(SignedIn { principal: self.principal.ok_or_else(no_user)?, claims: self.claims, requester: self.requester })
    }
}

impl SignedIn {
    pub fn require_scope(&self, scope: &str) -> Result<(), ApiError> {
        require_scope(&self.claims, scope)
    }

    pub fn user_id(&self) -> &str {
        &self.principal.user.id
    }

    pub fn cause(&self) -> Cause {
        self.requester.cause(self.user_id())
    }
}

fn require_scope(claims: &AccessClaims, scope: &str) -> Result<(), ApiError> {
    if claims.scope.contains(scope) && claims.aud.0 == [claims.iss.as_str()] {
        return Ok(());
    }
    let error = ApiError::forbidden("INSUFFICIENT_SCOPE", format!("this route needs a token with the scope {scope}"));
    Err(error.with_header(WWW_AUTHENTICATE, format!(r#"Bearer error="insufficient_scope", scope="{scope}""#)))
}

impl FromRequestParts<App> for Caller {
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, app: &App) -> Result<Self, ApiError> {
        let token = bearer::authenticate(app, parts, None).await.map_err(|error| match error {
            BearerError::Fault(fault) => fault.into(),
            refusal => ApiError::unauthorized("UNAUTHORIZED", refusal.message())
                .with_header(WWW_AUTHENTICATE, refusal.challenge()),
        })?;
        let principal = token.principal.map(|principal| principal.through(&token.client));
        Ok(Self { claims: token.claims, principal, requester: Requester::new(parts, app) })
    }
}

impl FromRequestParts<App> for SignedIn {
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, app: &App) -> Result<Self, ApiError> {
        Caller::from_request_parts(parts, app).await?.signed_in()
    }
}

impl FromRequestParts<App> for Account {
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, app: &App) -> Result<Self, ApiError> {
        let caller = SignedIn::from_request_parts(parts, app).await?;
        caller.require_scope(scopes::ACCOUNT).map(|()| Self(caller))
    }
}

impl FromRequestParts<App> for Admin {
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, app: &App) -> Result<Self, ApiError> {
        let caller = SignedIn::from_request_parts(parts, app).await?;
        caller.require_scope(scopes::ADMIN)?;
        match caller.principal.platform_role() {
            PlatformRole::Admin => Ok(Self(caller)),
            PlatformRole::User => Err(ApiError::forbidden("FORBIDDEN", "this route is for platform admins")),
        }
    }
}

impl Deref for Account {
    type Target = SignedIn;

    fn deref(&self) -> &SignedIn {
        &self.0
    }
}

impl Deref for Admin {
    type Target = SignedIn;

    fn deref(&self) -> &SignedIn {
        &self.0
    }
}
