//! Listing, revoking and freezing anyone's sessions.

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use keystead_core::clock::Timestamp;
use keystead_core::events::Cause;
use keystead_core::sessions::EndReason;
use keystead_store as store;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::api::caller::Admin;
use crate::api::extract::{Path, Query};
use crate::api::paging::{Paged, Paging};
use crate::api::{ApiError, ErrorBody};
use crate::{App, accounts};

pub fn routes() -> OpenApiRouter<App> {
    OpenApiRouter::new()
        .routes(routes!(list_all_sessions))
        .routes(routes!(revoke_any_session))
        .routes(routes!(freeze_session))
        .routes(routes!(unfreeze_session))
        .routes(routes!(revoke_user_sessions))
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum SessionAction {
    Revoke,
    Freeze,
    Unfreeze,
}

#[derive(Deserialize, IntoParams)]
#[serde(rename_all = "camelCase")]
#[into_params(parameter_in = Query)]
struct SessionFilter {
    /// Only this user's.
    user_id: Option<String>,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct ListedSession {
    pub id: String,
    pub user_id: String,
    pub email: String,
    pub amr: Vec<String>,
    /// The one workspace that it reaches, if that workspace's provider began it.
    pub confined_to: Option<String>,
    /// The providers that it came through.
    pub provider_ids: Vec<String>,
    pub ip: Option<String>,
    pub user_agent: Option<String>,
    #[schema(value_type = String, format = DateTime)]
    pub created_at: Timestamp,
    #[schema(value_type = String, format = DateTime)]
    pub last_seen_at: Timestamp,
    #[schema(value_type = Option<String>, format = DateTime)]
    pub frozen_at: Option<Timestamp>,
}

pub async fn list(app: &App, user_id: Option<&str>, paging: &Paging) -> Result<Paged<ListedSession>, ApiError> {
    let before = Some(paging.after()).filter(|after| !after.is_empty()).map(|after| {
        read_cursor(after).ok_or_else(|| ApiError::invalid_field("after", "give the `next` of the page before"))
    });
    let (before, mut tx) = (before.transpose()?, app.store.begin().await?);
    let sessions = store::admin::sessions::list(&mut tx, user_id, app.now(), before, paging.fetch()).await?;
    let listed = sessions.into_iter().map(|(session, email)| ListedSession {
        id: session.id,
        user_id: session.user_id,
        email,
        amr: session.amr,
        confined_to: session.confined_to,
        provider_ids: session.provider_ids,
        ip: session.ip,
        user_agent: session.user_agent,
        created_at: session.created_at,
        last_seen_at: session.last_seen_at,
        frozen_at: session.frozen_at,
    });
    Ok(paging.page(listed.collect(), |session| format!("{}.{}", session.created_at.timestamp_micros(), session.id)))
}

fn read_cursor(cursor: &str) -> Option<(Timestamp, &str)> {
    let (micros, id) = cursor.split_once('.')?;
    Some((Timestamp::from_timestamp_micros(micros.parse().ok().filter(|micros| *micros >= 0)?)?, id))
}

pub async fn apply(app: &App, cause: &Cause, id: &str, action: SessionAction) -> Result<(), ApiError> {
    let mut tx = app.store.begin().await?;
    let session = store::admin::sessions::lock(&mut tx, id, cause.at).await?;
    let session = session.ok_or_else(|| ApiError::not_found("there is no such session, or it has ended"))?;
    let frozen = action == SessionAction::Freeze;
    if action == SessionAction::Revoke {
        store::sessions::end(&mut tx, cause, &[session.id], EndReason::Revoked).await?;
    } else if session.frozen_at.is_some() != frozen {
        store::admin::sessions::set_frozen(&mut tx, cause, session, frozen).await?;
    }
    Ok(tx.commit().await?)
}

pub async fn revoke_all(app: &App, cause: &Cause, user_id: &str) -> Result<(), ApiError> {
    let (mut tx, _) = accounts::admin::begin_with_user(app, user_id).await?;
    store::sessions::end_all(&mut tx, cause, user_id, None, EndReason::Revoked).await?;
    Ok(tx.commit().await?)
}

/// Open sessions, newest first.
#[utoipa::path(get, path = "/admin/sessions", tag = "admin", params(SessionFilter, Paging),
    responses((status = OK, body = Paged<ListedSession>), (status = "default", body = ErrorBody)))]
async fn list_all_sessions(
    State(app): State<App>,
    _: Admin,
    Query(filter): Query<SessionFilter>,
    Query(paging): Query<Paging>,
) -> Result<Json<Paged<ListedSession>>, ApiError> {
    list(&app, filter.user_id.as_deref(), &paging).await.map(Json)
}

/// End a session, with its tokens.
#[utoipa::path(delete, path = "/admin/sessions/{id}", tag = "admin", params(("id" = String, Path)),
    responses((status = NO_CONTENT), (status = "default", body = ErrorBody)))]
async fn revoke_any_session(app: State<App>, admin: Admin, id: Path<String>) -> Result<StatusCode, ApiError> {
    apply(&app, &admin.cause(), &id.0, SessionAction::Revoke).await.map(|()| StatusCode::NO_CONTENT)
}

/// Pause a session: its cookie and tokens are refused until it is unfrozen.
#[utoipa::path(post, path = "/admin/sessions/{id}/freeze", tag = "admin", params(("id" = String, Path)),
    responses((status = NO_CONTENT), (status = "default", body = ErrorBody)))]
async fn freeze_session(app: State<App>, admin: Admin, id: Path<String>) -> Result<StatusCode, ApiError> {
    apply(&app, &admin.cause(), &id.0, SessionAction::Freeze).await.map(|()| StatusCode::NO_CONTENT)
}

/// Let a frozen session go on.
#[utoipa::path(post, path = "/admin/sessions/{id}/unfreeze", tag = "admin", params(("id" = String, Path)),
    responses((status = NO_CONTENT), (status = "default", body = ErrorBody)))]
async fn unfreeze_session(app: State<App>, admin: Admin, id: Path<String>) -> Result<StatusCode, ApiError> {
    apply(&app, &admin.cause(), &id.0, SessionAction::Unfreeze).await.map(|()| StatusCode::NO_CONTENT)
}

/// End all of a user's sessions.
#[utoipa::path(delete, path = "/admin/users/{id}/sessions", tag = "admin", params(("id" = String, Path)),
    responses((status = NO_CONTENT), (status = "default", body = ErrorBody)))]
async fn revoke_user_sessions(app: State<App>, admin: Admin, id: Path<String>) -> Result<StatusCode, ApiError> {
    revoke_all(&app, &admin.cause(), &id.0).await.map(|()| StatusCode::NO_CONTENT)
}
