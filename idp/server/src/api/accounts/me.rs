//! The signed-in user's own account.

use std::sync::Arc;

use axum::Json;
use axum::extract::State;
use axum::http::{HeaderMap, StatusCode};
use keystead_core::clock::Timestamp;
use keystead_core::users::User;
use keystead_store as store;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::entrance::{Accepted, MailPromise, accepted};
use crate::api::ApiState;
use crate::base::paging::{Paged, Paging};
use crate::identity::accounts::links::OpenLink;
use crate::identity::accounts::profile::{self, Profile};
use crate::identity::accounts::{credentials, legal};
use crate::identity::{IdentityService, sign_in};
use crate::web::cookies::{self, SetCookie};
use crate::web::json::caller::Account;
use crate::web::json::extract::{Body, Path, Query};
use crate::web::json::{ApiError, ErrorBody};

pub fn routes() -> OpenApiRouter<ApiState> {
    OpenApiRouter::new()
        .routes(routes!(show_account, update_account, delete_account))
        .routes(routes!(change_password))
        .routes(routes!(change_email))
        .routes(routes!(confirm_email))
        .routes(routes!(list_own_sessions))
        .routes(routes!(revoke_own_session))
        .routes(routes!(list_identities))
        .routes(routes!(unlink_identity))
        .routes(routes!(accept_document))
        .routes(routes!(export_account))
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct OwnAccount {
    id: String,
    email: String,
    name: String,
    first_surname: Option<String>,
    second_surname: Option<String>,
    /// Hidden from a session that one workspace's provider started.
    tax_id: Option<String>,
    locale: Option<String>,
    internal: bool,
    /// The password is older than the platform likes.
    password_change_due: bool,
    /// The legal documents whose present version the user has not accepted.
    documents_to_accept: Vec<&'static str>,
}

async fn describe(service: &IdentityService, user: User) -> Result<Json<OwnAccount>, ApiError> {
    let password_change_due = credentials::is_password_due(service, &user.id).await?;
    let documents_to_accept = service.legal.outstanding(&mut *service.store.conn().await?, &user.id).await?;
    let User { id, email, name, first_surname, second_surname, tax_id, locale, internal, .. } = user;
    Ok(Json(OwnAccount {
        id,
        email,
        name,
        first_surname,
        second_surname,
        tax_id,
        locale,
        internal,
        password_change_due,
        documents_to_accept,
    }))
}

/// The user's profile, and what waits for them.
#[utoipa::path(get, path = "/me", tag = "accounts",
    responses((status = OK, body = OwnAccount), (status = "default", body = ErrorBody)))]
async fn show_account(
    State(service): State<Arc<IdentityService>>,
    caller: Account,
) -> Result<Json<OwnAccount>, ApiError> {
    let mut user = caller.principal.user.clone();
    user.tax_id.take_if(|_| caller.principal.session.confined_to.is_some());
    describe(&service, user).await
}

/// Change the profile.
#[utoipa::path(patch, path = "/me", tag = "accounts", request_body = Profile,
    responses((status = OK, body = OwnAccount), (status = "default", body = ErrorBody)))]
async fn update_account(
    State(service): State<Arc<IdentityService>>,
    caller: Account,
    Body(profile): Body<Profile>,
) -> Result<Json<OwnAccount>, ApiError> {
    describe(&service, profile.save(&service, &caller.requester, &caller.principal).await?).await
}

/// Erase the account, for good. Needs a recent sign-in.
#[utoipa::path(delete, path = "/me", tag = "accounts",
    responses((status = NO_CONTENT), (status = "default", body = ErrorBody)))]
async fn delete_account(State(service): State<Arc<IdentityService>>, caller: Account) -> Result<StatusCode, ApiError> {
    profile::delete_account(&service, &caller.requester, &caller.principal).await?;
    Ok(StatusCode::NO_CONTENT)
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct PasswordChange {
    /// Needed if the user has a password.
    #[serde(default)]
    current_password: String,
    password: String,
}

/// Change the password, which ends every other session and replaces this one's cookie. Needs a recent sign-in.
#[utoipa::path(post, path = "/me/password", tag = "accounts", request_body = PasswordChange,
    responses((status = NO_CONTENT), (status = "default", body = ErrorBody)))]
async fn change_password(
    State(service): State<Arc<IdentityService>>,
    caller: Account,
    headers: HeaderMap,
    Body(body): Body<PasswordChange>,
) -> Result<(Option<SetCookie>, StatusCode), ApiError> {
    caller.require_own_sign_in()?;
    // A cookie opens more than a token does, so only a caller who has the old one gets the new.
    let browser = sign_in::resume(&service, cookies::read(&headers, cookies::SESSION).as_deref()).await?;
    let has_cookie = browser.is_some_and(|browser| browser.session.id == caller.principal.session.id);
    let own = caller.claims.azid.as_deref();
    let PasswordChange { current_password, password } = &body;
    let secret =
        credentials::change_password(&service, &caller.requester, &caller.principal, own, current_password, password)
            .await?;
    Ok((has_cookie.then(|| SetCookie::session(&service, secret)), StatusCode::NO_CONTENT))
}

#[derive(Deserialize, ToSchema)]
struct EmailChange {
    email: String,
}

/// Mail a link to a new address. Needs a recent sign-in.
#[utoipa::path(post, path = "/me/email", tag = "accounts", request_body = EmailChange,
    responses((status = ACCEPTED, body = MailPromise), (status = "default", body = ErrorBody)))]
async fn change_email(
    State(service): State<Arc<IdentityService>>,
    caller: Account,
    Body(body): Body<EmailChange>,
) -> Result<Accepted, ApiError> {
    caller.require_own_sign_in()?;
    credentials::request_email_change(&service, &caller.requester, &caller.principal, &body.email).await?;
    Ok(accepted())
}

