//! Workspaces: the tenants, their node trees and their members.

use serde::{Deserialize, Serialize};

use crate::ownership::Owner;
use crate::providers::namespace_of;
use crate::sessions::SessionOverrides;

/// The type of the node that every workspace has, whose id is the workspace's own.
pub const ROOT_NODE_TYPE: &str = "root";

#[derive(Clone, Debug, PartialEq)]
pub struct Workspace {
    pub id: String,
    pub name: String,
    pub status: WorkspaceStatus,
    pub settings: WorkspaceSettings,
    pub owner: Option<Owner>,
}

/// Stored as JSON: a new field needs a default that keeps older rows meaning what they did.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub struct WorkspaceSettings {
    /// Namespaces that may declare providers and clients for it, besides the platform's.
    pub namespaces: Vec<String>,
    /// Namespaces that may declare only clients.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub client_namespaces: Vec<String>,
    /// Whether someone may act as an owner through a provider from one of `namespaces`.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub namespace_owners: bool,
    pub sessions: SessionOverrides,
    pub require_mfa: bool,
}

impl WorkspaceSettings {
    /// Whether the provider is from one of `namespaces`.
    pub fn lists_provider(&self, provider_id: &str) -> bool {
        self.namespaces.iter().any(|namespace| namespace == namespace_of(provider_id))
    }

    /// The highest role that the provider can give, and that anyone has through it.
    pub fn highest_role_through(&self, provider_id: &str) -> MemberRole {
        if self.lists_provider(provider_id) && !self.namespace_owners { MemberRole::Admin } else { MemberRole::Owner }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[derive(schemars::JsonSchema, utoipa::ToSchema, strum::Display, strum::EnumString, strum::IntoStaticStr)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum WorkspaceStatus {
    Active,
    Suspended,
    Terminated,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[derive(schemars::JsonSchema, utoipa::ToSchema, strum::Display, strum::EnumString, strum::IntoStaticStr)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum MemberRole {
    Owner,
    Admin,
    Member,
}

impl MemberRole {
    pub fn at_most(self, highest: Self) -> Self {
        if self == Self::Owner || highest == Self::Member { highest } else { self }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, utoipa::ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Node {
    pub id: String,
    /// Unset for the root only.
    pub parent_id: Option<String>,
    #[serde(rename = "type")]
    pub node_type: String,
}

impl Node {
    pub fn root(workspace_id: &str) -> Self {
        Self { id: workspace_id.into(), parent_id: None, node_type: ROOT_NODE_TYPE.into() }
    }
}
