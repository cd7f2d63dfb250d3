//! Sessions over JSON, for the platform's own front ends. They act as the built-in client.

use std::sync::Arc;

use axum::Json;
use axum::extract::{FromRef, FromRequestParts, State};
use axum::http::request::Parts;
use axum::http::{HeaderMap, StatusCode};
use keystead_core::access::{Context, ContextError, Principal};
use keystead_core::authorizations::{Authorization, Terms};
use keystead_core::scopes;
use keystead_store as store;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::base::{Base, Requester};
use crate::identity::mfa::{self, Need};
use crate::identity::sign_in::{self, Proof};
use crate::tokens::{self, Chain, GrantError, Narrowing, Origin, TokenService, Tokens, UserGrant};
use crate::web;
use crate::web::cookies::{self, SessionCookies, SetCookie};
use crate::web::cors::{self, ApiOrigins};
use crate::web::json::caller::SignedIn;
use crate::web::json::extract::{Body, Query};
use crate::web::json::{ApiError, ErrorBody};

pub fn routes<S: Clone + Send + Sync + 'static>() -> OpenApiRouter<S>
where
    Arc<Base>: FromRef<S>,
    Arc<TokenService>: FromRef<S>,
    ApiOrigins: FromRef<S>,
{
    OpenApiRouter::new().routes(routes!(login)).routes(routes!(refresh)).routes(routes!(logout))
}

#[derive(Deserialize, ToSchema)]
struct Credentials {
    email: String,
    password: String,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct SessionTokens {
    access_token: String,
    refresh_token: String,
    /// Seconds until the access token expires.
    expires_in: i64,
}

impl From<Tokens> for SessionTokens {
    fn from(tokens: Tokens) -> Self {
        Self {
            expires_in: tokens.expires_in(),
            access_token: tokens.access_token,
            refresh_token: tokens.refresh_token.unwrap_or_default(),
        }
    }
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct ContextWish {
    /// The workspace to act in.
    workspace_id: Option<String>,
    /// The agency to act in, instead of a workspace.
    agency_id: Option<String>,
    /// A node of the workspace; its root by default.
    node_id: Option<String>,
}

impl From<ContextWish> for Context {
    fn from(wish: ContextWish) -> Self {
        let given = |id: Option<String>| id.filter(|id| !id.is_empty());
        Self { workspace_id: given(wish.workspace_id), agency_id: given(wish.agency_id), node_id: given(wish.node_id) }
    }
}

/// The session has started even if its tokens are refused, so the cookies go out either way.
pub type SignedInReply = (SessionCookies, Result<Json<SessionTokens>, ApiError>);

/// A call that ends in a sign-in.
pub struct Entry {
    pub app: Arc<TokenService>,
    pub requester: Requester,
    cookie: Option<String>,
    wish: Context,
}

impl<S: Send + Sync> FromRequestParts<S> for Entry
where
    Arc<TokenService>: FromRef<S>,
{
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, ApiError> {
        let service = &Arc::<TokenService>::from_ref(state);
        let Query::<ContextWish>(wish) = Query::from_request_parts(parts, state).await?;
        let cookie = cookies::read(&parts.headers, cookies::SESSION);
        Ok(Self { app: service.clone(), requester: Requester::new(parts, service), cookie, wish: wish.into() })
    }
}

impl Entry {
    /// `stepping_up` is the session that a second factor was given for, if any.
    pub async fn sign_in(&self, proof: Proof, stepping_up: Option<&str>) -> Result<SignedInReply, ApiError> {
        let Self { app: service, requester, .. } = self;
        let earlier = match stepping_up {
            Some(id) => store::sessions::find(&mut *service.store.conn().await?, id).await?,
            None => sign_in::resume(service, self.cookie.as_deref()).await?,
        };
        let (principal, secrets) = sign_in::start_session(service, requester, proof, earlier.as_ref()).await?;
        let tokens: Result<Json<SessionTokens>, ApiError> =
            match first_tokens(service, requester, &principal, &self.wish).await {
                Err(GrantError::Context(ContextError::SecondFactorRequired)) => {
                    Err(mfa::step_up(service, &principal, Need::Any).await.into())
                }
                Err(refusal) => Err(refusal.into()),
                Ok(tokens) => Ok(Json(tokens.into())),
            };
        Ok((cookies::of_sign_in(service, secrets), tokens))
    }
}

/// Sign in with a password. The reply also sets the session cookie.
#[utoipa::path(post, path = "/auth/login", tag = "sessions", params(ContextWish), request_body = Credentials,
    responses((status = OK, body = SessionTokens), (status = "default", body = ErrorBody)))]
