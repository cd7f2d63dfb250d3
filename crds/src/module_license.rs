use std::{collections::BTreeMap, marker::PhantomData};

use chrono::{DateTime, Utc};
use kube::CustomResource;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{
    Declared, Readiness, Rule,
    validation::{Format, Keys},
};

/// What is licensed, where, and for how long.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema, CustomResource)]
#[kube(group = "keystead.dev", version = "v1alpha1", kind = "ModuleLicense", namespaced, category = "keystead")]
#[kube(status = "ModuleLicenseStatus", shortname = "mlic", derive = "PartialEq")]
#[kube(doc = "Modules licensed at one node of a workspace. Honoured in the platform namespace.")]
#[kube(printcolumn = r#"{"name": "Workspace", "type": "string", "jsonPath": ".spec.workspace"}"#)]
#[kube(printcolumn = r#"{"name": "Node", "type": "string", "jsonPath": ".spec.node"}"#)]
#[kube(printcolumn = r#"{"name": "Valid until", "type": "string", "jsonPath": ".spec.validUntil"}"#)]
#[kube(printcolumn = r#"{"name": "Seats used", "type": "integer", "jsonPath": ".status.seatsUsed"}"#)]
#[serde(rename_all = "camelCase")]
pub struct ModuleLicenseSpec {
    /// The workspace's id.
    #[schemars(transform = Format::Id)]
    pub workspace: String,
    /// The node at which the modules are licensed. Defaults to the workspace's root.
    #[schemars(transform = Format::Id)]
    pub node: Option<String>,
    /// The codes of the modules. They form a bundle: all are licensed, or none.
    #[schemars(length(min = 1, max = 128), transform = Format::Id)]
    pub modules: Vec<String>,
    /// `InheritDown` (the default) covers the node and all below it, `Exact` only the node.
    pub scope: Option<LicenseScope>,
    /// The licence's state. Defaults to `Active`. `Terminated` is final.
    pub state: Option<LicenseState>,
    /// When the licence begins. By default, at once.
    #[schemars(transform = Format::Timestamp)]
    pub valid_from: Option<DateTime<Utc>>,
    /// When the licence ends. By default, never.
    #[schemars(transform = Format::Timestamp)]
    pub valid_until: Option<DateTime<Utc>>,
    /// Limits on each of the modules.
    #[serde(default)]
    pub limits: LicenseLimits,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub enum LicenseScope {
    InheritDown,
    Exact,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub enum LicenseState {
    Active,
    Trial,
    Suspended,
    Terminated,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct LicenseLimits {
    /// How many users may hold a seat. By default there are no seats to claim.
    #[schemars(range(max = 1_000_000_000))]
    pub seats: Option<u32>,
    /// The most that may be used, by the name of what is counted.
    #[schemars(extend("maxProperties" = 64), transform = Keys(Format::Id))]
    #[schemars(extend("additionalProperties" = {"type": "integer", "minimum": 0, "maximum": MAX_USAGE}))]
    pub usage: BTreeMap<String, u64>,
}

/// Below the largest integer that every JSON reader keeps exact.
const MAX_USAGE: u64 = 1_000_000_000_000_000;

/// What the operator last saw and did.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase")]
pub struct ModuleLicenseStatus {
    #[serde(flatten)]
    pub readiness: Readiness,
    /// The seats held, of the module that has the most taken.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seats_used: Option<u32>,
    /// The limits that are exceeded.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub breaches: Vec<LimitBreach>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct LimitBreach {
    /// The module's code.
    pub module: String,
    /// `seats`, or the name of what is counted.
    pub limit: String,
    /// What the licence allows.
    pub allowed: u64,
    /// What is used.
    pub used: u64,
}

impl ModuleLicenseSpec {
    /// The root node's id is the workspace's.
    pub fn node(&self) -> &str {
        self.node.as_deref().unwrap_or(&self.workspace)
    }

    pub fn scope(&self) -> LicenseScope {
        self.scope.unwrap_or(LicenseScope::InheritDown)
    }

    pub fn state(&self) -> LicenseState {
        self.state.unwrap_or(LicenseState::Active)
    }
}

impl Declared for ModuleLicense {
    const RULES: &'static [Rule<ModuleLicenseSpec>] = &[
        Rule {
            field: "validUntil",
            cause: "the licence ends before it begins",
            remedy: "set validUntil later than validFrom",
            cel: "!has(self.validFrom) || !has(self.validUntil) || self.validFrom < self.validUntil",
            spec: PhantomData,
        },
        Rule {
            field: "modules",
            cause: "a module is listed twice",
            remedy: "list each once",
            cel: "self.modules.all(a, self.modules.exists_one(b, a == b))",
            spec: PhantomData,
        },
    ];
}
