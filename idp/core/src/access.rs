//! Where a signed-in user may act, and in which one of those places a token acts.

use serde::{Deserialize, Serialize};

use crate::authorizations::Terms;
use crate::clients::Client;
use crate::clock::Timestamp;
use crate::sessions::{Session, SessionLimits, methods};
use crate::tenancy::Right;
use crate::users::{PlatformRole, User};
use crate::workspaces::{MemberRole, WorkspaceSettings};

#[derive(Clone, Debug, Deserialize)]
#[serde(from = "StoredPrincipal")]
pub struct Principal {
    pub user: User,
    pub session: Session,
    /// Oldest first. Private, so that nothing looks past a confined session's reach, or past the cap on its role.
    memberships: Vec<Membership>,
    /// The workspaces in which the session's providers let nobody act above `admin`.
    capped_in: Vec<String>,
}

#[derive(Deserialize)]
struct StoredPrincipal {
    user: User,
    session: Session,
    memberships: Vec<Membership>,
}

impl From<StoredPrincipal> for Principal {
    fn from(stored: StoredPrincipal) -> Self {
        Self::new(stored.user, stored.session, stored.memberships)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, utoipa::ToSchema)]
pub struct Membership {
    pub kind: MembershipKind,
    pub id: String,
    pub name: String,
    pub role: Role,
    #[serde(skip_serializing, default)]
    pub groups: Vec<String>,
    #[serde(skip_serializing, default)]
    pub settings: WorkspaceSettings,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, utoipa::ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum MembershipKind {
    Workspace,
    Agency,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[derive(schemars::JsonSchema, utoipa::ToSchema, strum::Display, strum::EnumString)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Role {
    Owner,
    Admin,
    Member,
    Accountant,
    /// In a workspace through an agency's grant.
    AgencyRead,
    AgencyManage,
}

/// Where a token acts, or where a request asks that it should: a node of a workspace, an agency, or nowhere.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Context {
    pub workspace_id: Option<String>,
    pub agency_id: Option<String>,
    pub node_id: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ContextError {
    #[error("give workspace_id or agency_id, not both")]
    Ambiguous,
    #[error("node_id needs a workspace")]
    NodeWithoutWorkspace,
    #[error("the user has no access to that workspace; ask one of its owners, or choose another with workspace_id")]
    NoWorkspaceAccess,
    #[error("the user is no member of that agency")]
    NoAgencyAccess,
    #[error("this client serves one workspace only")]
    OutsideClientWorkspace,
    #[error("the workspace has no such node; choose another with node_id")]
    UnknownNode,
    #[error("this needs a second factor; sign in again with one")]
    SecondFactorRequired,
}

impl Context {
    /// This context after a request to switch. Naming only a node stays in the workspace.
    pub fn switched(&self, wish: &Self) -> Self {
        if wish.workspace_id.is_some() || wish.agency_id.is_some() {
            return wish.clone();
        }
        Self { node_id: wish.node_id.clone().or_else(|| self.node_id.clone()), ..self.clone() }
    }
}

/// Whether a provider from one of the workspace's namespaces is behind the session, and may make no owner.
fn is_capped(session: &Session, workspace: &Membership) -> bool {
    let settings = &workspace.settings;
    if !session.provider_ids.is_empty() {
        return session.provider_ids.iter().any(|id| settings.highest_role_through(id) != MemberRole::Owner);
    }
    // A session or key from before providers were recorded may have come through any of the workspace's.
    let is_federated = session.confined_to.is_some() && session.amr.iter().any(|method| method == methods::FEDERATED);
    is_federated && !settings.namespaces.is_empty() && !settings.namespace_owners
}

impl Principal {
    pub(crate) fn new(user: User, session: Session, mut memberships: Vec<Membership>) -> Self {
        let mut capped_in = Vec::new();
        for workspace in memberships.iter_mut().filter(|workspace| is_capped(&session, workspace)) {
            capped_in.push(workspace.id.clone());
            if workspace.role == Role::Owner {
                workspace.role = Role::Admin;
            }
        }
        Self { user, session, memberships, capped_in }
    }

    /// For roles that come from elsewhere. Those of [`Self::memberships`] are capped already.
    pub fn may_act_as_owner(&self, workspace_id: &str) -> bool {
        !self.capped_in.iter().any(|id| id == workspace_id)
    }

    pub fn is_live(&self, platform_limits: &SessionLimits, now: Timestamp) -> bool {
        self.user.is_active() && self.session.is_live(&self.session_limits(platform_limits), now)
    }

    /// The strictest limits among the workspaces that this session reaches.
    pub fn session_limits(&self, platform_limits: &SessionLimits) -> SessionLimits {
        let limits = self.workspaces().map(|workspace| platform_limits.overridden_by(&workspace.settings.sessions));
        limits.reduce(SessionLimits::strictest).unwrap_or(*platform_limits)
    }

    /// A workspace's own provider never makes a platform admin.
    pub fn platform_role(&self) -> PlatformRole {
        if self.session.confined_to.is_some() { PlatformRole::User } else { self.user.role }
    }

    /// A client that is bound to a workspace confines its users to it, as that workspace's own provider does.
    pub fn through(mut self, client: &Client) -> Self {
        self.session.confined_to = self.session.confined_to.or_else(|| client.workspace_id.clone());
        self
    }

    /// As the user had signed in when they agreed to `terms`: a token gains nothing from a later sign-in or step-up.
    pub fn as_of(mut self, terms: &Terms) -> Self {
        self.session.amr.clone_from(&terms.amr);
        self.session.authenticated_at = terms.authenticated_at;
        self
    }

    pub fn memberships(&self) -> impl Iterator<Item = &Membership> {
        let confined_to = self.session.confined_to.as_ref();
        self.memberships.iter().filter(move |membership| confined_to.is_none_or(|id| *id == membership.id))
    }

    pub fn workspaces(&self) -> impl Iterator<Item = &Membership> {
        self.memberships().filter(|membership| membership.kind == MembershipKind::Workspace)
    }

    pub fn workspace(&self, id: &str) -> Option<&Membership> {
        self.workspaces().find(|workspace| workspace.id == id)
    }

    pub fn agency(&self, id: &str) -> Option<&Membership> {
        self.memberships().find(|membership| membership.kind == MembershipKind::Agency && membership.id == id)
    }

    /// Where a sign-in starts: where the request says, else the client's workspace, else the last used or first.
    pub fn starting_context(&self, wish: &Context, client_workspace: Option<&str>) -> Context {
        let last_used = self.user.last_workspace_id.as_deref().and_then(|id| self.workspace(id));
        // A customer's workspace is entered by choice, unless the session reaches no other.
        let is_home = |it: &&Membership| it.role.allows(Right::Belong) || self.session.confined_to.is_some();
        let usual = last_used.or_else(|| self.workspaces().find(is_home)).map(|workspace| workspace.id.as_str());
        Context { workspace_id: client_workspace.or(usual).map(str::to_owned), ..Context::default() }.switched(wish)
    }

    /// The membership through which the user acts in `context`. Whether the node exists is the store's to say.
    pub fn enter(
        &self,
        context: &Context,
        client_workspace: Option<&str>,
    ) -> Result<Option<&Membership>, ContextError> {
        let membership = match (&context.workspace_id, &context.agency_id) {
            (Some(_), Some(_)) => return Err(ContextError::Ambiguous),
            (wanted, _) if client_workspace.is_some_and(|own| wanted.as_deref() != Some(own)) => {
                return Err(ContextError::OutsideClientWorkspace);
            }
            (None, _) if context.node_id.is_some() => return Err(ContextError::NodeWithoutWorkspace),
            (None, None) if self.session.confined_to.is_some() => return Err(ContextError::NoWorkspaceAccess),
            (None, None) => return Ok(None),
            (Some(id), None) => self.workspace(id).ok_or(ContextError::NoWorkspaceAccess)?,
            (None, Some(id)) => self.agency(id).ok_or(ContextError::NoAgencyAccess)?,
        };
        if membership.settings.require_mfa && !self.session.is_multi_factor() {
            return Err(ContextError::SecondFactorRequired);
        }
        Ok(Some(membership))
    }
}
