//! Who may ask about a node's licences: someone in its workspace, or another client.

use axum::extract::FromRequestParts;
use axum::http::request::Parts;
use keystead_core::access::Role;
use keystead_core::events::Cause;
use keystead_core::scopes;
use keystead_core::tenancy::{Refusal, Right, Tenant};
use keystead_core::workspaces::WorkspaceStatus;
use keystead_store as store;
use serde::Deserialize;

use crate::api::ApiState;
use crate::api::access::internal::Internal;
use crate::web::json::ApiError;
use crate::web::json::caller::Caller;
use crate::web::json::extract::Path;

/// The caller, at the node that the path names as `{id}` and `{node}`.
pub struct Licensee {
    pub workspace_id: String,
    pub node_id: String,
    /// The user's id and role; unset for a client.
    user: Option<(String, Role)>,
    pub cause: Cause,
}

#[derive(Deserialize)]
struct NodePath {
    id: String,
    node: String,
}

impl Licensee {
    pub fn user_id(&self) -> Option<&str> {
        self.user.as_ref().map(|(id, _)| id.as_str())
    }

    pub fn require(&self, right: Right) -> Result<(), Refusal> {
        if self.user.as_ref().is_none_or(|(_, role)| role.allows(right)) { Ok(()) } else { Err(Refusal::RoleTooLow) }
    }
}

impl FromRequestParts<ApiState> for Licensee {
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, state: &ApiState) -> Result<Self, ApiError> {
        let caller = Caller::from_request_parts(parts, state).await?;
        let Path(NodePath { id, node }) = Path::from_request_parts(parts, state).await?;
        let (user, cause) = if caller.principal.is_some() {
            let caller = caller.signed_in()?;
            caller.require_scope(scopes::ACCOUNT)?;
            let role = caller.principal.authorize(Tenant::Workspace(&id), Right::Read)?.role;
            (Some((caller.user_id().to_owned(), role)), caller.cause())
        } else {
            let client = Internal::new(&state.tenancy, caller)?;
            let workspace = store::workspaces::find(&mut *state.base.store.conn().await?, &id).await?;
            let workspace = workspace.filter(|_| client.reaches(&id)).ok_or(Refusal::NotFound("workspace"))?;
            if workspace.status != WorkspaceStatus::Active {
                let message = format!("the workspace is {}, so nothing is licensed in it", workspace.status);
                return Err(ApiError::forbidden("WORKSPACE_CLOSED", message));
            }
            (None, client.cause)
        };
        Ok(Self { workspace_id: id, node_id: node, user, cause })
    }
}
