//! What workspaces and agencies share: who may do what in them, invitations, and the ways a change is refused.

use chrono::TimeDelta;
use serde::Serialize;

use crate::access::{Membership, MembershipKind, Principal, Role};
use crate::clock::Timestamp;
use crate::ownership::Owner;

pub const INVITATION_LIFETIME: TimeDelta = TimeDelta::days(7);
const LONGEST_NAME: usize = 120;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    /// Also for what exists but is none of the caller's business.
    #[error("there is no such {0}; check the id")]
    NotFound(&'static str),
    #[error("your role here does not allow this; ask an owner or admin")]
    RoleTooLow,
    #[error("this workspace needs a second factor; sign in again with one")]
    SecondFactorRequired,
    #[error("this sign-in reaches one workspace only; sign in with your own credentials")]
    Confined,
    #[error("write 1 to 120 characters, on one line")]
    InvalidName,
    #[error("a workspace has the roles owner, admin and member, and an agency admin and accountant")]
    InvalidRole,
    #[error("this is declared by {0}; change it there")]
    Declared(Owner),
    #[error("this is the last {0}; give someone else that role first")]
    LastInCharge(Role),
    #[error("this address is a member's already; change the member's role instead")]
    AlreadyMember,
    #[error("the agency does not ask for this scope; read the grant again")]
    NotRequested,
    #[error("the workspace was terminated, which is final")]
    Terminated,
    #[error("the workspace is active; suspend or terminate it first")]
    StillActive,
}

/// What a role lets someone do in a workspace or an agency.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Right {
    Read,
    /// See who belongs, and leave.
    Belong,
    /// Hand out seats and report usage.
    Operate,
    /// Decide on the name, the members and the grants.
    Administer,
}

impl Role {
    pub fn allows(self, right: Right) -> bool {
        match self {
            Self::Owner | Self::Admin => true,
            Self::Member | Self::Accountant => matches!(right, Right::Read | Right::Belong),
            Self::AgencyManage => matches!(right, Right::Read | Right::Operate),
            Self::AgencyRead => right == Right::Read,
        }
    }

    /// Only owners make and unmake owners.
    pub fn may_assign(self, role: Role) -> bool {
        self.allows(Right::Administer) && (role != Self::Owner || self == Self::Owner)
    }
}

/// A workspace or an agency, as something that has members.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tenant<'a> {
    Workspace(&'a str),
    Agency(&'a str),
}

#[doc(hidden)]
pub use Tenant as Group;

impl<'a> Tenant<'a> {
    pub fn new(kind: MembershipKind, id: &'a str) -> Self {
        match kind {
            MembershipKind::Workspace => Self::Workspace(id),
            MembershipKind::Agency => Self::Agency(id),
        }
    }

    pub fn id(self) -> &'a str {
        let (Self::Workspace(id) | Self::Agency(id)) = self;
        id
    }

    pub fn not_found(self) -> Refusal {
        match self {
            Self::Workspace(_) => Refusal::NotFound("workspace"),
            Self::Agency(_) => Refusal::NotFound("agency"),
        }
    }

    /// The role that someone must always have.
    pub fn role_in_charge(self) -> Role {
        match self {
            Self::Workspace(_) => Role::Owner,
            Self::Agency(_) => Role::Admin,
        }
    }

    pub fn check_role(self, role: Role) -> Result<(), Refusal> {
        match (self, role) {
            (Self::Workspace(_), Role::Owner | Role::Admin | Role::Member) => Ok(()),
            (Self::Agency(_), Role::Admin | Role::Accountant) => Ok(()),
            _ => Err(Refusal::InvalidRole),
        }
    }
}

impl Principal {
    /// The membership that gives `right` in `tenant`, wherever the user's token happens to act.
    pub fn authorize(&self, tenant: Tenant, right: Right) -> Result<&Membership, Refusal> {
        let membership = match tenant {
            Tenant::Workspace(id) => self.workspace(id),
            Tenant::Agency(id) => self.agency(id),
        };
        let membership = membership.ok_or(tenant.not_found())?;
        if membership.settings.require_mfa && !self.session.is_multi_factor() {
            return Err(Refusal::SecondFactorRequired);
        }
        if membership.role.allows(right) { Ok(membership) } else { Err(Refusal::RoleTooLow) }
    }

    /// For founding or joining something, which would reach past a confined session's workspace.
    pub fn require_unconfined(&self) -> Result<(), Refusal> {
        if self.session.confined_to.is_none() { Ok(()) } else { Err(Refusal::Confined) }
    }
}

/// A workspace's or an agency's name, trimmed.
pub fn checked_name(name: &str) -> Result<&str, Refusal> {
    let name = name.trim();
    let fits = (1..=LONGEST_NAME).contains(&name.chars().count()) && !name.chars().any(char::is_control);
    if fits { Ok(name) } else { Err(Refusal::InvalidName) }
}

#[derive(Clone, Debug, PartialEq, Serialize, utoipa::ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Member {
    pub user_id: String,
    pub email: String,
    pub name: String,
    pub role: Role,
    /// Listed in a Workspace resource, and so read-only.
    pub declared: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, utoipa::ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct MemberInvitation {
    pub id: String,
    pub kind: MembershipKind,
    /// The workspace's or the agency's id.
    pub group_id: String,
    pub group_name: String,
    pub email: String,
    pub role: Role,
    #[schema(value_type = String, format = DateTime)]
    pub expires_at: Timestamp,
}
