//! Making, finding and naming workspaces.

use std::sync::Arc;

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use keystead_core::access::Role;
use keystead_core::tenancy::{Refusal, Right};
use keystead_core::workspaces::{Node, Workspace, WorkspaceStatus};
use keystead_store as store;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::api::ApiState;
use crate::base::paging::{Paged, Paging};
use crate::identity::IdentityService;
use crate::tenancy::TenantAccess;
use crate::web::json::caller::{Account, Admin};
use crate::web::json::extract::{Body, Query};
use crate::web::json::{ApiError, ErrorBody};

pub fn routes() -> OpenApiRouter<ApiState> {
    OpenApiRouter::new()
        .routes(routes!(list_workspaces, create_workspace))
        .routes(routes!(admin_list_workspaces, admin_create_workspace))
}

pub fn of_one() -> OpenApiRouter<ApiState> {
    OpenApiRouter::new().routes(routes!(read, rename)).routes(routes!(list_nodes))
}

#[derive(Deserialize, ToSchema)]
#[schema(as = GroupName)]
pub struct TenantName {
    #[schema(min_length = 1, max_length = 120)]
    pub name: String,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Search {
    /// Text that the id or the name must hold.
    #[serde(default)]
    pub q: String,
}

/// A workspace or an agency, as one of the caller's own.
#[derive(Serialize, ToSchema)]
#[schema(as = OwnGroup)]
pub struct OwnTenant {
    pub id: String,
    pub name: String,
    pub role: Role,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct WorkspaceView {
    id: String,
    name: String,
    status: WorkspaceStatus,
    require_mfa: bool,
    /// The resource that declares it, as `Kind/namespace/name`. What that sets is read-only.
    declared_by: Option<String>,
    /// The caller's role; absent for a platform admin.
    #[serde(skip_serializing_if = "Option::is_none")]
    role: Option<Role>,
}

impl WorkspaceView {
    pub fn new(workspace: Workspace, role: Option<Role>) -> Self {
        let Workspace { id, name, status, settings, owner } = workspace;
        let declared_by = owner.map(|owner| owner.to_string());
        Self { id, name, status, require_mfa: settings.require_mfa, declared_by, role }
    }
}

/// The active workspaces that the caller can enter, as a member or through a grant.
#[utoipa::path(get, path = "/workspaces", tag = "workspaces", params(Paging),
    responses((status = OK, body = Paged<OwnTenant>), (status = "default", body = ErrorBody)))]
async fn list_workspaces(caller: Account, Query(paging): Query<Paging>) -> Json<Paged<OwnTenant>> {
    let own = caller.principal.workspaces().cloned().map(|it| OwnTenant { id: it.id, name: it.name, role: it.role });
    Json(paging.page_of(own, |workspace| &workspace.id))
}

/// Make a workspace. The caller becomes its owner.
#[utoipa::path(post, path = "/workspaces", tag = "workspaces", request_body = TenantName,
    responses((status = CREATED, body = WorkspaceView), (status = "default", body = ErrorBody)))]
async fn create_workspace(
    State(service): State<Arc<IdentityService>>,
    caller: Account,
    Body(body): Body<TenantName>,
) -> Result<(StatusCode, Json<WorkspaceView>), ApiError> {
    caller.principal.require_unconfined()?;
    let mut tx = service.store.begin().await?;
    let workspace = store::workspaces::create(&mut tx, &caller.cause(), &body.name, caller.user_id()).await??;
    tx.commit().await?;
    Ok((StatusCode::CREATED, Json(WorkspaceView::new(workspace, Some(Role::Owner)))))
}

/// Every workspace, whatever its status.
#[utoipa::path(get, path = "/admin/workspaces", tag = "admin", params(Search, Paging),
    responses((status = OK, body = Paged<WorkspaceView>), (status = "default", body = ErrorBody)))]
async fn admin_list_workspaces(
    State(service): State<Arc<IdentityService>>,
    _: Admin,
    Query(search): Query<Search>,
    Query(paging): Query<Paging>,
) -> Result<Json<Paged<WorkspaceView>>, ApiError> {
    let found =
        store::workspaces::list(&mut *service.store.conn().await?, &search.q, paging.after(), paging.fetch()).await?;
    let views = found.into_iter().map(|workspace| WorkspaceView::new(workspace, None)).collect();
    Ok(Json(paging.page(views, |view: &WorkspaceView| view.id.clone())))
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct NewWorkspace {
    #[schema(min_length = 1, max_length = 120)]
    name: String,
    /// The user who becomes its owner.
    owner_id: String,
}

/// Make a workspace for someone.
#[utoipa::path(post, path = "/admin/workspaces", tag = "admin", request_body = NewWorkspace,
    responses((status = CREATED, body = WorkspaceView), (status = "default", body = ErrorBody)))]
async fn admin_create_workspace(
    State(service): State<Arc<IdentityService>>,
    caller: Admin,
    Body(body): Body<NewWorkspace>,
) -> Result<(StatusCode, Json<WorkspaceView>), ApiError> {
    let mut tx = service.store.begin().await?;
    let workspace = store::workspaces::create(&mut tx, &caller.cause(), &body.name, &body.owner_id).await??;
    tx.commit().await?;
    Ok((StatusCode::CREATED, Json(WorkspaceView::new(workspace, None))))
}

/// One workspace.
#[utoipa::path(get, path = "/", params(("id" = String, Path)),
    responses((status = OK, body = WorkspaceView), (status = "default", body = ErrorBody)))]
async fn read(access: TenantAccess) -> Result<Json<WorkspaceView>, ApiError> {
    let workspace = store::workspaces::find(&mut *access.begin(Right::Read).await?, access.id()).await?;
    Ok(view(&access, workspace.ok_or(Refusal::NotFound("workspace"))?))
}

/// Rename a workspace that no resource declares.
#[utoipa::path(patch, path = "/", params(("id" = String, Path)), request_body = TenantName,
    responses((status = OK, body = WorkspaceView), (status = "default", body = ErrorBody)))]
async fn rename(access: TenantAccess, Body(body): Body<TenantName>) -> Result<Json<WorkspaceView>, ApiError> {
    let mut tx = access.begin(Right::Administer).await?;
    let workspace = store::workspaces::rename(&mut tx, access.cause(), access.id(), &body.name).await??;
    tx.commit().await?;
    Ok(view(&access, workspace))
}

/// The workspace's nodes.
#[utoipa::path(get, path = "/nodes", params(("id" = String, Path), Paging),
    responses((status = OK, body = Paged<Node>), (status = "default", body = ErrorBody)))]
async fn list_nodes(access: TenantAccess, Query(paging): Query<Paging>) -> Result<Json<Paged<Node>>, ApiError> {
    let mut tx = access.begin(Right::Read).await?;
    let nodes = store::workspaces::nodes(&mut tx, access.id(), paging.after(), paging.fetch()).await?;
    Ok(Json(paging.page(nodes, |node| node.id.clone())))
}

fn view(access: &TenantAccess, workspace: Workspace) -> Json<WorkspaceView> {
    Json(WorkspaceView::new(workspace, (!access.is_platform_admin()).then_some(access.role())))
}
