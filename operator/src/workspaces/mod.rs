//! `Workspace`: a tenant, with its domains, its node tree and its declared members.

mod apply;
mod plan;

use std::collections::{BTreeMap, BTreeSet};

use keystead_core::ownership::Owner;
use keystead_core::workspaces::{self as core, MemberRole, Node};
use keystead_crds::{Workspace, WorkspaceRole, WorkspaceStatus};
use keystead_store::declared::{self, workspaces};
use keystead_store::workspaces::lifecycle;

use crate::driver::{Kind, Plan, Problem, Reason, Reconciler, Reference, Subject};

#[derive(Default)]
pub struct Observed {
    row: Option<core::Workspace>,
    kept: bool,
    /// Suspended by an admin or an event, which the resource does not undo.
    on_hold: bool,
    domains: BTreeSet<String>,
    /// Wanted domains that another workspace holds, with its id.
    taken_domains: BTreeMap<String, String>,
    nodes: Vec<Node>,
    members: BTreeMap<String, Option<MemberRole>>,
}

/// Whether the subject's namespace may declare its kind for the workspace `id`, given what was `found` under that id.
pub fn admits(found: Option<&core::Workspace>, id: &str, subject: &Subject) -> Result<(), Problem> {
    let workspace = found.ok_or_else(|| Problem::waiting_for(format_args!("Workspace {id}")))?;
    let namespace = &subject.owner.namespace;
    let is_client = subject.owner.kind == "OAuthClient";
    let has_clients = workspace.settings.client_namespaces.contains(namespace);
    if subject.is_platform() || workspace.settings.namespaces.contains(namespace) || (is_client && has_clients) {
        return Ok(());
    }
    let (cause, fields) = unlisted(id, namespace, is_client, has_clients);
    let message = format!("{cause}: have it added to {fields} there");
    Err(Problem::Wait(Reason::WrongNamespace, message))
}

/// Why a namespace may not declare a client or a provider for the workspace `id`, and the fields that would let it.
pub fn unlisted(id: &str, namespace: &str, is_client: bool, has_clients: bool) -> (String, &'static str) {
    let cause = match has_clients {
        true => format!("Workspace {id} lets the namespace {namespace} declare only clients"),
        false => format!("Workspace {id} does not list the namespace {namespace}"),
    };
    (cause, if is_client { "spec.clientNamespaces or spec.namespaces" } else { "spec.namespaces" })
}

pub fn member_role(role: WorkspaceRole) -> MemberRole {
    match role {
        WorkspaceRole::Owner => MemberRole::Owner,
        WorkspaceRole::Admin => MemberRole::Admin,
        WorkspaceRole::Member => MemberRole::Member,
    }
}

impl Kind for Workspace {
    type Observed = Observed;
    type Action = apply::Action;
    type Status = WorkspaceStatus;

    fn references(&self) -> Vec<Reference> {
        Vec::new()
    }

    fn check(&self, _owner: &Owner, _settings: &crate::Settings) -> Result<(), Problem> {
        plan::members(self).map(drop)
    }

    async fn observe(reconciler: &Reconciler, owner: &Owner, resource: Option<&Self>) -> anyhow::Result<Observed> {
        let (conn, id) = (&mut *reconciler.store.conn().await?, &owner.name);
        let (row, kept) = (workspaces::find(conn, id).await?, declared::is_kept(conn, owner).await?);
        let Some(resource) = resource else { return Ok(Observed { row, kept, ..Observed::default() }) };
        Ok(Observed {
            row,
            kept,
            on_hold: lifecycle::is_on_hold(conn, id).await?,
            domains: workspaces::domains(conn, id).await?,
            taken_domains: workspaces::taken_domains(conn, id, &resource.spec.domains).await?,
            nodes: workspaces::nodes(conn, id).await?,
            members: workspaces::members(conn, id).await?,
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
