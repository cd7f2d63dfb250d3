//! Agencies, whose members work in their customers' workspaces through grants.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, utoipa::ToSchema)]
pub struct Agency {
    pub id: String,
    pub name: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[derive(schemars::JsonSchema, utoipa::ToSchema, strum::Display, strum::EnumString)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum GrantScope {
    Read,
    Manage,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, utoipa::ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum GrantStatus {
    Pending,
    Active,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, utoipa::ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Grant {
    pub id: String,
    pub agency_id: String,
    pub agency_name: String,
    pub workspace_id: String,
    /// Null until the workspace has approved something.
    pub workspace_name: Option<String>,
    pub status: GrantStatus,
    /// What the grant gives now.
    pub scope: Option<GrantScope>,
    /// What waits for the workspace's approval.
    pub requested_scope: Option<GrantScope>,
}

impl GrantScope {
    /// The approved and the requested scope after asking for this one: less takes effect at once, more has to wait.
    pub fn asked(self, approved: Option<Self>) -> (Option<Self>, Option<Self>) {
        if Some(self) <= approved { (Some(self), None) } else { (approved, Some(self)) }
    }
}
