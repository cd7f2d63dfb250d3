//! Devices: a user's key pair on one machine, which admins may trust to work offline.

mod authority;

pub use authority::{Authority, AuthorityError, Certificate, Revocation, StoredAuthority};
use serde::{Deserialize, Serialize};

use crate::clock::Timestamp;

/// The names are the columns of `devices`.
#[derive(Clone, Debug, PartialEq, Deserialize)]
pub struct Device {
    pub id: String,
    pub user_id: String,
    pub workspace_id: Option<String>,
    pub name: String,
    /// PEM.
    pub public_key: String,
    /// The key's RFC 7638 thumbprint.
    pub fingerprint: String,
    pub trusted: bool,
    pub created_at: Timestamp,
    pub last_seen_at: Timestamp,
    pub bound_until: Option<Timestamp>,
    pub revoked_at: Option<Timestamp>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, utoipa::ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum BindingStatus {
    Unbound,
    /// It holds an offline certificate that is still valid.
    Bound,
    Revoked,
}

impl Device {
    pub fn binding_status(&self, now: Timestamp) -> BindingStatus {
        match (self.revoked_at, self.bound_until) {
            (Some(_), _) => BindingStatus::Revoked,
            (None, Some(end)) if now < end => BindingStatus::Bound,
            (None, _) => BindingStatus::Unbound,
        }
    }
}
