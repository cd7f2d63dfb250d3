//! What is licensed where: resolution, seats and usage, and the platform admins' commands.

mod assignments;
pub mod cache;
mod catalogue;
mod effective;
mod licensee;
mod limits;

use std::sync::Arc;

use keystead_core::access::MembershipKind;
use keystead_core::licensing::{EffectiveModule, LicenseRefusal, Lineage, Resolution};
use keystead_store as store;
use utoipa_axum::router::OpenApiRouter;

use crate::App;
use crate::api::ApiError;
use crate::tenancy::mandate::Door;

const UNKNOWN_NODE: LicenseRefusal = LicenseRefusal::NotFound("node");
/// No stored id is longer, and the cache should hold none that is.
const LONGEST_NODE_ID: usize = 512;

pub fn routes() -> OpenApiRouter<App> {
    catalogue::routes()
        .merge(effective::routes())
        .merge(limits::routes())
        .merge(Door::Admin(MembershipKind::Workspace).leading_to(assignments::routes()))
}

/// Every module of the catalogue, as it stands at a node now.
pub async fn resolve(app: &App, workspace_id: &str, node_id: &str) -> Result<Resolution, ApiError> {
    let lineage = lineage(app, workspace_id, node_id).await?;
    let catalogue = app.licenses.catalogue(&app.store).await?;
    Ok(Option::as_ref(&lineage).ok_or(UNKNOWN_NODE)?.resolve(&catalogue, app.now()))
}

/// Says of each module that has seats whether the user holds one.
pub async fn mark_seats(app: &App, user_id: &str, modules: &mut [EffectiveModule]) -> store::Result<()> {
    let seated: Vec<_> = modules.iter_mut().filter(|module| module.limits.seats.is_some()).collect();
    if !seated.is_empty() {
        let held = app.licenses.seats(&app.store, user_id).await?;
        for module in seated {
            module.seat_held = Some(module.assignment_id.as_ref().is_some_and(|id| held.contains(id)));
        }
    }
    Ok(())
}

async fn lineage(app: &App, workspace_id: &str, node_id: &str) -> Result<Arc<Option<Lineage>>, ApiError> {
    if node_id.len() > LONGEST_NODE_ID {
        return Ok(Arc::new(None));
    }
    let Some(service) = &app.tenant_service else {
        return Ok(app.licenses.lineage(&app.store, workspace_id, node_id).await?);
    };
    let path = service.path(workspace_id, node_id).await?;
    let lineage = store::licensing::lineage(&mut *app.store.begin_in(workspace_id).await?, workspace_id, &path).await?;
    Ok(Arc::new((!path.is_empty()).then_some(lineage)))
}

impl From<LicenseRefusal> for ApiError {
    fn from(refusal: LicenseRefusal) -> Self {
        let message = refusal.to_string();
        let code = match refusal {
            LicenseRefusal::NotFound(_) => return Self::not_found(message),
            LicenseRefusal::InvalidField(field, _) => return Self::invalid_field(field, message),
            LicenseRefusal::UnknownModule(_) => return Self::invalid_field("modules", message),
            LicenseRefusal::WrongNodeType { .. } => "NODE_TYPE_NOT_ALLOWED",
            LicenseRefusal::MissingDependency { .. } => "DEPENDENCY_NOT_LICENSED",
            LicenseRefusal::AlwaysOn(_) => "ALWAYS_ON",
            LicenseRefusal::Terminated(_) => "TERMINATED",
            LicenseRefusal::AlreadyAssigned(_) => "ALREADY_ASSIGNED",
            LicenseRefusal::Declared(_) => "DECLARED",
            LicenseRefusal::NotEffective(_) => "NOT_EFFECTIVE",
            LicenseRefusal::NoSeats(_) => "NO_SEATS",
            LicenseRefusal::SeatsTaken(_) => "SEATS_TAKEN",
            LicenseRefusal::KeyReused => "IDEMPOTENCY_KEY_REUSED",
        };
        Self::conflict(code, message)
    }
}
