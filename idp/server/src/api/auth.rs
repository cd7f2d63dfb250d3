//! Sessions over JSON, for the platform's own front ends. They act as the built-in client.

use axum::Json;
use axum::extract::{FromRequestParts, State};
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

use super::caller::SignedIn;
use super::extract::{Body, Query};
use super::{ApiError, ErrorBody};
use crate::App;
use crate::http::cookies::{self, SetCookie};
use crate::http::{self, Requester, cors};
use crate::mfa::{self, Need};
use crate::sign_in::{self, Proof, SessionCookies};
use crate::tokens::{self, Chain, GrantError, Narrowing, Origin, Tokens, UserGrant};

pub fn routes() -> OpenApiRouter<App> {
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
    pub app: App,
    pub requester: Requester,
    cookie: Option<String>,
    wish: Context,
}

impl FromRequestParts<App> for Entry {
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, app: &App) -> Result<Self, ApiError> {
        let Query::<ContextWish>(wish) = Query::from_request_parts(parts, app).await?;
        let cookie = cookies::read(&parts.headers, cookies::SESSION);
        Ok(Self { app: app.clone(), requester: Requester::new(parts, app), cookie, wish: wish.into() })
    }
}

impl Entry {
    /// `stepping_up` is the session that a second factor was given for, if any.
    pub async fn sign_in(&self, proof: Proof, stepping_up: Option<&str>) -> Result<SignedInReply, ApiError> {
        let Self { app, requester, .. } = self;
        let earlier = match stepping_up {
            Some(id) => store::sessions::find(&mut *app.store.conn().await?, id).await?,
            None => sign_in::resume(app, self.cookie.as_deref()).await?,
        };
        let (principal, cookies) = sign_in::start_session(app, requester, proof, earlier.as_ref()).await?;
        let tokens: Result<Json<SessionTokens>, ApiError> =
            match first_tokens(app, requester, &principal, &self.wish).await {
                Err(GrantError::Context(ContextError::SecondFactorRequired)) => {
                    Err(mfa::step_up(app, &principal, Need::Any).await.into())
                }
                Err(refusal) => Err(refusal.into()),
                Ok(tokens) => Ok(Json(tokens.into())),
            };
        Ok((cookies, tokens))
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
    app: &App,
    requester: &Requester,
    principal: &Principal,
    wish: &Context,
) -> Result<Tokens, GrantError> {
    begin_chain(app, requester, principal, principal.starting_context(wish, None), Origin::SignIn).await
}

async fn begin_chain(
    app: &App,
    requester: &Requester,
    principal: &Principal,
    context: Context,
    origin: Origin<'_>,
) -> Result<Tokens, GrantError> {
    let client = &app.catalog.built_in();
    let terms = Terms::new(&principal.session, client.client.settings.scopes.clone());
    let authorization = &Authorization::new(&principal.session.id, &client.client.id, context, terms, app.now());
    let grant = UserGrant { principal, client, authorization, narrowing: &Narrowing::default(), nonce: None };
    grant.begin(app, &requester.cause(&principal.user.id), origin).await
}

/// The cookie has a chain of its own, so that a password change can end it and keep the one that a sign-in was given.
async fn tokens_for_cookie(
    app: &App,
    requester: &Requester,
    principal: &Principal,
    wish: &Context,
) -> Result<Tokens, GrantError> {
    let newest = store::authorizations::built_in_id(&mut *app.store.conn().await?, &principal.session.id).await?;
    let Some(id) = newest else {
        return begin_chain(app, requester, principal, principal.starting_context(wish, None), Origin::Cookie).await;
    };
    let of_sign_in = store::authorizations::context_if_unshared(&mut *app.store.conn().await?, &id).await?;
    match of_sign_in {
        Some(context) => begin_chain(app, requester, principal, context.switched(wish), Origin::Cookie).await,
        None => tokens::refresh(app, requester, Chain::Own(&id), wish, &Narrowing::default()).await,
    }
}

/// Get new tokens, in the same context or another. Send the refresh token as Bearer, or the session cookie.
#[utoipa::path(method(get, post), path = "/auth/refresh", tag = "sessions", params(ContextWish),
    responses((status = OK, body = SessionTokens), (status = "default", body = ErrorBody)))]
async fn refresh(
    State(app): State<App>,
    requester: Requester,
    headers: HeaderMap,
    Query(wish): Query<ContextWish>,
) -> Result<Json<SessionTokens>, ApiError> {
    let (wish, narrowing) = (Context::from(wish), Narrowing::default());
    if let Some(token) = http::authorization(&headers, "Bearer") {
        return Ok(Json(tokens::refresh(&app, &requester, Chain::BareToken(token), &wish, &narrowing).await?.into()));
    }

    let cookie = cookies::read(&headers, cookies::SESSION);
    if cookie.is_some() && cors::is_from_own_page(&app, &headers, &app.settings.api_origins) != Some(true) {
        let remedy = "the cookie counts only from the issuer's origin, or one in KEYSTEAD_API_ORIGINS";
        return Err(ApiError::forbidden("ORIGIN_NOT_ALLOWED", remedy));
    }
    let nothing =
        || ApiError::unauthorized("UNAUTHORIZED", "send a refresh token as Bearer, or a live session's cookie");
    let principal = sign_in::resume(&app, cookie.as_deref()).await?.ok_or_else(nothing)?;
    Ok(Json(tokens_for_cookie(&app, &requester, &principal, &wish).await?.into()))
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
    State(app): State<App>,
    caller: SignedIn,
    Query(options): Query<LogoutOptions>,
) -> Result<(SetCookie, StatusCode), ApiError> {
    if options.everywhere {
        caller.require_scope(scopes::ACCOUNT)?;
        sign_in::sign_out_everywhere(&app, &caller.requester, &caller.principal).await?;
    } else {
        sign_in::sign_out(&app, &caller.requester, caller.user_id(), &caller.principal.session.id).await?;
    }
    Ok((SetCookie::removal(&app, cookies::SESSION), StatusCode::NO_CONTENT))
}

impl From<GrantError> for ApiError {
    fn from(error: GrantError) -> Self {
        match error {
            GrantError::Dead(reason) => Self::unauthorized("INVALID_REFRESH_TOKEN", reason),
            GrantError::Context(error) => error.into(),
            GrantError::WiderScope | GrantError::WiderResource => {
                Self::forbidden("FORBIDDEN", "the client may no longer have what was authorized; sign in again")
            }
            GrantError::Fault(fault) => fault.into(),
        }
    }
}

impl From<ContextError> for ApiError {
    fn from(error: ContextError) -> Self {
        let message = error.to_string();
        match error {
            ContextError::Ambiguous | ContextError::NodeWithoutWorkspace => Self::bad_request(message),
            ContextError::NoWorkspaceAccess | ContextError::NoAgencyAccess | ContextError::OutsideClientWorkspace => {
                Self::forbidden("FORBIDDEN", message)
            }
            ContextError::UnknownNode => Self::not_found(message),
            ContextError::SecondFactorRequired => Self::forbidden("MFA_REQUIRED", message),
        }
    }
}
