//! The routes that list clients and providers.

use std::sync::Arc;

use axum::Json;
use axum::extract::State;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::admin::clients::{ListedClient, ListedProvider, clients, providers};
use crate::api::ApiState;
use crate::base::paging::{Paged, Paging};
use crate::tokens::TokenService;
use crate::web::json::caller::Admin;
use crate::web::json::extract::Query;
use crate::web::json::{ApiError, ErrorBody};

pub fn routes() -> OpenApiRouter<ApiState> {
    OpenApiRouter::new().routes(routes!(list_clients)).routes(routes!(list_providers))
}

/// Every client, with its last use.
#[utoipa::path(get, path = "/admin/clients", tag = "admin", params(Paging),
    responses((status = OK, body = Paged<ListedClient>), (status = "default", body = ErrorBody)))]
async fn list_clients(
    service: State<Arc<TokenService>>,
    _: Admin,
    paging: Query<Paging>,
) -> Result<Json<Paged<ListedClient>>, ApiError> {
    Ok(Json(clients(&service, None, &paging.0).await?))
}

/// Every upstream provider, with its health and last use.
#[utoipa::path(get, path = "/admin/providers", tag = "admin", params(Paging),
    responses((status = OK, body = Paged<ListedProvider>), (status = "default", body = ErrorBody)))]
async fn list_providers(
    State(service): State<Arc<TokenService>>,
    _: Admin,
    Query(paging): Query<Paging>,
) -> Result<Json<Paged<ListedProvider>>, ApiError> {
    Ok(Json(paging.page_of(providers(&mut *service.store.conn().await?).await?, |provider| &provider.id)))
}
