//! `ModuleLicense`: one assignment for each module of the bundle.

mod apply;
mod plan;

pub(crate) use plan::assignment;

use keystead_core::ids::IdKind;
use keystead_core::licensing::{Assignment, Meter, Module};
use keystead_core::ownership::Owner;
use keystead_core::workspaces::Node;
use keystead_crds::{ModuleLicense, ModuleLicenseStatus};
use keystead_store::declared::workspaces::node;
use keystead_store::licensing::{self, AssignmentRow};
use keystead_store::workspaces;

use crate::driver::{Kind, Plan, Problem, Reconciler, Reference, Subject};

#[derive(Default)]
pub struct Observed {
    /// All that the resource ever declared, and those in force at its node. Those in force come first.
    assignments: Vec<AssignmentRow>,
    workspace_exists: bool,
    node: Option<Node>,
    catalogue: Vec<Module>,
    /// From the root to the node.
    path: Vec<String>,
    along_path: Vec<Assignment>,
    meters: Vec<Meter>,
    /// One for each module of the bundle, should it need a new assignment.
    fresh_ids: Vec<String>,
}

impl Kind for ModuleLicense {
    type Observed = Observed;
    type Action = apply::Action;
    type Status = ModuleLicenseStatus;

    fn references(&self) -> Vec<Reference> {
        let modules = self.spec.modules.iter().map(|code| Reference::Named("Module", code.clone()));
        modules.chain([Reference::Named("Workspace", self.spec.workspace.clone())]).collect()
    }

    async fn observe(reconciler: &Reconciler, owner: &Owner, resource: Option<&Self>) -> anyhow::Result<Observed> {
        let (conn, spec) = (&mut *reconciler.store.conn().await?, resource.map(|resource| &resource.spec));
        let assignments = licensing::of_resource(conn, owner, spec.map(|spec| (&*spec.workspace, spec.node()))).await?;
        let Some(spec) = spec else { return Ok(Observed { assignments, ..Observed::default() }) };
        let path = workspaces::path(conn, &spec.workspace, spec.node()).await?;
        Ok(Observed {
            assignments,
            workspace_exists: workspaces::find(conn, &spec.workspace).await?.is_some(),
            node: node(conn, &spec.workspace, spec.node()).await?,
            catalogue: licensing::catalogue(conn).await?,
            along_path: licensing::at_nodes(conn, &spec.workspace, &path).await?,
            path,
            meters: licensing::limits::meters_of_resource(conn, owner).await?,
            fresh_ids: spec.modules.iter().map(|_| IdKind::Assignment.generate()).collect(),
        })
    }

    fn plan(&self, observed: &Observed, subject: &Subject) -> Result<Plan<Self>, Problem> {
        plan::plan(self, observed, subject)
    }

    fn release(_last: Option<&Self>, observed: &Observed, subject: &Subject) -> Plan<Self> {
        plan::release(observed, subject)
    }

    async fn apply(reconciler: &Reconciler, owner: &Owner, action: Self::Action) -> anyhow::Result<()> {
        apply::apply(reconciler, owner, action).await
    }
}
