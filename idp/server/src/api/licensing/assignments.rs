//! A workspace's assignments and their history, for platform admins.

use std::sync::Arc;

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use keystead_core::clock::Timestamp;
use keystead_core::licensing::{Assignment, HistoryEntry, LicenseScope, LicenseState, LicenseTerms, Limits};
use keystead_core::tenancy::Right;
use keystead_store::changes::Change;
use keystead_store::licensing::commands;
use keystead_store::{self as store, Tx};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::api::ApiState;
use crate::base::paging::{Paged, Paging};
use crate::tenancy::licensing::UNKNOWN_NODE;
use crate::tenancy::{TenancyService, TenantAccess};
use crate::web::json::extract::{Body, Path, Query};
use crate::web::json::{ApiError, ErrorBody};

pub fn routes() -> OpenApiRouter<ApiState> {
    OpenApiRouter::new()
        .routes(routes!(list_licenses, assign_licenses))
        .routes(routes!(change_license, withdraw_license))
        .routes(routes!(license_history))
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct AssignmentView {
    id: String,
    node_id: String,
    module_code: String,
    /// The state reads `expired` once `validUntil` has passed.
    #[serde(flatten)]
    terms: LicenseTerms,
    /// The resource that declares it, as `Kind/namespace/name`, which makes it read-only.
    declared_by: Option<String>,
}

impl AssignmentView {
    fn new(assignment: Assignment, now: Timestamp) -> Self {
        let terms = LicenseTerms { state: assignment.state_at(now), ..assignment.terms() };
        let Assignment { id, node_id, module_code, owner, .. } = assignment;
        Self { id, node_id, module_code, terms, declared_by: owner.map(|owner| owner.to_string()) }
    }
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct NewLicenses {
    /// One code, or several as a bundle: all are licensed, or none.
    #[schema(min_items = 1, max_items = 128)]
    modules: Vec<String>,
    /// `InheritDown` by default.
    scope: Option<LicenseScope>,
    /// `active` by default.
    state: Option<LicenseState>,
    #[schema(value_type = Option<String>, format = DateTime)]
    valid_from: Option<Timestamp>,
    #[schema(value_type = Option<String>, format = DateTime)]
    valid_until: Option<Timestamp>,
    limits: Option<Limits>,
}

/// What is left out stays as it is; a null date is removed.
#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct LicenseEdit {
    scope: Option<LicenseScope>,
    state: Option<LicenseState>,
    #[serde(default, deserialize_with = "given")]
    #[schema(value_type = Option<String>, format = DateTime)]
    valid_from: Option<Option<Timestamp>>,
    #[serde(default, deserialize_with = "given")]
    #[schema(value_type = Option<String>, format = DateTime)]
    valid_until: Option<Option<Timestamp>>,
    /// Replaces all the limits.
    limits: Option<Limits>,
}

fn given<'de, D: serde::Deserializer<'de>>(field: D) -> Result<Option<Option<Timestamp>>, D::Error> {
    Option::deserialize(field).map(Some)
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct HistoryFilter {
    /// Only the changes at this node.
    node: Option<String>,
}

/// The assignments at this very node.
#[utoipa::path(get, path = "/nodes/{node}/licenses", params(("id" = String, Path), ("node" = String, Path), Paging),
    responses((status = OK, body = Paged<AssignmentView>), (status = "default", body = ErrorBody)))]
async fn list_licenses(
    access: TenantAccess,
    Path((id, node)): Path<(String, String)>,
    Query(paging): Query<Paging>,
) -> Result<Json<Paged<AssignmentView>>, ApiError> {
    let mut tx = access.begin(Right::Read).await?;
    let assignments = store::licensing::at_nodes(&mut tx, &id, std::slice::from_ref(&node)).await?;
    if assignments.is_empty() && !store::workspaces::has_node(&mut tx, &id, &node).await? {
        return Err(UNKNOWN_NODE.into());
    }
    let views = assignments.into_iter().map(|assignment| AssignmentView::new(assignment, access.cause().at));
    Ok(Json(paging.page_of(views, |view| &view.module_code)))
}

