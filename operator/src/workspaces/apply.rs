use std::collections::BTreeSet;

use keystead_core::events::Cause;
use keystead_core::events::workspaces::{MemberChanged, WorkspaceCreated, WorkspaceUpdated};
use keystead_core::ownership::Owner;
use keystead_core::workspaces::{MemberRole, Node, Workspace, WorkspaceStatus as Status};
use keystead_store::declared::{self, workspaces};
use keystead_store::workspaces::lifecycle;
use keystead_store::{events, sources};
use serde_json::json;

use crate::driver::{Effect, Reconciler, Step, describe_change};

const MOST_NAMES_SHOWN: usize = 20;

/// Everything about a workspace changes in one transaction.
pub struct Action {
    pub stored: Option<Workspace>,
    pub row: Workspace,
    pub kept: bool,
    pub domains: Option<BTreeSet<String>>,
    pub put_nodes: Vec<Node>,
    pub removed_nodes: Vec<String>,
    /// By email. No role removes the member.
    pub members: Vec<(String, Option<MemberRole>)>,
    /// The namespaces that may no longer declare providers.
    pub taken_back: Vec<String>,
    /// Nobody may act as an owner through a namespace's provider any more.
    pub lowers_max_role: bool,
}

impl Action {
    /// Writes `row`, and leaves the domains, nodes and members as they are.
    pub fn unchanged(stored: Option<&Workspace>, row: Workspace) -> Self {
        Self {
            stored: stored.cloned(),
            row,
            kept: false,
            domains: None,
            put_nodes: Vec::new(),
            removed_nodes: Vec::new(),
            members: Vec::new(),
            taken_back: Vec::new(),
            lowers_max_role: false,
        }
    }

    pub fn changes_anything(&self) -> bool {
        self.stored.as_ref().is_none_or(|stored| stored.status != self.row.status || self.changes_content(stored))
    }

    fn changes_content(&self, stored: &Workspace) -> bool {
        Workspace { status: self.row.status, ..stored.clone() } != self.row
            || self.domains.is_some()
            || self.changes_nodes()
            || !self.members.is_empty()
    }

    fn changes_nodes(&self) -> bool {
        !self.put_nodes.is_empty() || !self.removed_nodes.is_empty()
    }
}

impl Step for Action {
    fn describe(&self) -> Option<String> {
        let outline = |row: &Workspace| json!({"name": row.name, "status": row.status, "settings": row.settings});
        let what = format!("workspace {}", self.row.id);
        let row = describe_change(&what, self.stored.as_ref().map(outline).as_ref(), &outline(&self.row));
        let domains = self
            .domains
            .as_ref()
            .map(|domains| list("domains", domains.iter().cloned()).unwrap_or("domains: none".into()));
        let parts = [
            Some(row.unwrap_or(format!("update {what}"))),
            list("revoke the providers of the namespaces", self.taken_back.iter().cloned()),
            domains,
            list("set nodes", self.put_nodes.iter().map(|node| node.id.clone())),
            list("remove nodes", self.removed_nodes.iter().cloned()),
            list(
                "set members",
                self.members.iter().filter_map(|(email, role)| Some(format!("{email} ({})", (*role)?))),
            ),
            list(
                "remove members",
                self.members.iter().filter(|(_, role)| role.is_none()).map(|(email, _)| email.clone()),
            ),
        ];
        Some(parts.into_iter().flatten().collect::<Vec<_>>().join("; "))
    }

    fn effect(&self) -> Effect {
        Effect::of_write(self.stored.is_none())
    }
}

fn list(label: &str, mut names: impl Iterator<Item = String>) -> Option<String> {
    let shown = names.by_ref().take(MOST_NAMES_SHOWN).reduce(|names, name| format!("{names}, {name}"))?;
    Some(match names.count() {
        0 => format!("{label}: {shown}"),
        more => format!("{label}: {shown} and {more} more"),
    })
}

pub async fn apply(reconciler: &Reconciler, owner: &Owner, action: Action) -> anyhow::Result<()> {
    let (mut tx, cause) = (reconciler.store.begin().await?, Cause::new(owner, reconciler.clock.now()));
    let (id, workspace_id) = (&action.row.id, || action.row.id.clone());
    workspaces::put(&mut tx, &action.row, cause.at).await?;
    let is_terminated = workspaces::find(&mut tx, id).await?.is_some_and(|row| row.status == Status::Terminated);
    anyhow::ensure!(action.kept || !is_terminated, "the workspace was terminated meanwhile");
    match &action.stored {
        None => events::record(&mut tx, &cause, &WorkspaceCreated { workspace_id: workspace_id() }).await?,
        Some(stored) if action.changes_content(stored) => {
            events::record(&mut tx, &cause, &WorkspaceUpdated { workspace_id: workspace_id() }).await?;
        }
        Some(_) => {}
    }
    // Here rather than in each provider's own pass: its resource may be gone, and its cap goes with the listing.
    for provider_id in declared::providers::of_namespaces(&mut tx, id, &action.taken_back).await? {
        declared::providers::take_back(&mut tx, &cause, &provider_id).await?;
    }
    if action.lowers_max_role {
        sources::revoke_scim_accounts(&mut tx, &cause, id, &action.row.settings.namespaces).await?;
    }
    if let Some(domains) = &action.domains {
        workspaces::set_domains(&mut tx, id, &Vec::from_iter(domains.iter().cloned())).await?;
    }
    if action.changes_nodes() {
        workspaces::change_nodes(&mut tx, id, &action.put_nodes, &action.removed_nodes).await?;
    }
    for (email, role) in &action.members {
        let user_id = match role {
            Some(role) => workspaces::put_member(&mut tx, id, email, *role, cause.at).await?,
            None => workspaces::remove_member(&mut tx, id, email).await?,
        };
        if let Some(user_id) = user_id {
            events::record(&mut tx, &cause, &MemberChanged { workspace_id: workspace_id(), user_id, role: *role })
                .await?;
        }
    }
    if action.kept {
        declared::keep(&mut tx, owner).await?;
    } else {
        declared::forget(&mut tx, owner).await?;
    }
    lifecycle::settle(&mut tx, &cause, id).await??;
    Ok(tx.commit().await?)
}
