//! The modules that are effective at a node, and why the others are not.

use std::sync::Arc;

use axum::Json;
use axum::extract::State;
use axum::response::{IntoResponse, Response};
use keystead_core::licensing::EffectiveModule;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::licensee::Licensee;
use crate::api::ApiState;
use crate::tenancy::TenancyService;
use crate::tenancy::licensing::{self, Licenses};
use crate::web::json::extract::Query;
use crate::web::json::{ApiError, ErrorBody};

pub fn routes() -> OpenApiRouter<ApiState> {
    OpenApiRouter::new().routes(routes!(effective_licenses))
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct Detail {
    /// Also say why each other module is not effective.
    #[serde(default)]
    explain: bool,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct EffectiveLicenses<'a> {
    modules: Vec<EffectiveModule<'a>>,
    /// Only with `explain=true`.
    #[serde(skip_serializing_if = "Option::is_none")]
    not_effective: Option<Vec<IneffectiveModule>>,
}

#[derive(Serialize, ToSchema)]
struct IneffectiveModule {
    code: String,
    /// `not_licensed`, `not_yet_valid`, `expired`, `suspended`, `terminated` or `dependency_not_effective`.
    reason: &'static str,
    message: String,
}

/// The modules that are effective at a node.
#[utoipa::path(get, path = "/workspaces/{id}/nodes/{node}/effective-licenses", tag = "licensing",
    params(("id" = String, Path), ("node" = String, Path), Detail),
    responses((status = OK, body = EffectiveLicenses), (status = "default", body = ErrorBody)))]
async fn effective_licenses(
    State(service): State<Arc<TenancyService>>,
    caller: Licensee,
    Query(detail): Query<Detail>,
) -> Result<Response, ApiError> {
    let licenses = Licenses::at(&service, &caller.workspace_id, &caller.node_id).await?;
    let (mut modules, mut others) = (Vec::new(), Vec::new());
    for (code, verdict) in licenses.resolve() {
        match verdict {
            Ok(module) => modules.push(module),
            Err(why) => {
                others.push(IneffectiveModule { code: code.into(), message: why.to_string(), reason: why.code() })
            }
        }
    }
    if let Some(user_id) = caller.user_id() {
        licensing::mark_seats(&service, user_id, &mut modules).await?;
    }
    Ok(Json(EffectiveLicenses { modules, not_effective: detail.explain.then_some(others) }).into_response())
}