/// License a module, or a bundle, at a node.
#[utoipa::path(post, path = "/nodes/{node}/licenses", params(("id" = String, Path), ("node" = String, Path)),
    request_body = NewLicenses,
    responses((status = CREATED, body = Paged<AssignmentView>), (status = "default", body = ErrorBody)))]
async fn assign_licenses(
    State(service): State<Arc<TenancyService>>,
    access: TenantAccess,
    Path((id, node)): Path<(String, String)>,
    Body(body): Body<NewLicenses>,
) -> Result<(StatusCode, Json<Paged<AssignmentView>>), ApiError> {
    let terms = LicenseTerms {
        scope: body.scope.unwrap_or_default(),
        state: body.state.unwrap_or(LicenseState::Active),
        valid_from: body.valid_from,
        valid_until: body.valid_until,
        limits: body.limits.unwrap_or_default(),
    };
    let mut tx = access.begin(Right::Administer).await?;
    let bundle = commands::assign(&mut tx, access.cause(), &id, &node, &body.modules, &terms).await??;
    commit(&service, tx, id).await?;
    let items = bundle.into_iter().map(|assignment| AssignmentView::new(assignment, access.cause().at)).collect();
    Ok((StatusCode::CREATED, Json(Paged { items, next: None })))
}

/// Change the state, scope, dates or limits of an assignment that no resource declares.
#[utoipa::path(patch, path = "/licenses/{license}", params(("id" = String, Path), ("license" = String, Path)),
    request_body = LicenseEdit, responses((status = OK, body = AssignmentView), (status = "default", body = ErrorBody)))]
async fn change_license(
    State(service): State<Arc<TenancyService>>,
    access: TenantAccess,
    Path((id, license)): Path<(String, String)>,
    Body(edit): Body<LicenseEdit>,
) -> Result<Json<AssignmentView>, ApiError> {
    let apply = |terms: LicenseTerms| LicenseTerms {
        scope: edit.scope.unwrap_or(terms.scope),
        state: edit.state.unwrap_or(terms.state),
        valid_from: edit.valid_from.unwrap_or(terms.valid_from),
        valid_until: edit.valid_until.unwrap_or(terms.valid_until),
        limits: edit.limits.unwrap_or(terms.limits),
    };
    let mut tx = access.begin(Right::Administer).await?;
    let assignment = commands::change(&mut tx, access.cause(), &id, &license, apply).await??;
    commit(&service, tx, id).await?;
    Ok(Json(AssignmentView::new(assignment, access.cause().at)))
}

/// Withdraw an assignment that no resource declares, so that the one above decides again. Its history stays.
#[utoipa::path(delete, path = "/licenses/{license}", params(("id" = String, Path), ("license" = String, Path)),
    responses((status = NO_CONTENT), (status = "default", body = ErrorBody)))]
async fn withdraw_license(
    State(service): State<Arc<TenancyService>>,
    access: TenantAccess,
    Path((id, license)): Path<(String, String)>,
) -> Result<StatusCode, ApiError> {
    let mut tx = access.begin(Right::Administer).await?;
    commands::remove(&mut tx, access.cause(), &id, &license).await??;
    commit(&service, tx, id).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Every change to the workspace's assignments, oldest first.
#[utoipa::path(get, path = "/license-history", params(("id" = String, Path), HistoryFilter, Paging),
    responses((status = OK, body = Paged<HistoryEntry>), (status = "default", body = ErrorBody)))]
async fn license_history(
    access: TenantAccess,
    Query(filter): Query<HistoryFilter>,
    Query(paging): Query<Paging>,
) -> Result<Json<Paged<HistoryEntry>>, ApiError> {
    let (mut tx, after) = (access.begin(Right::Read).await?, paging.after_position()?.unwrap_or(0));
    let entries =
        store::licensing::history(&mut tx, access.id(), filter.node.as_deref(), after, paging.fetch()).await?;
    Ok(Json(paging.page(entries, |entry| entry.position.to_string())))
}

/// This replica shows the change at once; the others when they are notified.
async fn commit(service: &TenancyService, tx: Tx, workspace_id: String) -> store::Result<()> {
    tx.commit().await?;
    service.licenses.forget(&Change::Workspace(workspace_id));
    Ok(())
}
