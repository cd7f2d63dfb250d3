//! Upstream identity providers.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::clock::Timestamp;
use crate::federation::saml::Metadata;
use crate::issuer::paths;
use crate::ownership::Owner;
use crate::users::Email;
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
    /// The addresses that `enforce` spares.
    #[serde(default)]
    pub break_glass_accounts: Vec<String>,
    /// Whether a first login makes the user.
    pub just_in_time: bool,
    /// The role that a first login gets in the provider's workspace.
    pub role: MemberRole,
    /// The role that each upstream group gives, at every login.
    #[serde(default)]
    pub group_roles: BTreeMap<String, MemberRole>,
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
    Saml(SamlSettings),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct SamlSettings {
    pub metadata: MetadataSource,
    pub requires_encryption: bool,
    /// Identifies the user in place of the `NameID`.
    pub subject_attribute: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum MetadataSource {
    Url(String),
    Inline(Box<Metadata>),
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub struct OidcSettings {
    pub vendor: Vendor,
    pub issuer: String,
    pub client_id: String,
    pub scopes: Vec<String>,
    /// Takes every address for verified, whatever the provider says of it.
    pub trust_email: bool,
    /// A platform provider does not share the platform's redirect URI.
    pub own_callback: bool,
    /// Entra's tenant ids or Google's hosted domains whose users may sign in.
    pub tenants: Vec<String>,
    /// Our clients that may exchange the provider's tokens for ours.
    pub exchange_clients: Vec<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, strum::IntoStaticStr)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Vendor {
    #[default]
    Generic,
    Keycloak,
    Google,
    Entra,
    Okta,
    Cognito,
    Firebase,
}

impl Provider {
    pub fn oidc(&self) -> Option<&OidcSettings> {
        match &self.settings.protocol {
            Protocol::Oidc(oidc) => Some(oidc),
            Protocol::Saml(_) => None,
        }
    }

    pub fn saml(&self) -> Option<&SamlSettings> {
        match &self.settings.protocol {
            Protocol::Saml(saml) => Some(saml),
            Protocol::Oidc(_) => None,
        }
    }

    /// Changes with anything that decides whether the provider can be reached.
    pub fn fingerprint(&self) -> String {
        crate::vault::fingerprint(serde_json::json!([self.settings.protocol, self.sealed_client_secret]).to_string())
    }

    /// Firebase has no login page to send a browser to.
    pub fn takes_browsers(&self) -> bool {
        self.oidc().is_none_or(|oidc| oidc.vendor != Vendor::Firebase)
    }

    /// With a path of its own, a provider neither obtains another's code nor loses one (RFC 9700 §4.4.2.2).
    pub fn callback_path(&self) -> String {
        match self.workspace_id.is_some() || self.oidc().is_some_and(|oidc| oidc.own_callback) {
            true => format!("{}/{}", paths::SSO_CALLBACK, self.id),
            false => paths::SSO_CALLBACK.to_owned(),
        }
    }

    pub fn serves(&self, email: &Email) -> bool {
        self.settings.domains.iter().any(|domain| domain == email.domain())
    }

    /// Whether this is the only way in for the address.
    pub fn is_enforced_for(&self, email: &Email) -> bool {
        let is_spared = self.settings.break_glass_accounts.iter().any(|spared| spared == email.as_str());
        self.settings.enforce && self.serves(email) && !is_spared
    }
}

/// The providers behind a sign-in that has yet to become a session. The default is a sign-in at Keystead itself.
///
/// Stored as JSON: a new field needs a default that keeps older rows meaning what they did.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub struct Source {
    /// Sorted.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub provider_ids: Vec<String>,
    /// How often they had been revoked when the sign-in began. A count needs no two clocks to agree.
    pub revocations: i64,
    /// The provider that must still take logins. Unset for a session's step-up, which is no new login.
    pub login_at: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, schemars::JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum RevocationReason {
    /// By an admin, or by the annotation `keystead.dev/revoke`.
    Requested,
    /// Its workspace no longer lets its namespace declare providers.
    NamespaceTakenBack,
    /// It now serves another workspace.
    Moved,
}

/// The namespace of the resource that declares the provider with this id.
pub fn namespace_of(provider_id: &str) -> &str {
    provider_id.split_once('.').map_or("", |(namespace, _)| namespace)
}

/// What the IdP found when it last contacted a provider.
#[derive(Clone, Debug, PartialEq)]
pub struct Health {
    pub provider_id: String,
    pub fingerprint: String,
    pub problem: Option<String>,
    /// Whom its SAML metadata names.
    pub entity_id: Option<String>,
    pub checked_at: Timestamp,
}

impl Health {
    /// Findings about earlier settings do not count.
    pub fn is_about(&self, provider: &Provider) -> bool {
        self.provider_id == provider.id && self.fingerprint == provider.fingerprint()
    }
}

/// What a provider's client secret is sealed for.
pub fn client_secret_context(provider_id: &str) -> String {
    format!("provider-secret:{provider_id}")
}
