//! OAuth clients, with every default resolved and the namespace policy already applied.

mod redirects;

use std::sync::Arc;

use chrono::TimeDelta;
pub use redirects::comparable_origin;
use serde::{Deserialize, Serialize};

use crate::clock::Timestamp;
use crate::keys::Algorithm;
use crate::ownership::Owner;
use crate::scopes::{self, Scopes};
use crate::tokens::AccessClaims;
use crate::vault::{Vault, same_secret};

/// The client behind `/api/v1/auth/login`. Its prefix keeps any resource from claiming the id.
pub const BUILT_IN_ID: &str = "svc_keystead";

/// Also the life of the built-in client's tokens, so a retired key must stay published at least this long.
pub const DEFAULT_TOKEN_LIFETIME: TimeDelta = TimeDelta::minutes(15);

#[derive(Clone, Debug, PartialEq)]
pub struct Client {
    pub id: String,
    /// Only this workspace's users may sign in, and every token carries it.
    pub workspace_id: Option<String>,
    pub settings: ClientSettings,
    /// More than one while a rotation overlaps.
    pub secrets: Vec<ClientSecret>,
    pub owner: Option<Owner>,
}

/// A client as the provider knew it at one moment.
#[derive(Clone, Debug)]
pub struct ServedClient {
    pub client: Arc<Client>,
    /// Rises each time that the client's tokens are revoked. Tokens carry it, so no clocks are compared, and what a
    /// replica issues before it has heard of a revocation is revoked too.
    pub generation: i64,
}

impl ServedClient {
    /// Whether a token that came through this client is still good by it.
    pub fn honours(&self, claims: &AccessClaims) -> bool {
        let issued_in = claims.client_generations.get(&self.client.id).copied().unwrap_or_default();
        !self.client.is_disabled() && issued_in >= self.generation
    }
}

/// Stored as JSON: a new field needs a default that keeps older rows meaning what they did.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub struct ClientSettings {
    pub display_name: String,
    pub authentication: Authentication,
    pub grant_types: Vec<GrantType>,
    pub scopes: Scopes,
    pub redirect_uris: Vec<String>,
    pub post_logout_redirect_uris: Vec<String>,
    pub backchannel_logout_uri: Option<String>,
    pub pkce_optional: bool,
    pub skip_consent: bool,
    /// Where not every redirect skips consent, the redirect URIs that do.
    pub first_party_redirect_uris: Vec<String>,
    pub require_pushed_authorization: bool,
    pub require_dpop: bool,
    pub require_mfa: bool,
    pub access_token: AccessTokenSettings,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(tag = "method", rename_all = "camelCase")]
pub enum Authentication {
    #[default]
    Secret,
    Public,
    /// `private_key_jwt`, with the keys given inline.
    Jwks {
        keys: serde_json::Value,
    },
    /// `private_key_jwt`, with the keys at a URL.
    JwksUri {
        uri: String,
    },
    ServiceAccount {
        namespace: String,
        name: String,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[derive(strum::Display, strum::EnumString, strum::IntoStaticStr, strum::VariantNames)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum GrantType {
    AuthorizationCode,
    RefreshToken,
    ClientCredentials,
    #[strum(serialize = "urn:ietf:params:oauth:grant-type:device_code")]
    DeviceCode,
    #[strum(serialize = "urn:ietf:params:oauth:grant-type:token-exchange")]
    TokenExchange,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub struct AccessTokenSettings {
    /// Empty means the client's own id.
    pub audiences: Vec<String>,
    pub omit_audience: bool,
    pub lifetime_seconds: i64,
    pub algorithm: Option<Algorithm>,
    /// Leaves out the role and tenancy claims.
    pub identity_claims_only: bool,
    /// `typ: JWT`, for verifiers that refuse `at+jwt`.
    pub plain_jwt_type: bool,
}

impl Default for AccessTokenSettings {
    fn default() -> Self {
        Self {
            audiences: Vec::new(),
            omit_audience: false,
            lifetime_seconds: DEFAULT_TOKEN_LIFETIME.num_seconds(),
            algorithm: None,
            identity_claims_only: false,
            plain_jwt_type: false,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ClientSecret {
    pub hash: Vec<u8>,
    pub created_at: Timestamp,
    /// Set once a newer secret has replaced this one.
    pub expires_at: Option<Timestamp>,
}

pub fn hash_secret(vault: &Vault, client_id: &str, secret: &str) -> Vec<u8> {
    // With the id inside, a hash copied to another client's row opens nothing.
    vault.hash("client-secret", format!("{client_id}\0{secret}"))
}

impl Client {
    pub fn built_in() -> Self {
        let settings = ClientSettings {
            display_name: "Keystead".into(),
            authentication: Authentication::Public,
            grant_types: vec![GrantType::RefreshToken],
            scopes: [scopes::OPENID, scopes::PROFILE, scopes::EMAIL, scopes::ACCOUNT].into_iter().collect(),
            ..ClientSettings::default()
        };
        Self { id: BUILT_IN_ID.into(), workspace_id: None, settings, secrets: Vec::new(), owner: None }
    }

    pub fn is_built_in(&self) -> bool {
        self.id == BUILT_IN_ID
    }

    /// What users are shown.
    pub fn name(&self) -> &str {
        if self.settings.display_name.is_empty() { &self.id } else { &self.settings.display_name }
    }

    pub fn is_public(&self) -> bool {
        self.settings.authentication == Authentication::Public
    }

    /// The operator disables a client by taking its grants away.
    pub fn is_disabled(&self) -> bool {
        self.settings.grant_types.is_empty()
    }

    pub fn allows(&self, grant: GrantType) -> bool {
        let needs_credentials = matches!(grant, GrantType::ClientCredentials | GrantType::TokenExchange);
        self.settings.grant_types.contains(&grant) && !(needs_credentials && self.is_public())
    }

    pub fn requires_pkce(&self) -> bool {
        self.is_public() || !self.settings.pkce_optional
    }

    pub fn needs_consent(&self, redirect_uri: &str) -> bool {
        let first_party = &self.settings.first_party_redirect_uris;
        !self.settings.skip_consent && !first_party.iter().any(|uri| redirects::matches(uri, redirect_uri))
    }

    pub fn accepts_secret(&self, vault: &Vault, secret: &str, now: Timestamp) -> bool {
        let hash = hash_secret(vault, &self.id, secret);
        let mut live = self.secrets.iter().filter(|held| held.expires_at.is_none_or(|end| now < end));
        self.settings.authentication == Authentication::Secret && live.any(|held| same_secret(&held.hash, &hash))
    }

    /// The request cut down to the client's scopes. A `keystead:` scope is granted only when asked for by name.
    pub fn grantable_scopes(&self, requested: Option<&Scopes>) -> Scopes {
        match requested {
            Some(requested) => requested.within(&self.settings.scopes),
            None => self.settings.scopes.only(|scope| !scopes::is_platform(scope)),
        }
    }

    pub fn token_lifetime(&self) -> TimeDelta {
        TimeDelta::seconds(self.settings.access_token.lifetime_seconds)
    }

    /// The APIs that this client's tokens are for.
    pub fn audiences(&self) -> &[String] {
        match &self.settings.access_token.audiences[..] {
            [] => std::slice::from_ref(&self.id),
            audiences => audiences,
        }
    }
}
