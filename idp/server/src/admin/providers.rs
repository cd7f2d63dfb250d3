//! Revoking what came through a provider.

use axum::extract::State;
use axum::http::StatusCode;
use keystead_core::events::Cause;
use keystead_core::providers::RevocationReason;
use keystead_core::tenancy::Refusal;
use keystead_store as store;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::App;
use crate::api::caller::Admin;
use crate::api::extract::Path;
use crate::api::{ApiError, ErrorBody};

pub fn routes() -> OpenApiRouter<App> {
    OpenApiRouter::new().routes(routes!(revoke_provider))
}

pub async fn revoke(app: &App, cause: &Cause, id: &str) -> Result<(), ApiError> {
    let mut tx = app.store.begin().await?;
    if !store::sources::revoke(&mut tx, cause, id, RevocationReason::Requested).await? {
        return Err(Refusal::NotFound("provider").into());
    }
    Ok(tx.commit().await?)
}

/// End the sessions that came through a provider, and the keys, service accounts, devices and links made in them.
///
/// It also works once the provider's resource is deleted. A provider that is on goes on taking logins.
#[utoipa::path(post, path = "/admin/providers/{id}/revoke", tag = "admin", params(("id" = String, Path)),
    responses((status = NO_CONTENT), (status = "default", body = ErrorBody)))]
async fn revoke_provider(app: State<App>, admin: Admin, id: Path<String>) -> Result<StatusCode, ApiError> {
    super::require_fresh_sign_in_or_key(&app, &admin).await?;
    revoke(&app, &admin.cause(), &id.0).await.map(|()| StatusCode::NO_CONTENT)
}
