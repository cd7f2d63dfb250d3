//! Who is calling. Each kind of permission is an extractor, so a handler cannot forget to check it.

use std::ops::Deref;
use std::sync::Arc;

use axum::extract::{FromRef, FromRequestParts, OriginalUri};
use axum::http::header::WWW_AUTHENTICATE;
use axum::http::request::Parts;
use keystead_core::access::Principal;
use keystead_core::events::Cause;
use keystead_core::scopes;
use keystead_core::tenancy::{Right, Tenant};
use keystead_core::tokens::AccessClaims;
use keystead_core::users::PlatformRole;

use super::ApiError;
use crate::base::{Base, Requester};
use crate::identity::IdentityService;
use crate::identity::sign_in::{OwnSignIn, RecentSignIn, RecentSignInOrKey};
use crate::tokens::TokenService;
use crate::web::bearer::{self, BearerError};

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

/// Marks a request whose token has been accepted.
#[derive(Clone)]
struct Authenticated(Arc<TokenService>);

/// For once the body has come: its sender can hold it back until the token has been revoked.
pub(super) async fn check_again(parts: &Parts) -> Result<(), ApiError> {
    if let Some(Authenticated(service)) = parts.extensions.get() {
        bearer::check_again(service, parts).await?;
    }
    Ok(())
}

impl From<BearerError> for ApiError {
    fn from(error: BearerError) -> Self {
        match error {
            BearerError::Fault(fault) => fault.into(),
            refusal => {
                Self::unauthorized("UNAUTHORIZED", refusal.message()).with_header(WWW_AUTHENTICATE, refusal.challenge())
            }
        }
    }
}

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

    /// For making a credential, which must not come from one that is meant to be narrower or to expire sooner.
    pub fn require_own_sign_in(&self) -> Result<(), ApiError> {
        self.own_sign_in().map(drop)
    }

    pub(crate) fn own_sign_in(&self) -> Result<OwnSignIn<'_>, ApiError> {
        OwnSignIn::check(&self.principal, &self.claims).ok_or_else(sign_in_required)
    }

    pub(crate) async fn recent_sign_in(&self, service: &IdentityService) -> Result<RecentSignIn<'_>, ApiError> {
        Ok(RecentSignIn::of_token(service, self.own_sign_in()?).await?)
    }

    pub(crate) async fn recent_sign_in_or_key(&self, service: &IdentityService) -> Result<RecentSignInOrKey, ApiError> {
        match RecentSignInOrKey::of_key(&self.claims) {
            Some(key) => Ok(key),
            None => Ok(self.recent_sign_in(service).await?.into()),
        }
    }

    /// The workspace's id, if the user is one of its owners or admins.
    pub fn administered<'a>(&self, workspace_id: &'a str) -> Result<&'a str, ApiError> {
        self.principal.authorize(Tenant::Workspace(workspace_id), Right::Administer)?;
        Ok(workspace_id)
    }

    pub fn user_id(&self) -> &str {
        &self.principal.user.id
    }

    pub fn cause(&self) -> Cause {
        self.requester.cause(self.user_id())
    }
}

fn require_scope(claims: &AccessClaims, scope: &str) -> Result<(), ApiError> {
    if claims.opens(scope) { Ok(()) } else { Err(missing_scope(scope)) }
}

pub(super) fn missing_scope(scope: &str) -> ApiError {
    let error = ApiError::forbidden("INSUFFICIENT_SCOPE", format!("this route needs a token with the scope {scope}"));
    error.with_header(WWW_AUTHENTICATE, format!(r#"Bearer error="insufficient_scope", scope="{scope}""#))
}

fn sign_in_required() -> ApiError {
    ApiError::forbidden("SIGN_IN_REQUIRED", "a key or an exchanged token cannot do this; use a token from signing in")
}

/// The account, its sessions and its credentials are closed to keys by path, so that no new route can forget it.
fn is_open_to_keys(base: &Base, parts: &Parts) -> bool {
    let path = parts.extensions.get::<OriginalUri>().map_or(&parts.uri, |original| &original.0).path();
    match base.route_of(path).trim_start_matches(super::PREFIX) {
        "/users/me" | "/me/access-context" => parts.method.is_safe(),
        route => route != "/me" && !["/me/", "/users/me/", "/auth/"].iter().any(|closed| route.starts_with(closed)),
    }
}

impl<S: Send + Sync> FromRequestParts<S> for Caller
where
    Arc<TokenService>: FromRef<S>,
{
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, ApiError> {
        let service = &Arc::<TokenService>::from_ref(state);
        let token = bearer::authenticate(service, parts, None).await?;
        if token.key.is_some() && !is_open_to_keys(service, parts) {
            return Err(sign_in_required());
        }
        if !parts.method.is_safe() {
            parts.extensions.insert(Authenticated(service.clone()));
        }
        let principal = token.principal.map(|principal| principal.through(&token.client));
        Ok(Self { claims: token.claims, principal, requester: Requester::new(parts, service) })
    }
}

impl<S: Send + Sync> FromRequestParts<S> for SignedIn
where
    Arc<TokenService>: FromRef<S>,
{
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, ApiError> {
        Caller::from_request_parts(parts, state).await?.signed_in()
    }
}

impl<S: Send + Sync> FromRequestParts<S> for Account
where
    Arc<TokenService>: FromRef<S>,
{
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, ApiError> {
        let caller = SignedIn::from_request_parts(parts, state).await?;
        caller.require_scope(scopes::ACCOUNT).map(|()| Self(caller))
    }
}

impl<S: Send + Sync> FromRequestParts<S> for Admin
where
    Arc<TokenService>: FromRef<S>,
{
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, ApiError> {
        let caller = SignedIn::from_request_parts(parts, state).await?;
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
