use kube::{CustomResource, ResourceExt};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Declared, Readiness, Requirement, Rule, SecretKeyRef, WorkspaceRole, validation::Format};

/// The provider's settings. Give either `oidc` or `saml`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema, CustomResource)]
#[kube(group = "keystead.dev", version = "v1alpha1", kind = "SSOProvider", namespaced, category = "keystead")]
#[kube(status = "SSOProviderStatus", shortname = "sso", derive = "PartialEq")]
#[kube(doc = "An upstream OIDC or SAML provider. Honoured in the platform namespace, or one that its workspace lists.")]
#[kube(printcolumn = r#"{"name": "Workspace", "type": "string", "jsonPath": ".spec.workspace"}"#)]
#[kube(printcolumn = r#"{"name": "Callback", "type": "string", "jsonPath": ".status.callbackUrl", "priority": 1}"#)]
#[serde(rename_all = "camelCase", default)]
pub struct SSOProviderSpec {
    /// The workspace whose users sign in here. In the platform namespace it may be left out, which offers the
    /// provider to everyone.
    #[schemars(transform = Format::Id)]
    pub workspace: Option<String>,
    /// The name on the login page. Defaults to the resource's name.
    #[schemars(transform = Format::DisplayName)]
    pub display_name: Option<String>,
    /// The email domains that are sent to this provider. They must be among the workspace's.
    #[schemars(length(max = 256), transform = Format::Domain)]
    pub domains: Vec<String>,
    /// Makes this provider the only way in for its domains. Defaults to false.
    pub enforce: bool,
    /// What happens at a user's first login.
    pub provisioning: Provisioning,
    /// The upstream claims or attributes that describe a user.
    pub attributes: AttributeMap,
    /// An OpenID Connect provider.
    pub oidc: Option<OidcSpec>,
    /// A SAML 2.0 identity provider.
    pub saml: Option<SamlSpec>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub struct Provisioning {
    /// Whether a first login creates the user. Defaults to true.
    pub just_in_time: Option<bool>,
    /// The role that a new user gets in the workspace. Defaults to `member`.
    pub role: Option<WorkspaceRole>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct AttributeMap {
    /// What holds the email address. Defaults to `email`.
    #[schemars(transform = Format::Identifier)]
    pub email: Option<String>,
    /// What holds the full name. Defaults to `name`.
    #[schemars(transform = Format::Identifier)]
    pub name: Option<String>,
    /// What holds the groups. Defaults to `groups`.
    #[schemars(transform = Format::Identifier)]
    pub groups: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub struct OidcSpec {
    /// Whose departures from the standard to allow for. Defaults to `Generic`.
    pub vendor: Option<Vendor>,
    /// The provider's issuer URL, exactly as its tokens give it.
    #[schemars(transform = Format::SecureUrl)]
    pub issuer: String,
    /// Keystead's client id at the provider.
    #[schemars(transform = Format::Identifier)]
    pub client_id: String,
    /// Keystead's client secret at the provider. Without one, Keystead is a public client there.
    pub client_secret_from: Option<SecretKeyRef>,
    /// The scopes to ask for. Defaults to `openid`, `profile` and `email`.
    #[schemars(length(max = 32), transform = Format::Scope)]
    pub scopes: Option<Vec<String>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub enum Vendor {
    Generic,
    Keycloak,
    Google,
    Entra,
    Okta,
    Cognito,
    Firebase,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub struct SamlSpec {
    /// Where the provider publishes its metadata.
    #[schemars(transform = Format::SecureUrl)]
    pub metadata_url: Option<String>,
    /// The provider's metadata as XML, in place of `metadataUrl`.
    #[schemars(transform = Format::Document)]
    pub metadata: Option<String>,
    /// Whether assertions must be encrypted. Defaults to `Required`.
    pub encryption: Option<Requirement>,
}

/// What the operator last saw and did.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub struct SSOProviderStatus {
    #[serde(flatten)]
    pub readiness: Readiness,
    /// The redirect URI, or assertion consumer URL, to register at the provider.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub callback_url: Option<String>,
    /// The SAML identity provider that the metadata names.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub entity_id: Option<String>,
    /// Keystead's own SAML entity id, to register at the provider.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub service_provider_entity_id: Option<String>,
}

impl SSOProvider {
    pub fn display_name(&self) -> String {
        self.spec.display_name.clone().unwrap_or_else(|| self.name_any())
    }
}

impl Provisioning {
    pub fn just_in_time(&self) -> bool {
        self.just_in_time.unwrap_or(true)
    }

    pub fn role(&self) -> WorkspaceRole {
        self.role.unwrap_or(WorkspaceRole::Member)
    }
}

impl AttributeMap {
    pub fn email(&self) -> &str {
        self.email.as_deref().unwrap_or("email")
    }

    pub fn name(&self) -> &str {
        self.name.as_deref().unwrap_or("name")
    }

    pub fn groups(&self) -> &str {
        self.groups.as_deref().unwrap_or("groups")
    }
}

impl OidcSpec {
    pub fn vendor(&self) -> Vendor {
        self.vendor.unwrap_or(Vendor::Generic)
    }

    pub fn scopes(&self) -> Vec<String> {
        self.scopes.clone().unwrap_or_else(|| ["openid", "profile", "email"].map(String::from).into())
    }
}

impl SamlSpec {
    pub fn encryption(&self) -> Requirement {
        self.encryption.unwrap_or(Requirement::Required)
    }
}

impl Declared for SSOProvider {
    const RULES: &'static [Rule<SSOProviderSpec>] = &[
        Rule {
            field: "oidc",
            cause: "a provider speaks one protocol",
            remedy: "give either oidc or saml",
            cel: "has(self.oidc) != has(self.saml)",
            holds: |spec| spec.oidc.is_some() != spec.saml.is_some(),
        },
        Rule {
            field: "saml.metadataUrl",
            cause: "the metadata comes from one place",
            remedy: "give either metadataUrl or metadata",
            cel: "!has(self.saml) || has(self.saml.metadataUrl) != has(self.saml.metadata)",
            holds: |spec| spec.saml.as_ref().is_none_or(|saml| saml.metadata_url.is_some() != saml.metadata.is_some()),
        },
        Rule {
            field: "enforce",
            cause: "there is no domain to enforce the provider for",
            remedy: "add domains, or remove enforce",
            cel: "!has(self.enforce) || !self.enforce || (has(self.domains) && size(self.domains) > 0)",
            holds: |spec| !spec.enforce || !spec.domains.is_empty(),
        },
        // OpenID Connect Core 1.0, section 3.1.2.1.
        Rule {
            field: "oidc.scopes",
            cause: "without the scope openid the provider sends no ID token",
            remedy: "add openid",
            cel: "!has(self.oidc) || !has(self.oidc.scopes) || 'openid' in self.oidc.scopes",
            holds: |spec| spec.oidc.as_ref().is_none_or(|oidc| oidc.scopes().iter().any(|scope| scope == "openid")),
        },
    ];

    fn readiness(&self) -> Option<&Readiness> {
        self.status.as_ref().map(|status| &status.readiness)
    }
}