#[derive(Deserialize, ToSchema)]
struct EmailConfirmation {
    /// From the link's query.
    token: String,
}

/// Move the account to the address that got this link.
#[utoipa::path(post, path = "/me/email/confirm", tag = "accounts", request_body = EmailConfirmation,
    responses((status = NO_CONTENT), (status = "default", body = ErrorBody)))]
async fn confirm_email(
    State(service): State<Arc<IdentityService>>,
    caller: Account,
    Body(body): Body<EmailConfirmation>,
) -> Result<StatusCode, ApiError> {
    let open = OpenLink::find(&service, &body.token).await?;
    credentials::confirm_email_change(&service, &caller.requester, &caller.principal, &open).await?;
    Ok(StatusCode::NO_CONTENT)
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct OwnSession {
    id: String,
    /// Whether it is the caller's.
    current: bool,
    amr: Vec<String>,
    ip: Option<String>,
    user_agent: Option<String>,
    #[schema(value_type = String, format = DateTime)]
    created_at: Timestamp,
    #[schema(value_type = String, format = DateTime)]
    last_seen_at: Timestamp,
}

/// The user's open sessions. One from a workspace's provider sees only those from that workspace's providers.
#[utoipa::path(get, path = "/me/sessions", tag = "accounts", params(Paging),
    responses((status = OK, body = Paged<OwnSession>), (status = "default", body = ErrorBody)))]
async fn list_own_sessions(
    State(service): State<Arc<IdentityService>>,
    caller: Account,
    Query(paging): Query<Paging>,
) -> Result<Json<Paged<OwnSession>>, ApiError> {
    let sessions = profile::sessions(&service, &caller.principal).await?.into_iter().map(|session| OwnSession {
        current: session.id == caller.principal.session.id,
        id: session.id,
        amr: session.amr,
        ip: session.ip,
        user_agent: session.user_agent,
        created_at: session.created_at,
        last_seen_at: session.last_seen_at,
    });
    Ok(Json(paging.page_of(sessions, |session| &session.id)))
}

/// End one of the user's sessions.
#[utoipa::path(delete, path = "/me/sessions/{id}", tag = "accounts", params(("id" = String, Path)),
    responses((status = NO_CONTENT), (status = "default", body = ErrorBody)))]
async fn revoke_own_session(
    State(service): State<Arc<IdentityService>>,
    caller: Account,
    Path(id): Path<String>,
) -> Result<StatusCode, ApiError> {
    profile::revoke_session(&service, &caller.requester, &caller.principal, &id).await?;
    Ok(StatusCode::NO_CONTENT)
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct LinkedIdentity {
    provider_id: String,
    provider_name: String,
    subject: String,
    email: Option<String>,
    #[schema(value_type = String, format = DateTime)]
    last_login_at: Timestamp,
    /// It cannot sign in until the user connects the provider again.
    suspended: bool,
}

/// The upstream identities that can sign in to the account.
#[utoipa::path(get, path = "/me/identities", tag = "accounts", params(Paging),
    responses((status = OK, body = Paged<LinkedIdentity>), (status = "default", body = ErrorBody)))]
async fn list_identities(
    State(service): State<Arc<IdentityService>>,
    caller: Account,
    Query(paging): Query<Paging>,
) -> Result<Json<Paged<LinkedIdentity>>, ApiError> {
    sign_in::require_unconfined(&caller.principal)?;
    let links = store::identities::list(&mut *service.store.conn().await?, caller.user_id()).await?;
    let identities = links.into_iter().map(|link| {
        let store::identities::Link { provider_id, provider_name, subject, email, last_login_at, .. } = link;
        LinkedIdentity { provider_id, provider_name, subject, email, last_login_at, suspended: link.needs_confirmation }
    });
    Ok(Json(paging.page_of(identities, |identity| &identity.provider_id)))
}

/// Remove the user's identities at a provider. Needs a recent sign-in.
#[utoipa::path(delete, path = "/me/identities/{provider}", tag = "accounts", params(("provider" = String, Path)),
    responses((status = NO_CONTENT), (status = "default", body = ErrorBody)))]
async fn unlink_identity(
    State(service): State<Arc<IdentityService>>,
    caller: Account,
    Path(provider): Path<String>,
) -> Result<StatusCode, ApiError> {
    profile::unlink(&service, &caller.requester, &caller.principal, &provider).await?;
    Ok(StatusCode::NO_CONTENT)
}

#[derive(Deserialize, ToSchema)]
struct LegalAcceptance {
    /// `terms` or `privacy`.
    name: String,
    /// The version that the user read.
    version: String,
}

/// Record that the user accepts a legal document.
#[utoipa::path(post, path = "/me/acceptances", tag = "accounts", request_body = LegalAcceptance,
    responses((status = NO_CONTENT), (status = "default", body = ErrorBody)))]
async fn accept_document(
    State(service): State<Arc<IdentityService>>,
    caller: Account,
    Body(body): Body<LegalAcceptance>,
) -> Result<StatusCode, ApiError> {
    legal::accept(&service, &caller.cause(), &caller.principal, &body.name, &body.version).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// All that is held about the user, less every secret. Needs a recent sign-in.
#[utoipa::path(get, path = "/me/export", tag = "accounts",
    responses((status = OK, body = Object), (status = "default", body = ErrorBody)))]
async fn export_account(
    State(service): State<Arc<IdentityService>>,
    caller: Account,
) -> Result<Json<serde_json::Value>, ApiError> {
    Ok(Json(profile::export(&service, &caller.requester, &caller.principal).await?))
}
