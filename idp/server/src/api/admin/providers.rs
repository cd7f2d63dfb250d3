//! The route that revokes what came through a provider.

use std::sync::Arc;

use axum::extract::State;
use axum::http::StatusCode;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::admin::providers::revoke;
use crate::api::ApiState;
use crate::identity::IdentityService;
use crate::web::json::caller::Admin;
use crate::web::json::extract::Path;
use crate::web::json::{ApiError, ErrorBody};

pub fn routes() -> OpenApiRouter<ApiState> {
    OpenApiRouter::new().routes(routes!(revoke_provider))
}

/// End the sessions that came through a provider, and the keys, service accounts, devices and links made in them.
///
/// It also works once the provider's resource is deleted. A provider that is on goes on taking logins.
#[utoipa::path(post, path = "/admin/providers/{id}/revoke", tag = "admin", params(("id" = String, Path)),
    responses((status = NO_CONTENT), (status = "default", body = ErrorBody)))]
async fn revoke_provider(
    service: State<Arc<IdentityService>>,
    admin: Admin,
    id: Path<String>,
) -> Result<StatusCode, ApiError> {
    revoke(&service, &admin.cause(), &id.0, admin.recent_sign_in_or_key(&service).await?).await?;
    Ok(StatusCode::NO_CONTENT)
}
