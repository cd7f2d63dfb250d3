use std::marker::PhantomData;

use chrono::{DateTime, Utc};
use kube::CustomResource;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Declared, Duration, Readiness, Rule, validation::Format};

/// The keys' algorithm and schedule.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema, CustomResource)]
#[kube(group = "keystead.dev", version = "v1alpha1", kind = "SigningKey", namespaced, category = "keystead")]
#[kube(status = "SigningKeyStatus", shortname = "sigkey", derive = "PartialEq")]
#[kube(doc = "The keys of one signing algorithm, and their rotation. Honoured in the platform namespace.")]
#[kube(printcolumn = r#"{"name": "Algorithm", "type": "string", "jsonPath": ".spec.algorithm"}"#)]
#[kube(printcolumn = r#"{"name": "Next rotation", "type": "string", "jsonPath": ".status.nextRotation"}"#)]
#[serde(rename_all = "camelCase", default)]
pub struct SigningKeySpec {
    /// The algorithm; one resource serves each. Defaults to RS256.
    pub algorithm: Option<Algorithm>,
    /// When keys are replaced.
    pub rotation: KeyRotation,
    /// Key ids to take out of the JWKS at once. Tokens that they signed stop verifying.
    #[schemars(length(max = 256), transform = Format::Identifier)]
    pub revoke: Vec<String>,
    /// An existing private key to sign with, for moving from another provider.
    pub import_from: Option<KeyImport>,
    /// A key service that makes the private keys and never releases them. By default Keystead keeps them, sealed.
    pub kms: Option<Kms>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Kms {
    /// Which service. Its address and credentials are settings of the operator and the provider.
    pub provider: KmsProvider,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub enum KmsProvider {
    AwsKms,
    VaultTransit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema)]
pub enum Algorithm {
    RS256,
    ES256,
    EdDSA,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub struct KeyRotation {
    /// How long a key signs. Defaults to 90d.
    #[schemars(transform = Format::PositiveDuration)]
    pub every: Option<Duration>,
    /// The least time that a key is in the JWKS before it signs. Defaults to 1h.
    pub publish_ahead: Option<Duration>,
    /// How long a key stays in the JWKS after it last signed; longer if its tokens live longer. Defaults to 24h.
    pub overlap: Option<Duration>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct KeyImport {
    /// The Secret's name. It must carry the label `keystead.dev/role: input`.
    #[schemars(transform = Format::ObjectName)]
    pub name: String,
    /// The Secret's key that holds the private key: PKCS#8, PKCS#1 or SEC1 PEM, as it is or in base64.
    #[schemars(transform = Format::SecretKey)]
    pub key: String,
    /// The key id that existing tokens carry. Defaults to the key's RFC 7638 thumbprint.
    #[schemars(transform = Format::Identifier)]
    pub kid: Option<String>,
}

/// What the operator last saw and did.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub struct SigningKeyStatus {
    #[serde(flatten)]
    pub readiness: Readiness,
    /// The published keys, in the order of the JWKS.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub keys: Vec<KeyStatus>,
    /// The Secret that holds the sealed keys.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub secret_name: Option<String>,
    /// When the signing key began to sign.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub last_rotation: Option<DateTime<Utc>>,
    /// When the standby key takes over.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub next_rotation: Option<DateTime<Utc>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub struct KeyStatus {
    /// The key's id in the JWKS and in tokens.
    pub kid: String,
    /// `Standby` before it signs, `Signing`, then `Retiring` while its tokens may live.
    pub phase: KeyPhase,
    /// When the key entered the JWKS.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub published_at: Option<DateTime<Utc>>,
    /// When a retiring key leaves the JWKS.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub expires_at: Option<DateTime<Utc>>,
    /// The key's ARN in AWS KMS, or its name in Vault Transit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kms_key: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub enum KeyPhase {
    Signing,
    Standby,
    Retiring,
}

impl SigningKeySpec {
    pub fn algorithm(&self) -> Algorithm {
        self.algorithm.unwrap_or(Algorithm::RS256)
    }
}

impl KeyRotation {
    pub fn every(&self) -> Duration {
        self.every.unwrap_or(Duration::from_days(90))
    }

    pub fn publish_ahead(&self) -> Duration {
        self.publish_ahead.unwrap_or(Duration::from_hours(1))
    }

    pub fn overlap(&self) -> Duration {
        self.overlap.unwrap_or(Duration::from_hours(24))
    }
}

impl Declared for SigningKey {
    const RULES: &'static [Rule<SigningKeySpec>] = &[Rule {
        field: "kms",
        cause: "EdDSA keys cannot be kept in AWS KMS",
        remedy: "use RS256 or ES256, or the provider VaultTransit",
        cel: "!has(self.kms) || self.kms.provider != 'AwsKms' || !has(self.algorithm) || self.algorithm != 'EdDSA'",
        spec: PhantomData,
    }];
}
