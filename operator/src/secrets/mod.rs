//! Secrets, and the rule that one which the operator did not make must opt in to be read or filled.

mod input;
mod memory;
mod output;

use std::collections::BTreeMap;
use std::fmt;

use async_trait::async_trait;
use keystead_crds::marks::ROLE_LABEL;

pub(crate) use input::{input_bytes, input_text};
pub use memory::MemorySecrets;
pub(crate) use output::{Contents, SecretChange, disown, fill, is_owned, may_fill, remove};

#[derive(Clone, Default, PartialEq, Eq)]
pub struct Secret {
    pub namespace: String,
    pub name: String,
    pub labels: BTreeMap<String, String>,
    pub annotations: BTreeMap<String, String>,
    pub data: BTreeMap<String, Vec<u8>>,
    /// The store's own mark of the state that was read, if it has one: `resourceVersion` in a cluster.
    pub version: Option<String>,
}

impl Secret {
    pub(crate) fn text(&self, key: &str) -> Option<&str> {
        str::from_utf8(self.data.get(key)?).ok()
    }

    pub(crate) fn annotation(&self, name: &str) -> Option<&str> {
        self.annotations.get(name).map(String::as_str)
    }

    fn role(&self) -> Option<&str> {
        self.labels.get(ROLE_LABEL).map(String::as_str)
    }
}

impl fmt::Debug for Secret {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Secret {}/{} with keys {:?}", self.namespace, self.name, self.data.keys())
    }
}

/// Where a source keeps Secrets. It must give back the labels and annotations that it was given, as well as the
/// data: they record who owns a Secret and how far a rotation has come.
#[async_trait]
pub trait SecretStore: Send + Sync {
    /// The Secret as it is now, whatever its labels. Never from a cache: a stale "missing" would rotate a secret.
    async fn get(&self, namespace: &str, name: &str) -> anyhow::Result<Option<Secret>>;

    /// Makes the Secret equal to `after`. Should fail if it is no longer `before`, which is `None` for a new one.
    async fn put(&self, before: Option<&Secret>, after: &Secret) -> anyhow::Result<()>;

    /// Succeeds if the Secret is already gone.
    async fn delete(&self, secret: &Secret) -> anyhow::Result<()>;
}
