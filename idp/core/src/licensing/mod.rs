//! The module catalogue, and what is licensed where.

mod resolver;
mod rules;

use std::collections::BTreeMap;

pub use resolver::{EffectiveModule, Lineage, Obstacle, Resolution};
pub use rules::LicenseRefusal;
use serde::{Deserialize, Serialize};

use crate::clock::Timestamp;
use crate::ownership::Owner;

/// Below the largest integer that every JSON reader keeps exact.
pub const MOST_USAGE: u64 = 1_000_000_000_000_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Module {
    pub code: String,
    pub name: String,
    pub always_on: bool,
    pub depends_on: Vec<String>,
    /// Empty allows every type.
    pub node_types: Vec<String>,
    pub owner: Option<Owner>,
}

/// One module licensed at one node.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Assignment {
    pub id: String,
    pub workspace_id: String,
    pub node_id: String,
    pub module_code: String,
    pub inherits: bool,
    pub state: LicenseState,
    pub valid_from: Option<Timestamp>,
    pub valid_until: Option<Timestamp>,
    pub limits: Limits,
    pub owner: Option<Owner>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[derive(schemars::JsonSchema, utoipa::ToSchema, strum::Display, strum::EnumString, strum::IntoStaticStr)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum LicenseState {
    Trial,
    Active,
    Suspended,
    Expired,
    Terminated,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, utoipa::ToSchema)]
pub enum LicenseScope {
    #[default]
    InheritDown,
    Exact,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, schemars::JsonSchema, utoipa::ToSchema)]
pub struct Limits {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub seats: Option<u32>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub usage: BTreeMap<String, u64>,
}

/// All of an assignment that can change.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, utoipa::ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct LicenseTerms {
    pub scope: LicenseScope,
    pub state: LicenseState,
    #[schema(value_type = Option<String>, format = DateTime)]
    pub valid_from: Option<Timestamp>,
    #[schema(value_type = Option<String>, format = DateTime)]
    pub valid_until: Option<Timestamp>,
    pub limits: Limits,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, utoipa::ToSchema, strum::Display, strum::EnumString)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum LicenseChange {
    Created,
    StatusChanged,
    ConstraintsUpdated,
    Withdrawn,
    Restored,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, utoipa::ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct HistoryEntry {
    pub position: i64,
    pub assignment_id: String,
    pub node_id: String,
    pub module_code: String,
    pub change: LicenseChange,
    /// As they were after the change.
    pub terms: LicenseTerms,
    /// A user's or client's id, or a resource as `Kind/namespace/name`.
    pub actor: String,
    #[schema(value_type = String, format = DateTime)]
    pub changed_at: Timestamp,
}

/// One limit of one assignment, with how much of it is used.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Meter {
    pub module_code: String,
    /// `seats`, or the name of what is counted.
    pub name: String,
    pub counts_seats: bool,
    pub allowed: u64,
    pub used: u64,
}

impl Meter {
    pub fn is_breached(&self) -> bool {
        self.used > self.allowed
    }
}

impl LicenseState {
    pub fn grants(self) -> bool {
        matches!(self, Self::Trial | Self::Active)
    }
}

impl Assignment {
    /// An end date needs nobody to act on it.
    pub fn state_at(&self, now: Timestamp) -> LicenseState {
        let ended = self.state.grants() && self.valid_until.is_some_and(|until| until <= now);
        if ended { LicenseState::Expired } else { self.state }
    }

    pub fn terms(&self) -> LicenseTerms {
        LicenseTerms {
            scope: if self.inherits { LicenseScope::InheritDown } else { LicenseScope::Exact },
            state: self.state,
            valid_from: self.valid_from,
            valid_until: self.valid_until,
            limits: self.limits.clone(),
        }
    }
}
