//! What anyone may call: signing up, asking for a link, and redeeming one.

use std::sync::Arc;

use axum::Json;
use axum::extract::{FromRequestParts, State};
use axum::http::{HeaderMap, StatusCode};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::api::ApiState;
use crate::api::auth::{ContextWish, Entry, SessionTokens, SignedInReply};
use crate::base::i18n::Locale;
use crate::base::{Requester, ReturnTo};
use crate::identity::IdentityService;
use crate::identity::accounts::legal::Document;
use crate::identity::accounts::links::OpenLink;
use crate::identity::accounts::profile::Profile;
use crate::identity::accounts::registration::Signup;
use crate::identity::accounts::requests::{Action, MailRequest};
use crate::web::accepted_languages;
use crate::web::json::extract::{Body, Path};
use crate::web::json::{ApiError, ErrorBody};

pub fn routes() -> OpenApiRouter<ApiState> {
    OpenApiRouter::new()
        .routes(routes!(signup))
        .routes(routes!(resend_verification))
        .routes(routes!(request_password_reset))
        .routes(routes!(request_magic_link))
        .routes(routes!(redeem_link))
        .routes(routes!(legal_document))
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct LinkRequest {
    email: String,
    /// Where the link leads on to: the `return_to` that the login page was given.
    #[serde(default)]
    return_to: String,
    /// Needed when Turnstile is on.
    #[serde(default)]
    turnstile_token: String,
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct SignupRequest {
    email: String,
    password: String,
    name: String,
    first_surname: Option<String>,
    second_surname: Option<String>,
    tax_id: Option<String>,
    /// Where the link leads on to: the `return_to` that the registration page was given.
    #[serde(default)]
    return_to: String,
    /// Needed when Turnstile is on.
    #[serde(default)]
    turnstile_token: String,
}

/// The same whether or not the address has an account.
#[derive(Serialize, ToSchema)]
pub struct MailPromise {
    message: &'static str,
}

pub type Accepted = (StatusCode, Json<MailPromise>);

pub fn accepted() -> Accepted {
    (StatusCode::ACCEPTED, Json(MailPromise { message: Locale::En.text("mail_sent.text") }))
}

#[derive(FromRequestParts)]
#[from_request(state(ApiState))]
struct Visitor {
    #[from_request(via(State))]
    service: Arc<IdentityService>,
    requester: Requester,
    headers: HeaderMap,
}

impl Visitor {
    fn asks<'a>(&'a self, email: &'a str, return_to: &str, turnstile_token: &'a str) -> MailRequest<'a> {
        let return_to = ReturnTo::new(&self.service.issuer, return_to);
        MailRequest { requester: &self.requester, email, turnstile_token, return_to }
    }

    async fn send_link(&self, action: Action, body: &LinkRequest) -> Result<Accepted, ApiError> {
        self.asks(&body.email, &body.return_to, &body.turnstile_token).send_link(&self.service, action).await?;
        Ok(accepted())
    }
}

/// Register. A verification link is mailed; there is no session before it is used.
#[utoipa::path(post, path = "/auth/signup", tag = "accounts", request_body = SignupRequest,
    responses((status = ACCEPTED, body = MailPromise), (status = "default", body = ErrorBody)))]
async fn signup(visitor: Visitor, Body(body): Body<SignupRequest>) -> Result<Accepted, ApiError> {
    let SignupRequest { email, password, name, first_surname, second_surname, tax_id, return_to, turnstile_token } =
        body;
    let locale = Locale::negotiate(&accepted_languages(&visitor.headers)).map(|locale| locale.to_string());
    let profile = Profile { name: Some(name), first_surname, second_surname, tax_id, locale };
    let request = visitor.asks(&email, &return_to, &turnstile_token);
    Signup { request, password: &password, profile }.submit(&visitor.service).await?;
    Ok(accepted())
}

/// Mail a new verification link, which replaces the last.
#[utoipa::path(post, path = "/auth/resend-verification", tag = "accounts", request_body = LinkRequest,
    responses((status = ACCEPTED, body = MailPromise), (status = "default", body = ErrorBody)))]
async fn resend_verification(visitor: Visitor, Body(body): Body<LinkRequest>) -> Result<Accepted, ApiError> {
    visitor.send_link(Action::Verification, &body).await
}

/// Mail a link that sets a new password.
#[utoipa::path(post, path = "/auth/forgot-password", tag = "accounts", request_body = LinkRequest,
    responses((status = ACCEPTED, body = MailPromise), (status = "default", body = ErrorBody)))]
async fn request_password_reset(visitor: Visitor, Body(body): Body<LinkRequest>) -> Result<Accepted, ApiError> {
    visitor.send_link(Action::PasswordReset, &body).await
}

/// Mail a link that signs in.
#[utoipa::path(post, path = "/auth/magic-link", tag = "accounts", request_body = LinkRequest,
    responses((status = ACCEPTED, body = MailPromise), (status = "default", body = ErrorBody)))]
async fn request_magic_link(visitor: Visitor, Body(body): Body<LinkRequest>) -> Result<Accepted, ApiError> {
    visitor.send_link(Action::MagicLink, &body).await
}

#[derive(Deserialize, ToSchema)]
struct Redemption {
    /// From the link's query.
    token: String,
    /// The account's password from now on. Every link but a magic link needs it.
    #[serde(default)]
    password: String,
}

/// Use a verification, invitation, reset or magic link, and sign in.
#[utoipa::path(post, path = "/auth/verify", tag = "accounts", params(ContextWish), request_body = Redemption,
    responses((status = OK, body = SessionTokens), (status = "default", body = ErrorBody)))]
async fn redeem_link(entry: Entry, Body(body): Body<Redemption>) -> Result<SignedInReply, ApiError> {
    let open = OpenLink::find(&entry.app, &body.token).await?;
    entry.sign_in(open.redeem(&entry.app, &entry.requester, &body.password).await?, None).await
}

/// The terms or the privacy notice.
#[utoipa::path(get, path = "/legal/{name}", tag = "accounts", params(("name" = String, Path, description = "`terms` or `privacy`")),
    responses((status = OK, body = Document), (status = "default", body = ErrorBody)))]
async fn legal_document(
    State(service): State<Arc<IdentityService>>,
    Path(name): Path<String>,
) -> Result<Json<Document>, ApiError> {
    service.legal.find(&name).cloned().map(Json).ok_or_else(|| ApiError::not_found("no such document is published"))
}
