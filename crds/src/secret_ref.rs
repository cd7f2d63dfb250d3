use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::validation::Format;

/// One value of a Secret in the resource's own namespace.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct SecretKeyRef {
    /// The Secret's name. It must carry the label `keystead.dev/role: input`.
    #[schemars(transform = Format::ObjectName)]
    pub name: String,
    /// The key that holds the value.
    #[schemars(transform = Format::SecretKey)]
    pub key: String,
}
