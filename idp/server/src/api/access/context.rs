//! `GET /me/access-context`.

use std::sync::Arc;

use axum::extract::{Request, State};
use axum::response::Response;
use keystead_core::access::{ContextError, Principal, Role};
use keystead_core::licensing::EffectiveModule;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::api::ApiState;
use crate::base::fault::Fault;
use crate::tenancy::TenancyService;
use crate::tenancy::licensing::{self, Licenses};
use crate::tenancy::roles::{Belonging, ScopedRole};
use crate::tenancy::tenant_service::TenantService;
use crate::web::Tagged;
use crate::web::json::caller::SignedIn;
use crate::web::json::extract::Query;
use crate::web::json::{ApiError, ErrorBody};

const PLATFORM: &str = "platform";
const USUAL_BYTES: usize = 2048;

pub fn routes() -> OpenApiRouter<ApiState> {
    OpenApiRouter::new().routes(routes!(access_context))
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct AccessContext<'a> {
    user_id: &'a str,
    workspace_id: Option<&'a str>,
    node_id: Option<&'a str>,
    roles: Vec<ScopedRole>,
    memberships: Vec<Belonging>,
    effective_modules: Vec<EffectiveModule<'a>>,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct NodeChoice {
    /// Any node of the token's workspace; by default the token's node, else the root.
    node: Option<String>,
}

/// The user's roles and memberships, and the modules that are effective at a node of the token's workspace.
#[utoipa::path(get, path = "/me/access-context", tag = "sessions", params(NodeChoice),
    responses((status = OK, body = AccessContext, headers(("ETag" = String))), (status = NOT_MODIFIED),
        (status = "default", body = ErrorBody)))]
async fn access_context(
    State(service): State<Arc<TenancyService>>,
    caller: SignedIn,
    Query(choice): Query<NodeChoice>,
    request: Request,
) -> Result<Response, ApiError> {
    let SignedIn { claims, principal, .. } = &caller;
    let node = choice.node.filter(|node| !node.is_empty());
    let place = match claims.tid.as_deref() {
        Some(id) => Some((id, node.as_deref().or(claims.context_node_id.as_deref()).unwrap_or(id))),
        None if node.is_some() => return Err(ContextError::NodeWithoutWorkspace.into()),
        None => None,
    };
    let licenses = match place {
        Some((workspace_id, node_id)) => Some(Licenses::at(&service, workspace_id, node_id).await?),
        None => None,
    };
    let mut effective_modules: Vec<_> = licenses.iter().flat_map(|it| it.resolve().into_values().flatten()).collect();
    licensing::mark_seats(&service, caller.user_id(), &mut effective_modules).await?;
    let (roles, memberships) = match &service.tenant_service {
        Some(outside) => Box::pin(ask(outside, principal, place)).await?,
        None => (own_roles(&caller), principal.memberships().map(Belonging::from).collect()),
    };
    let platform_role = ScopedRole { scope: PLATFORM.into(), role: principal.platform_role().to_string() };
    let context = AccessContext {
        user_id: caller.user_id(),
        workspace_id: place.map(|(workspace_id, _)| workspace_id),
        node_id: place.map(|(_, node_id)| node_id),
        roles: [platform_role].into_iter().chain(roles).collect(),
        memberships,
        effective_modules,
    };
    let mut body = Vec::with_capacity(USUAL_BYTES);
    serde_json::to_writer(&mut body, &context).map_err(Fault::from)?;
    Ok(Tagged::json(body.into(), "private, no-cache").respond(request.headers()))
}

fn own_roles(SignedIn { claims, principal, .. }: &SignedIn) -> Vec<ScopedRole> {
    let workspace = claims.tid.as_deref().and_then(|id| Some(("workspace", principal.workspace(id)?)));
    let agency = claims.agency_id.as_deref().and_then(|id| Some(("agency", principal.agency(id)?)));
    Vec::from_iter(
        workspace.or(agency).map(|(scope, it)| ScopedRole { scope: scope.into(), role: it.role.to_string() }),
    )
}

/// The service cannot make a platform admin, lead a confined session out of its workspace, or lift the cap on its role.
async fn ask(
    service: &TenantService,
    principal: &Principal,
    place: Option<(&str, &str)>,
) -> Result<(Vec<ScopedRole>, Vec<Belonging>), ApiError> {
    let user_id = &principal.user.id;
    let (mut roles, mut memberships) = tokio::try_join!(service.roles(user_id, place), service.memberships(user_id))?;
    roles.retain(|role| role.scope != PLATFORM);
    memberships.retain(|it| principal.session.confined_to.as_ref().is_none_or(|id| it.is_in_workspace(id)));
    if place.is_some_and(|(id, _)| !memberships.iter().any(|it| it.is_in_workspace(id))) {
        return Err(ContextError::NoWorkspaceAccess.into());
    }
    let capped_roles = roles.iter_mut().filter(|_| place.is_some_and(|(id, _)| !principal.may_act_as_owner(id)));
    let capped_memberships = memberships.iter_mut().filter(|it| !principal.may_act_as_owner(&it.id));
    for role in capped_roles.map(|it| &mut it.role).chain(capped_memberships.map(|it| &mut it.role)) {
        if role.eq_ignore_ascii_case(&Role::Owner.to_string()) {
            *role = Role::Admin.to_string();
        }
    }
    Ok((roles, memberships))
}
