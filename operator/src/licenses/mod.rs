//! `ModuleLicense`: one assignment for each module of the bundle.

mod apply;
mod plan;

use keystead_core::ids::IdKind;
use keystead_core::licensing::Module;
use keystead_core::ownership::Owner;
use keystead_core::workspaces::Node;
use keystead_crds::{ModuleLicense, ModuleLicenseStatus};
use keystead_store::declared::licenses::{self, AssignmentRow};
use keystead_store::declared::{modules, workspaces};

use crate::driver::{Kind, Plan, Problem, Reconciler, Reference, Subject};

#[derive(Default)]
pub struct Observed {
    /// All that the resource ever declared, and those in force at its node. Those in force come first.
    assignments: Vec<AssignmentRow>,
    workspace_exists: bool,
    node: Option<Node>,
    catalogue: Vec<Module>,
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
        let assignments = licenses::assignments(conn, owner, spec.map(|spec| (&*spec.workspace, spec.node()))).await?;
        let Some(spec) = spec else { return Ok(Observed { assignments, ..Observed::default() }) };
        Ok(Observed {
            assignments,
            workspace_exists: workspaces::find(conn, &spec.workspace).await?.is_some(),
            node: workspaces::node(conn, &spec.workspace, spec.node()).await?,
            catalogue: modules::catalogue(conn).await?,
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
