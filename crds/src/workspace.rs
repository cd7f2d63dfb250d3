use std::collections::{HashMap, HashSet};

use kube::{CustomResource, ResourceExt};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Declared, Duration, Problem, Readiness, Requirement, Rule, validation::Format};

/// The tenant's settings and node tree.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema, CustomResource)]
#[kube(group = "keystead.dev", version = "v1alpha1", kind = "Workspace", namespaced, category = "keystead")]
#[kube(status = "WorkspaceStatus", shortname = "wsp", derive = "PartialEq")]
#[kube(doc = "A tenant. Its name is its id, and its root node's. Honoured in the platform namespace.")]
#[kube(printcolumn = r#"{"name": "Display name", "type": "string", "jsonPath": ".spec.displayName"}"#)]
#[kube(printcolumn = r#"{"name": "Nodes", "type": "integer", "jsonPath": ".status.nodes"}"#)]
#[serde(rename_all = "camelCase", default)]
pub struct WorkspaceSpec {
    /// The name that people see. Defaults to the id.
    #[schemars(transform = Format::DisplayName)]
    pub display_name: Option<String>,
    /// The email domains that the workspace's providers may claim.
    #[schemars(length(max = 256), transform = Format::Domain)]
    pub domains: Vec<String>,
    /// The namespaces that may declare providers and clients for the workspace. Taking one out ends the sessions and
    /// keys that came through its providers.
    #[schemars(length(max = 256), transform = Format::Namespace)]
    pub namespaces: Vec<String>,
    /// The namespaces that may declare clients for the workspace, but no providers.
    #[schemars(length(max = 256), transform = Format::Namespace)]
    pub client_namespaces: Vec<String>,
    /// The highest role that anyone has through a provider from outside the platform namespace. Defaults to `admin`.
    pub namespace_max_role: Option<NamespaceMaxRole>,
    /// People who belong to the workspace. One without an account gets the role once the address is verified.
    #[schemars(length(max = 10_000))]
    pub members: Vec<WorkspaceMember>,
    /// The nodes below the root, in any order.
    #[schemars(length(max = 200_000))]
    pub nodes: Vec<WorkspaceNode>,
    /// Limits on sessions in this workspace, in place of the platform's.
    pub sessions: SessionLimits,
    /// Whether members need a second factor. Defaults to `Optional`.
    pub mfa: Option<Requirement>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct WorkspaceMember {
    /// The member's email address.
    #[schemars(transform = Format::Email)]
    pub email: String,
    /// The member's role. Defaults to `member`.
    pub role: Option<WorkspaceRole>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum WorkspaceRole {
    Owner,
    Admin,
    Member,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum NamespaceMaxRole {
    Owner,
    Admin,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct WorkspaceNode {
    /// The node's id, unique in the workspace.
    #[schemars(transform = Format::NodeId)]
    pub id: String,
    /// What the node is, such as `facility`. A Module can restrict itself to some types.
    #[serde(rename = "type")]
    #[schemars(transform = Format::Id)]
    pub type_: String,
    /// The id of the node above. Defaults to the root.
    #[schemars(transform = Format::NodeId)]
    pub parent: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub struct SessionLimits {
    /// How long a session lasts without use. Defaults to the platform's limit.
    #[schemars(transform = Format::PositiveDuration)]
    pub idle_timeout: Option<Duration>,
    /// How long a session lasts in all. Defaults to the platform's limit.
    #[schemars(transform = Format::PositiveDuration)]
    pub max_lifetime: Option<Duration>,
    /// How many sessions one user may have. Defaults to the platform's limit.
    #[schemars(range(min = 1, max = 10_000))]
    pub max_concurrent: Option<u32>,
}

/// What the operator last saw and did.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub struct WorkspaceStatus {
    #[serde(flatten)]
    pub readiness: Readiness,
    /// How many nodes the tree has, the root included.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub nodes: Option<u32>,
}

impl Workspace {
    pub fn display_name(&self) -> String {
        self.spec.display_name.clone().unwrap_or_else(|| self.name_any())
    }

    fn tree_problems(&self) -> Vec<Problem> {
        let root = self.name_any();
        let problem = |index: usize, field: &str, cause: String, remedy: &str| {
            Problem::new(format!("spec.nodes[{index}].{field}"), cause, remedy)
        };
        let mut problems = Vec::new();
        let mut ids = HashSet::from([root.as_str()]);
        let mut children: HashMap<&str, Vec<&str>> = HashMap::new();
        for (index, node) in self.spec.nodes.iter().enumerate() {
            children.entry(node.parent(&root)).or_default().push(&node.id);
            if !ids.insert(&node.id) {
                let cause = format!("{:?} is already the id of the root or of another node", node.id);
                problems.push(problem(index, "id", cause, "give each node its own id"));
            }
        }
        for (index, node) in self.spec.nodes.iter().enumerate().filter(|(_, node)| !ids.contains(node.parent(&root))) {
            let cause = format!("there is no node {:?}", node.parent(&root));
            problems.push(problem(
                index,
                "parent",
                cause,
                "name a node of this workspace, or leave it out for the root",
            ));
        }
        if !problems.is_empty() {
            return problems;
        }

        // With every parent known, a node that the root does not reach hangs on a cycle.
        let mut reached = vec![root.as_str()];
        while let Some(id) = reached.pop() {
            ids.remove(id);
            reached.extend(children.remove(id).unwrap_or_default());
        }
        Vec::from_iter(self.spec.nodes.iter().position(|node| ids.contains(node.id.as_str())).map(|index| {
            problem(index, "parent", "its ancestors form a cycle".into(), "make one of them a child of the root")
        }))
    }
}

impl WorkspaceSpec {
    pub fn namespace_max_role(&self) -> NamespaceMaxRole {
        self.namespace_max_role.unwrap_or(NamespaceMaxRole::Admin)
    }

    pub fn mfa(&self) -> Requirement {
        self.mfa.unwrap_or(Requirement::Optional)
    }
}

impl WorkspaceMember {
    pub fn role(&self) -> WorkspaceRole {
        self.role.unwrap_or(WorkspaceRole::Member)
    }
}

impl WorkspaceNode {
    pub fn parent<'a>(&'a self, root: &'a str) -> &'a str {
        self.parent.as_deref().unwrap_or(root)
    }
}

impl Declared for Workspace {
    const RULES: &'static [Rule<WorkspaceSpec>] = &[];

    fn deeper_problems(&self) -> Vec<Problem> {
        let mut seen = HashSet::new();
        let repeated = self.spec.members.iter().enumerate().filter(|(_, one)| !seen.insert(one.email.to_lowercase()));
        let repeated = repeated.map(|(index, _)| {
            Problem::new(format!("spec.members[{index}].email"), "this address is listed twice", "keep one entry")
        });
        repeated.chain(self.tree_problems()).collect()
    }
}
