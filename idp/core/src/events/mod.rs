//! What happened. Every state change records one of these in its own transaction.
//!
//! Events name people by id and never carry a secret.

use std::net::IpAddr;

use serde::Serialize;

use crate::clock::Timestamp;

/// Declares a feature's events: `"name" => Type about subject_field { fields }`.
macro_rules! events {
    ($($(#[doc = $doc:literal])+ $name:literal => $type:ident about $subject:ident {
        $($(#[$attribute:meta])* $field:ident: $field_type:ty),+ $(,)?
    })+) => {
        $(
            $(#[doc = $doc])+
            #[derive(Clone, Debug, PartialEq, serde::Serialize, schemars::JsonSchema)]
            #[serde(rename_all = "camelCase")]
            pub struct $type {
                $($(#[$attribute])* pub $field: $field_type),+
            }

            impl $crate::events::Event for $type {
                const NAME: &'static str = $name;

                fn subject(&self) -> &str {
                    &self.$subject
                }
            }
        )+

        pub(super) fn schemas() -> Vec<(&'static str, schemars::Schema)> {
            vec![$(($name, schemars::schema_for!($type))),+]
        }
    };
}

pub mod accounts;
pub mod admin;
pub mod agencies;
pub mod audit;
pub mod clients;
pub mod credentials;
pub mod devices;
pub mod keys;
pub mod licensing;
pub mod providers;
pub mod scim;
pub mod sessions;
pub mod users;
pub mod workspaces;

/// Every event's name, with the JSON Schema of its data.
pub fn schemas() -> Vec<(&'static str, schemars::Schema)> {
    let mut schemas = Vec::new();
    schemas.extend(agencies::schemas());
    schemas.extend(accounts::schemas());
    schemas.extend(admin::schemas());
    schemas.extend(audit::schemas());
    schemas.extend(clients::schemas());
    schemas.extend(credentials::schemas());
    schemas.extend(devices::schemas());
    schemas.extend(keys::schemas());
    schemas.extend(licensing::schemas());
    schemas.extend(providers::schemas());
    schemas.extend(scim::schemas());
    schemas.extend(sessions::schemas());
    schemas.extend(users::schemas());
    schemas.extend(workspaces::schemas());
    schemas
}

pub trait Event: Serialize {
    /// Such as `session.created`.
    const NAME: &'static str;

    /// The id of what changed. Events about one subject keep their order.
    fn subject(&self) -> &str;
}

/// Who caused a change, from where, and when.
#[derive(Clone, Debug)]
pub struct Cause {
    /// A user's or client's id, a resource as `Kind/namespace/name`, `cli`, `system` or `anonymous`.
    pub actor: String,
    pub ip: Option<IpAddr>,
    pub request_id: Option<String>,
    pub at: Timestamp,
}

impl Cause {
    /// A change that no request asked for.
    pub fn new(actor: impl ToString, at: Timestamp) -> Self {
        Self { actor: actor.to_string(), ip: None, request_id: None, at }
    }
}
