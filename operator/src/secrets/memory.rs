use std::collections::BTreeMap;
use std::sync::Arc;

use async_trait::async_trait;
use tokio::sync::Mutex;

use super::{Secret, SecretStore};

/// Keeps what is written in memory, over a store that it only reads.
#[derive(Default)]
pub struct MemorySecrets {
    beneath: Option<Arc<dyn SecretStore>>,
    /// `None` hides a Secret of the store beneath.
    written: Mutex<BTreeMap<(String, String), Option<Secret>>>,
}

impl MemorySecrets {
    pub fn over(beneath: Arc<dyn SecretStore>) -> Self {
        Self { beneath: Some(beneath), written: Mutex::default() }
    }
}

#[async_trait]
impl SecretStore for MemorySecrets {
    async fn get(&self, namespace: &str, name: &str) -> anyhow::Result<Option<Secret>> {
        let written = self.written.lock().await.get(&(namespace.into(), name.into())).cloned();
        match (written, &self.beneath) {
            (None, Some(beneath)) => beneath.get(namespace, name).await,
            (written, _) => Ok(written.flatten()),
        }
    }

    async fn put(&self, _before: Option<&Secret>, after: &Secret) -> anyhow::Result<()> {
        self.written.lock().await.insert((after.namespace.clone(), after.name.clone()), Some(after.clone()));
        Ok(())
    }

    async fn delete(&self, secret: &Secret) -> anyhow::Result<()> {
        self.written.lock().await.insert((secret.namespace.clone(), secret.name.clone()), None);
        Ok(())
    }
}
