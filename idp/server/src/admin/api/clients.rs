//! The routes that list clients and providers.

use axum::Json;
use axum::extract::State;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::App;
use crate::admin::clients::{ListedClient, ListedProvider, clients, providers};
use crate::api::caller::Admin;
use crate::api::extract::Query;
use crate::api::paging::{Paged, Paging};
use crate::api::{ApiError, ErrorBody};

pub fn routes() -> OpenApiRouter<App> {
    OpenApiRouter::new().routes(routes!(list_clients)).routes(routes!(list_providers))
}

/// Every client, with its last use.
#[utoipa::path(get, path = "/admin/clients", tag = "admin", params(Paging),
    responses((status = OK, body = Paged<ListedClient>), (status = "default", body = ErrorBody)))]
async fn list_clients(app: State<App>, _: Admin, paging: Query<Paging>) -> Result<Json<Paged<ListedClient>>, ApiError> {
    Ok(Json(clients(&app, None, &paging.0).await?))
}

/// Every upstream provider, with its health and last use.
#[utoipa::path(get, path = "/admin/providers", tag = "admin", params(Paging),
    responses((status = OK, body = Paged<ListedProvider>), (status = "default", body = ErrorBody)))]
async fn list_providers(
    State(app): State<App>,
    _: Admin,
    Query(paging): Query<Paging>,
) -> Result<Json<Paged<ListedProvider>>, ApiError> {
    Ok(Json(paging.page_of(providers(&mut *app.store.conn().await?).await?, |provider| &provider.id)))
}
