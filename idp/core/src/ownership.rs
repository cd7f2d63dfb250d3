//! Which resource a declared row belongs to.

use std::fmt;
use std::str::FromStr;

/// Never the UID, so that a rebuilt cluster adopts its rows. Stored as `Kind/namespace/name`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, serde::Serialize, serde::Deserialize)]
pub struct Owner {
    pub kind: String,
    pub namespace: String,
    pub name: String,
}

#[derive(Debug, thiserror::Error)]
#[error("an owner reads Kind/namespace/name")]
pub struct InvalidOwner;

impl fmt::Display for Owner {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}/{}", self.kind, self.namespace, self.name)
    }
}

impl FromStr for Owner {
    type Err = InvalidOwner;

    fn from_str(text: &str) -> Result<Self, InvalidOwner> {
        match text.split('/').collect::<Vec<_>>()[..] {
            [kind, namespace, name] => Ok(Self { kind: kind.into(), namespace: namespace.into(), name: name.into() }),
            _ => Err(InvalidOwner),
        }
    }
}
