//! Seats and usage of the assignment that decides a module at a node.

use std::sync::Arc;

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use keystead_core::licensing::LicenseRefusal;
use keystead_core::tenancy::Right;
use keystead_store::changes::Change;
use keystead_store::licensing::limits::{self, UsageReport};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::licensee::Licensee;
use crate::api::ApiState;
use crate::base::paging::{Paged, Paging};
use crate::tenancy::TenancyService;
use crate::tenancy::licensing::{self, Licenses};
use crate::web::json::extract::{Body, Path, Query};
use crate::web::json::{ApiError, ErrorBody};

const NO_LICENSE: LicenseRefusal = LicenseRefusal::NotFound("licence at this node");

pub fn routes() -> OpenApiRouter<ApiState> {
    OpenApiRouter::new()
        .routes(routes!(list_seats))
        .routes(routes!(claim_seat, release_seat))
        .routes(routes!(report_usage))
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Path)]
struct ModulePath {
    id: String,
    node: String,
    /// The module's code.
    module: String,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Path)]
struct SeatHolder {
    /// The id of a member.
    user: String,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct Seat {
    user_id: String,
}

/// Who holds a seat.
#[utoipa::path(get, path = "/workspaces/{id}/nodes/{node}/modules/{module}/seats", tag = "licensing",
    params(ModulePath, Paging), responses((status = OK, body = Paged<Seat>), (status = "default", body = ErrorBody)))]
async fn list_seats(
    State(service): State<Arc<TenancyService>>,
    caller: Licensee,
    Path(path): Path<ModulePath>,
    Query(paging): Query<Paging>,
) -> Result<Json<Paged<Seat>>, ApiError> {
    caller.require(Right::Operate)?;
    let assignment_id = deciding_assignment(&service, &path).await?;
    let mut tx = service.store.begin_in(&path.id).await?;
    let holders = limits::seat_holders(&mut tx, &assignment_id, paging.after(), paging.fetch()).await?;
    let seats = holders.into_iter().map(|user_id| Seat { user_id }).collect();
    Ok(Json(paging.page(seats, |seat: &Seat| seat.user_id.clone())))
}

/// Claim a seat for a member. Members claim their own.
#[utoipa::path(put, path = "/workspaces/{id}/nodes/{node}/modules/{module}/seats/{user}", tag = "licensing",
    params(ModulePath, SeatHolder), responses((status = NO_CONTENT), (status = "default", body = ErrorBody)))]
async fn claim_seat(
    State(service): State<Arc<TenancyService>>,
    caller: Licensee,
    Path(path): Path<ModulePath>,
    Path(SeatHolder { user }): Path<SeatHolder>,
) -> Result<StatusCode, ApiError> {
    caller.require(right_to_seat(&caller, &user))?;
    let assignment_id = effective_assignment(&service, &path).await?;
    let mut tx = service.store.begin_in(&path.id).await?;
    limits::claim_seat(&mut tx, &caller.cause, &path.id, &assignment_id, &user).await??;
    tx.commit().await?;
    service.licenses.forget(&Change::Seats(user));
    Ok(StatusCode::NO_CONTENT)
}

/// Release a seat, if it is held.
#[utoipa::path(delete, path = "/workspaces/{id}/nodes/{node}/modules/{module}/seats/{user}", tag = "licensing",
    params(ModulePath, SeatHolder), responses((status = NO_CONTENT), (status = "default", body = ErrorBody)))]
async fn release_seat(
    State(service): State<Arc<TenancyService>>,
    caller: Licensee,
    Path(path): Path<ModulePath>,
    Path(SeatHolder { user }): Path<SeatHolder>,
) -> Result<StatusCode, ApiError> {
    caller.require(right_to_seat(&caller, &user))?;
    let assignment_id = deciding_assignment(&service, &path).await?;
    let mut tx = service.store.begin_in(&path.id).await?;
    limits::release_seat(&mut tx, &caller.cause, &path.id, &assignment_id, &user).await??;
    tx.commit().await?;
    service.licenses.forget(&Change::Seats(user));
    Ok(StatusCode::NO_CONTENT)
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct NewUsage {
    /// A name under the licence's `limits.usage`.
    metric: String,
    #[schema(minimum = 1)]
    quantity: u64,
    /// Unique in the workspace. For 30 days, a report with the same key counts nothing.
    #[schema(min_length = 1, max_length = 255)]
    idempotency_key: String,
}

#[derive(Serialize, ToSchema)]
struct UsageTotal {
    metric: String,
    used: u64,
    allowed: u64,
    breached: bool,
}

/// Report usage. It is counted even past the limit.
#[utoipa::path(post, path = "/workspaces/{id}/nodes/{node}/modules/{module}/usage", tag = "licensing",
    params(ModulePath), request_body = NewUsage,
    responses((status = OK, body = UsageTotal), (status = "default", body = ErrorBody)))]
async fn report_usage(
    State(service): State<Arc<TenancyService>>,
    caller: Licensee,
    Path(path): Path<ModulePath>,
    Body(NewUsage { metric, quantity, idempotency_key }): Body<NewUsage>,
) -> Result<Json<UsageTotal>, ApiError> {
    caller.require(Right::Operate)?;
    let assignment_id = deciding_assignment(&service, &path).await?;
    let (idempotency_key, node_id, module_code) = (&idempotency_key, &path.node, &path.module);
    let report = UsageReport { idempotency_key, node_id, module_code, metric: &metric, quantity };
    let mut tx = service.store.begin_in(&path.id).await?;
    let meter = limits::report_usage(&mut tx, &caller.cause, &path.id, &assignment_id, &report).await??;
    tx.commit().await?;
    Ok(Json(UsageTotal { metric, used: meter.used, allowed: meter.allowed, breached: meter.is_breached() }))
}

fn right_to_seat(caller: &Licensee, holder_id: &str) -> Right {
    if caller.user_id() == Some(holder_id) { Right::Belong } else { Right::Operate }
}

async fn deciding_assignment(service: &TenancyService, path: &ModulePath) -> Result<String, ApiError> {
    let lineage = licensing::lineage(service, &path.id, &path.node).await?;
    Ok(lineage.deciding(&path.module).ok_or(NO_LICENSE)?.id.clone())
}

async fn effective_assignment(service: &TenancyService, path: &ModulePath) -> Result<String, ApiError> {
    let licenses = Licenses::at(service, &path.id, &path.node).await?;
    let module = licenses.resolve().remove(path.module.as_str()).ok_or(NO_LICENSE)?;
    let module = module.map_err(|_| LicenseRefusal::NotEffective(path.module.clone()))?;
    Ok(module.assignment_id.ok_or_else(|| LicenseRefusal::NoSeats(path.module.clone()))?.into())
}
