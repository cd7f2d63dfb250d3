//! A user's roles and memberships, as Keystead or an outside tenant service names them.

use keystead_core::access::{Membership, MembershipKind};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

#[derive(Serialize, Deserialize, ToSchema)]
pub struct ScopedRole {
    /// `platform`, `workspace` or `agency`, or what an outside tenant service calls it.
    pub scope: String,
    pub role: String,
}

/// A membership, whose role an outside tenant service may name as it likes.
#[derive(Serialize, Deserialize, ToSchema)]
pub struct Belonging {
    kind: MembershipKind,
    pub id: String,
    name: String,
    pub role: String,
}

impl From<&Membership> for Belonging {
    fn from(it: &Membership) -> Self {
        Self { kind: it.kind, id: it.id.clone(), name: it.name.clone(), role: it.role.to_string() }
    }
}

impl Belonging {
    pub fn is_in_workspace(&self, id: &str) -> bool {
        self.kind == MembershipKind::Workspace && self.id == id
    }
}
