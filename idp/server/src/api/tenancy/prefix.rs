//! The paths that name a workspace or an agency as `{id}`, and the caller's access to it.

use axum::Extension;
use axum::extract::FromRequestParts;
use axum::http::request::Parts;
use keystead_core::access::MembershipKind;
use keystead_core::tenancy::{Right, Tenant};
use serde::Deserialize;
use utoipa_axum::router::OpenApiRouter;

use crate::api::ApiState;
use crate::tenancy::TenantAccess;
use crate::web::json::ApiError;
use crate::web::json::caller::{Account, Admin, SignedIn};
use crate::web::json::extract::Path;

/// Members and platform admins reach the same handlers, under different paths.
#[derive(Clone, Copy)]
pub enum TenantPrefix {
    Member(MembershipKind),
    Admin(MembershipKind),
}

impl TenantPrefix {
    /// Serves `routes`, whose handlers take a [`TenantAccess`], under this prefix.
    pub fn nest(self, mut routes: OpenApiRouter<ApiState>) -> OpenApiRouter<ApiState> {
        let (path, tag, name) = match self {
            Self::Member(MembershipKind::Workspace) => ("/workspaces/{id}", "workspaces", "workspace"),
            Self::Member(MembershipKind::Agency) => ("/agencies/{id}", "agencies", "agency"),
            Self::Admin(MembershipKind::Workspace) => ("/admin/workspaces/{id}", "admin", "admin_workspace"),
            Self::Admin(MembershipKind::Agency) => ("/admin/agencies/{id}", "admin", "admin_agency"),
        };
        for item in routes.get_openapi_mut().paths.paths.values_mut() {
            let operations = [&mut item.get, &mut item.post, &mut item.put, &mut item.patch, &mut item.delete];
            for operation in operations.into_iter().flatten() {
                operation.operation_id = operation.operation_id.take().map(|id| format!("{name}_{id}"));
                operation.tags = Some(vec![tag.into()]);
            }
        }
        OpenApiRouter::new().nest(path, routes.route_layer(Extension(self)))
    }
}

#[derive(Deserialize)]
struct TenantPath {
    id: String,
}

/// Extracted before the body is read, so a stranger learns nothing from a validation error.
pub struct TenantCaller {
    pub access: TenantAccess,
    pub caller: SignedIn,
}

impl FromRequestParts<ApiState> for TenantCaller {
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, state: &ApiState) -> Result<Self, ApiError> {
        let prefix = parts.extensions.get::<TenantPrefix>().copied();
        let prefix = prefix.ok_or_else(|| anyhow::anyhow!("the route is under no tenant's path"))?;
        let caller = match prefix {
            TenantPrefix::Member(_) => Account::from_request_parts(parts, state).await?.0,
            TenantPrefix::Admin(_) => Admin::from_request_parts(parts, state).await?.0,
        };
        let Path(TenantPath { id }) = Path::from_request_parts(parts, state).await?;
        let principal = &caller.principal;
        let access = match prefix {
            TenantPrefix::Member(kind) => {
                TenantAccess::of_member(&state.base, principal, Tenant::new(kind, &id), Right::Read, caller.cause())?
            }
            TenantPrefix::Admin(kind) => {
                TenantAccess::of_platform_admin(&state.base, principal, Tenant::new(kind, &id), caller.cause()).await?
            }
        };
        Ok(Self { access, caller })
    }
}

impl FromRequestParts<ApiState> for TenantAccess {
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, state: &ApiState) -> Result<Self, ApiError> {
        Ok(TenantCaller::from_request_parts(parts, state).await?.access)
    }
}
