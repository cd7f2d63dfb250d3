use std::{collections::BTreeMap, marker::PhantomData};

use kube::{CustomResource, ResourceExt};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Declared, Duration, Readiness, Requirement, Rule, SecretKeyRef, WorkspaceRole, validation::Format};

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
    /// Addresses that keep their password and other ways in despite `enforce`, for when the provider is down.
    #[schemars(length(max = 16), transform = Format::Email)]
    pub break_glass_accounts: Vec<String>,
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
    /// The role that a new user gets in the workspace. Defaults to `member`. Outside the platform namespace, no role
    /// is higher than the workspace's `namespaceMaxRole`.
    pub role: Option<WorkspaceRole>,
    /// Workspace roles by upstream group. When given, each login sets the user's role to the highest that their
    /// groups give, else to `role`.
    #[serde(default)]
    #[schemars(extend("maxProperties" = 256))]
    pub group_roles: BTreeMap<String, WorkspaceRole>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct AttributeMap {
    /// What holds the email address. Defaults to `email`.
    #[schemars(transform = Format::Identifier)]
    pub email: Option<String>,
    /// What holds the full name. Defaults to `name`.
    #[schemars(transform = Format::Identifier)]
    pub name: Option<String>,
    /// What holds the groups. Defaults to `groups`, and for Cognito to `cognito:groups`.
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
    /// Takes every address from the provider for verified. Only for a directory whose users cannot choose their
    /// address. Defaults to false.
    pub trust_email: Option<bool>,
    /// Gives a provider without a workspace a redirect URI of its own, as a workspace's always has, so that no other
    /// provider can obtain its codes. Defaults to false.
    pub own_callback: Option<bool>,
    /// For Entra, the ids of the tenants whose users may sign in. A multi-tenant issuer needs them.
    #[schemars(length(max = 256), transform = Format::Id)]
    pub tenants: Option<Vec<String>>,
    /// For Google, the Workspace domains whose users may sign in. Defaults to `domains`; none admits every account.
    #[schemars(length(max = 256), transform = Format::Domain)]
    pub hosted_domains: Option<Vec<String>>,
    /// The ids of the clients that may exchange the provider's tokens for Keystead's. Defaults to none.
    #[schemars(length(max = 64), transform = Format::ClientId)]
    pub token_exchange_clients: Option<Vec<String>>,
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
    /// The attribute that identifies a user for good, for a provider whose NameID changes. Defaults to the NameID.
    #[schemars(transform = Format::Identifier)]
    pub subject_attribute: Option<String>,
    /// When Keystead replaces its own key towards this provider.
    #[serde(default)]
    pub key_rotation: SamlKeyRotation,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct SamlKeyRotation {
    /// How long a key signs. Defaults to `1825d`, since many providers take a new key only by hand.
    #[schemars(transform = Format::PositiveDuration)]
    pub every: Option<Duration>,
    /// How long a new key is published before it signs, and the old one decrypts after that. Defaults to `30d`.
    #[schemars(transform = Format::PositiveDuration)]
    pub overlap: Option<Duration>,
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

    pub fn makes_owners(&self) -> bool {
        self.role.iter().chain(self.group_roles.values()).any(|role| *role == WorkspaceRole::Owner)
    }
}

impl AttributeMap {
    pub fn email(&self) -> &str {
        self.email.as_deref().unwrap_or("email")
    }

    pub fn name(&self) -> &str {
        self.name.as_deref().unwrap_or("name")
    }
}

impl SSOProviderSpec {
    pub fn groups_attribute(&self) -> &str {
        let is_cognito = self.oidc.as_ref().is_some_and(|oidc| oidc.vendor() == Vendor::Cognito);
        self.attributes.groups.as_deref().unwrap_or(if is_cognito { "cognito:groups" } else { "groups" })
    }
}

impl SamlKeyRotation {
    pub fn every(&self) -> Duration {
        self.every.unwrap_or(Duration::from_days(1825))
    }

    pub fn overlap(&self) -> Duration {
        self.overlap.unwrap_or(Duration::from_days(30))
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
            spec: PhantomData,
        },
        Rule {
            field: "saml.metadataUrl",
            cause: "the metadata comes from one place",
            remedy: "give either metadataUrl or metadata",
            cel: "!has(self.saml) || has(self.saml.metadataUrl) != has(self.saml.metadata)",
            spec: PhantomData,
        },
        Rule {
            field: "enforce",
            cause: "there is no domain to enforce the provider for",
            remedy: "add domains, or remove enforce",
            cel: "!has(self.enforce) || !self.enforce || (has(self.domains) && size(self.domains) > 0)",
            spec: PhantomData,
        },
        Rule {
            field: "provisioning.groupRoles",
            cause: "roles belong to a workspace, and the provider has none",
            remedy: "set workspace, or remove groupRoles",
            cel: "has(self.workspace) || !has(self.provisioning) || !has(self.provisioning.groupRoles) \
                  || size(self.provisioning.groupRoles) == 0",
            spec: PhantomData,
        },
        Rule {
            field: "oidc.tenants",
            cause: "only Entra's tokens are checked against tenants",
            remedy: "set vendor to Entra, or remove tenants",
            cel: "!has(self.oidc) || !has(self.oidc.tenants) || (has(self.oidc.vendor) && self.oidc.vendor == 'Entra')",
            spec: PhantomData,
        },
        Rule {
            field: "oidc.hostedDomains",
            cause: "only Google's tokens are checked against hosted domains",
            remedy: "set vendor to Google, or remove hostedDomains",
            cel: "!has(self.oidc) || !has(self.oidc.hostedDomains) \
                  || (has(self.oidc.vendor) && self.oidc.vendor == 'Google')",
            spec: PhantomData,
        },
        // OpenID Connect Core 1.0, section 3.1.2.1.
        Rule {
            field: "oidc.scopes",
            cause: "without the scope openid the provider sends no ID token",
            remedy: "add openid",
            cel: "!has(self.oidc) || !has(self.oidc.scopes) || 'openid' in self.oidc.scopes",
            spec: PhantomData,
        },
    ];
}
