//! The module catalogue, for platform admins.

use std::sync::Arc;

use axum::Json;
use axum::extract::State;
use keystead_core::licensing::Module;
use serde::Serialize;
use utoipa::ToSchema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::api::ApiState;
use crate::base::paging::{Paged, Paging};
use crate::tenancy::TenancyService;
use crate::web::json::caller::Admin;
use crate::web::json::extract::Query;
use crate::web::json::{ApiError, ErrorBody};

pub fn routes() -> OpenApiRouter<ApiState> {
    OpenApiRouter::new().routes(routes!(admin_list_modules)).routes(routes!(admin_module_graph))
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct ModuleView {
    code: String,
    name: String,
    always_on: bool,
    depends_on: Vec<String>,
    /// Empty allows every type.
    node_types: Vec<String>,
    /// The resource that declares it, as `Kind/namespace/name`.
    declared_by: Option<String>,
}

#[derive(Serialize, ToSchema)]
struct ModuleGraph {
    /// The modules' codes.
    nodes: Vec<String>,
    edges: Vec<ModuleDependency>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct ModuleDependency {
    module: String,
    depends_on: String,
}

/// The catalogue.
#[utoipa::path(get, path = "/admin/modules", tag = "admin", params(Paging),
    responses((status = OK, body = Paged<ModuleView>), (status = "default", body = ErrorBody)))]
async fn admin_list_modules(
    State(service): State<Arc<TenancyService>>,
    _: Admin,
    Query(paging): Query<Paging>,
) -> Result<Json<Paged<ModuleView>>, ApiError> {
    let catalogue = service.licenses.catalogue(&service.store).await?;
    let views = catalogue.iter().cloned().map(|Module { code, name, always_on, depends_on, node_types, owner }| {
        ModuleView { code, name, always_on, depends_on, node_types, declared_by: owner.map(|owner| owner.to_string()) }
    });
    Ok(Json(paging.page_of(views, |module| &module.code)))
}

/// The catalogue's dependencies, as a graph.
#[utoipa::path(get, path = "/admin/module-graph", tag = "admin",
    responses((status = OK, body = ModuleGraph), (status = "default", body = ErrorBody)))]
async fn admin_module_graph(
    State(service): State<Arc<TenancyService>>,
    _: Admin,
) -> Result<Json<ModuleGraph>, ApiError> {
    let (mut nodes, mut edges) = (Vec::new(), Vec::new());
    for Module { code, depends_on, .. } in service.licenses.catalogue(&service.store).await?.iter().cloned() {
        edges.extend(depends_on.into_iter().map(|depends_on| ModuleDependency { module: code.clone(), depends_on }));
        nodes.push(code);
    }
    nodes.sort();
    edges.sort();
    Ok(Json(ModuleGraph { nodes, edges }))
}
