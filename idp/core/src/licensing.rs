//! The module catalogue, and what is licensed where.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::clock::Timestamp;
use crate::ownership::Owner;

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

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, schemars::JsonSchema, utoipa::ToSchema)]
pub struct Limits {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub seats: Option<u32>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub usage: BTreeMap<String, u64>,
}