async fn login(entry: Entry, Body(credentials): Body<Credentials>) -> Result<SignedInReply, ApiError> {
    let proof =
        sign_in::check_password(&entry.app, &entry.requester, &credentials.email, &credentials.password).await?;
    entry.sign_in(proof, None).await
}

/// Starts a chain of the built-in client in this session.
pub async fn first_tokens(
    service: &TokenService,
    requester: &Requester,
    principal: &Principal,
    wish: &Context,
) -> Result<Tokens, GrantError> {
    begin_chain(service, requester, principal, principal.starting_context(wish, None), Origin::SignIn).await
}

async fn begin_chain(
    service: &TokenService,
    requester: &Requester,
    principal: &Principal,
    context: Context,
    origin: Origin<'_>,
) -> Result<Tokens, GrantError> {
    let client = &service.catalog.built_in();
    let terms = Terms::new(&principal.session, client.client.settings.scopes.clone());
    let authorization = &Authorization::new(&principal.session.id, &client.client.id, context, terms, service.now());
    let grant = UserGrant { principal, client, authorization, narrowing: &Narrowing::default(), nonce: None };
    grant.begin(service, &requester.cause(&principal.user.id), origin).await
}

/// The cookie has a chain of its own, so that a password change can end it and keep the one that a sign-in was given.
async fn tokens_for_cookie(
    service: &TokenService,
    requester: &Requester,
    principal: &Principal,
    wish: &Context,
) -> Result<Tokens, GrantError> {
    let newest = store::authorizations::built_in_id(&mut *service.store.conn().await?, &principal.session.id).await?;
    let Some(id) = newest else {
        return begin_chain(service, requester, principal, principal.starting_context(wish, None), Origin::Cookie)
            .await;
    };
    let of_sign_in = store::authorizations::context_if_unshared(&mut *service.store.conn().await?, &id).await?;
    match of_sign_in {
        Some(context) => begin_chain(service, requester, principal, context.switched(wish), Origin::Cookie).await,
        None => tokens::refresh(service, requester, Chain::Own(&id), wish, &Narrowing::default()).await,
    }
}

/// Get new tokens, in the same context or another. Send the refresh token as Bearer, or the session cookie.
#[utoipa::path(method(get, post), path = "/auth/refresh", tag = "sessions", params(ContextWish),
    responses((status = OK, body = SessionTokens), (status = "default", body = ErrorBody)))]
async fn refresh(
    State(service): State<Arc<TokenService>>,
    State(origins): State<ApiOrigins>,
    requester: Requester,
    headers: HeaderMap,
    Query(wish): Query<ContextWish>,
) -> Result<Json<SessionTokens>, ApiError> {
    let (wish, narrowing) = (Context::from(wish), Narrowing::default());
    if let Some(token) = web::authorization(&headers, "Bearer") {
        return Ok(Json(
            tokens::refresh(&service, &requester, Chain::BareToken(token), &wish, &narrowing).await?.into(),
        ));
    }

    let cookie = cookies::read(&headers, cookies::SESSION);
    if cookie.is_some() && cors::is_from_own_page(&service, &headers, &origins.0) != Some(true) {
        let remedy = "the cookie counts only from the issuer's origin, or one in KEYSTEAD_API_ORIGINS";
        return Err(ApiError::forbidden("ORIGIN_NOT_ALLOWED", remedy));
    }
    let nothing =
        || ApiError::unauthorized("UNAUTHORIZED", "send a refresh token as Bearer, or a live session's cookie");
    let principal = sign_in::resume(&service, cookie.as_deref()).await?.ok_or_else(nothing)?;
    Ok(Json(tokens_for_cookie(&service, &requester, &principal, &wish).await?.into()))
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct LogoutOptions {
    /// End every session that `GET /me/sessions` lists: all of the user's, but from a session that a workspace's
    /// provider started, only those from that workspace's providers. Needs `keystead:account`.
    #[serde(default)]
    everywhere: bool,
}

/// End the session behind the access token.
#[utoipa::path(delete, path = "/auth/logout", tag = "sessions", params(LogoutOptions),
    responses((status = NO_CONTENT), (status = "default", body = ErrorBody)))]
async fn logout(
    State(service): State<Arc<TokenService>>,
    caller: SignedIn,
    Query(options): Query<LogoutOptions>,
) -> Result<(SetCookie, StatusCode), ApiError> {
    if options.everywhere {
        caller.require_scope(scopes::ACCOUNT)?;
        sign_in::sign_out_everywhere(&service, &caller.requester, &caller.principal).await?;
    } else {
        sign_in::sign_out(&service, &caller.requester, caller.user_id(), &caller.principal.session.id).await?;
    }
    Ok((SetCookie::removal(&service, cookies::SESSION), StatusCode::NO_CONTENT))
}
