//! What is licensed where: the modules that are effective at a node, and who holds their seats.

pub mod api;
pub mod cache;

use std::sync::Arc;

use keystead_core::clock::Timestamp;
use keystead_core::licensing::{EffectiveModule, LicenseRefusal, Lineage, Module, Resolution};
use keystead_store as store;

use crate::App;
use crate::fault::{Fault, accept_faults};

pub const UNKNOWN_NODE: LicenseRefusal = LicenseRefusal::NotFound("node");
/// No stored id is longer, and the cache should hold none that is.
const LONGEST_NODE_ID: usize = 512;

#[derive(Debug)]
pub enum LicensingError {
    Refused(LicenseRefusal),
    Fault(Fault),
}

impl From<LicenseRefusal> for LicensingError {
    fn from(refusal: LicenseRefusal) -> Self {
        Self::Refused(refusal)
    }
}

impl From<Fault> for LicensingError {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}
accept_faults!(LicensingError);

/// What decides the modules of one node at one moment.
pub struct Licenses {
    lineage: Arc<Lineage>,
    catalogue: Arc<Vec<Module>>,
    now: Timestamp,
}

impl Licenses {
    pub async fn at(app: &App, workspace_id: &str, node_id: &str) -> Result<Self, LicensingError> {
        let lineage = lineage(app, workspace_id, node_id).await?;
        Ok(Self { lineage, catalogue: app.licenses.catalogue(&app.store).await?, now: app.now() })
    }

    pub fn resolve(&self) -> Resolution<'_> {
        self.lineage.resolve(&self.catalogue, self.now)
    }
}

/// Says of each module that has seats whether the user holds one.
pub async fn mark_seats(app: &App, user_id: &str, modules: &mut [EffectiveModule<'_>]) -> store::Result<()> {
    if modules.iter().any(|module| module.limits.seats.is_some()) {
        let held = app.licenses.seats(&app.store, user_id).await?;
        for module in modules.iter_mut().filter(|module| module.limits.seats.is_some()) {
            module.seat_held = Some(held.iter().any(|id| module.assignment_id == Some(id)));
        }
    }
    Ok(())
}

pub async fn lineage(app: &App, workspace_id: &str, node_id: &str) -> Result<Arc<Lineage>, LicensingError> {
    let found = match &app.tenant_service {
        _ if node_id.len() > LONGEST_NODE_ID => None,
        None => app.licenses.lineage(&app.store, workspace_id, node_id).await?,
        Some(service) => {
            let path = Box::pin(service.path(workspace_id, node_id)).await?;
            let mut tx = app.store.begin_in(workspace_id).await?;
            let lineage = store::licensing::lineage(&mut tx, workspace_id, &path).await?;
            (!path.is_empty()).then(|| lineage.into())
        }
    };
    Ok(found.ok_or(UNKNOWN_NODE)?)
}
