//! Keystead's Kubernetes resource types, their validation rules and their CustomResourceDefinitions.
//!
//! The schemas hold no defaults, which GitOps tools would show as drift. An optional field has a method of the same
//! name that resolves its default.

mod definition;
mod duration;
pub mod marks;
mod module;
mod module_license;
mod oauth_client;
mod secret_ref;
mod signing_key;
mod sso_provider;
mod status;
mod validation;
mod workspace;

pub use definition::{API_VERSION, Declared, GROUP, definitions, definitions_yaml};
pub use duration::{Duration, InvalidDuration};
pub use module::*;
pub use module_license::*;
pub use oauth_client::*;
pub use secret_ref::SecretKeyRef;
pub use signing_key::*;
pub use sso_provider::*;
pub use status::{Condition, ConditionStatus, Readiness};
pub use validation::{Problem, RESERVED_ID_PREFIXES, Rule, TEMPLATE_PLACEHOLDERS, child_path, nearest_name};
pub use workspace::*;
