//! Upstream identity providers.

use serde::{Deserialize, Serialize};

use crate::ownership::Owner;
use crate::workspaces::MemberRole;

#[derive(Clone, Debug, PartialEq)]
pub struct Provider {
    /// `<namespace>.<name>` of its resource.
    pub id: String,
    /// Unset for a provider that the platform offers to everyone.
    pub workspace_id: Option<String>,
    /// Off once its resource is gone: no new logins, but users and links stay.
    pub enabled: bool,
    pub settings: ProviderSettings,
    pub sealed_client_secret: Option<Vec<u8>>,
    pub owner: Option<Owner>,
}

/// Stored as JSON: a new field needs a default that keeps older rows meaning what they did.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct ProviderSettings {
    pub display_name: String,
    pub domains: Vec<String>,
    pub enforce: bool,
    /// Whether a first login makes the user.
    pub just_in_time: bool,
    /// The role that a first login gets in the provider's workspace.
    pub role: MemberRole,
    pub attributes: Attributes,
    pub protocol: Protocol,
}

/// The upstream claims to read.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Attributes {
    pub email: String,
    pub name: String,
    pub groups: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Protocol {
    Oidc(OidcSettings),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct OidcSettings {
    pub issuer: String,
    pub client_id: String,
    pub scopes: Vec<String>,
}

/// What a provider's client secret is sealed for.
pub fn client_secret_context(provider_id: &str) -> String {
    format!("provider-secret:{provider_id}")
}
