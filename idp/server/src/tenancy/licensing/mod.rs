//! What is licensed where: the modules that are effective at a node, and who holds their seats.

pub mod cache;

use std::sync::Arc;

use keystead_core::clock::Timestamp;
use keystead_core::licensing::{EffectiveModule, LicenseRefusal, Lineage, Module, Resolution};
use keystead_store as store;
use tracing::instrument;

use super::TenancyService;
use crate::base::fault::{Fault, accept_faults};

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
    pub async fn at(service: &TenancyService, workspace_id: &str, node_id: &str) -> Result<Self, LicensingError> {
        let lineage = lineage(service, workspace_id, node_id).await?;
        Ok(Self { lineage, catalogue: service.licenses.catalogue(&service.store).await?, now: service.now() })
    }

    pub fn resolve(&self) -> Resolution<'_> {
        self.lineage.resolve(&self.catalogue, self.now)
    }
}

/// Says of each module that has seats whether the user holds one.
pub async fn mark_seats(
    service: &TenancyService,
    user_id: &str,
    modules: &mut [EffectiveModule<'_>],
) -> store::Result<()> {
    if modules.iter().any(|module| module.limits.seats.is_some()) {
        let held = service.licenses.seats(&service.store, user_id).await?;
        for module in modules.iter_mut().filter(|module| module.limits.seats.is_some()) {
            module.seat_held = Some(held.iter().any(|id| module.assignment_id == Some(id)));
        }
    }
    Ok(())
}

#[instrument(name = "licensing.lineage", level = "trace", skip_all)]
pub async fn lineage(
    service: &TenancyService,
    workspace_id: &str,
    node_id: &str,
) -> Result<Arc<Lineage>, LicensingError> {
    let found = match &service.tenant_service {
        _ if node_id.len() > LONGEST_NODE_ID => None,
        None => service.licenses.lineage(&service.store, workspace_id, node_id).await?,
        Some(outside) => {
            let path = Box::pin(outside.path(workspace_id, node_id)).await?;
            let mut tx = service.store.begin_in(workspace_id).await?;
            let lineage = store::licensing::lineage(&mut tx, workspace_id, &path).await?;
            (!path.is_empty()).then(|| lineage.into())
        }
    };
    Ok(found.ok_or(UNKNOWN_NODE)?)
}
