//! Keys whose private half never leaves a key service.

use serde::{Deserialize, Serialize};

use super::VerifyingKey;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, strum::Display, strum::IntoStaticStr)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum KeyService {
    AwsKms,
    VaultTransit,
}

/// Sealed like a private key, so that whoever can write to the database cannot point it at a key of their own.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct RemoteKey {
    pub service: KeyService,
    /// The key's ARN, or its name in the Transit engine.
    pub reference: String,
    pub public_key: VerifyingKey,
}
