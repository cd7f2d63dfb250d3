use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{
    Duration, SecretKeyRef,
    validation::{Format, Keys},
};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct ClientSecretSpec {
    /// The Secret's name. Defaults to `<name>-oauth`. One that exists already must carry the label
    /// `keystead.dev/role: output`.
    #[schemars(transform = Format::ObjectName)]
    pub name: Option<String>,
    /// Labels to put on the Secret.
    #[schemars(extend("maxProperties" = 64), transform = Keys(Format::LabelKey), transform = Format::LabelValue)]
    pub labels: BTreeMap<String, String>,
    /// Annotations to put on the Secret.
    #[schemars(extend("maxProperties" = 64), transform = Keys(Format::LabelKey), transform = Format::Document)]
    pub annotations: BTreeMap<String, String>,
    /// Keys to add beside `client-id`, `client-secret` and `issuer`. A value may hold placeholders such as
    /// `{{ clientId }}`, `{{ clientSecret }}`, `{{ issuer }}` and `{{ tokenEndpoint }}`.
    #[schemars(extend("maxProperties" = 64), transform = Keys(Format::SecretKey), transform = Format::Template)]
    pub template: BTreeMap<String, String>,
    /// When the client secret is replaced.
    pub rotation: SecretRotation,
    /// A client secret of your own, in place of a generated one. A new value takes effect with overlap.
    pub from: Option<SecretKeyRef>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct SecretRotation {
    /// How often a new secret is generated. By default, only on request.
    #[schemars(transform = Format::PositiveDuration)]
    pub every: Option<Duration>,
    /// How long the previous secret keeps working. Defaults to 24h.
    pub overlap: Option<Duration>,
}

impl SecretRotation {
    pub fn overlap(&self) -> Duration {
        self.overlap.unwrap_or(Duration::from_hours(24))
    }
}
