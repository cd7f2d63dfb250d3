//! Making and removing keys in a key service.

use keystead_core::keys::{Algorithm, KeyService, PrivateKey, RemoteKey};
use keystead_kms::Kms;
use tokio::sync::Mutex;

use super::ring::{Material, Ring};

#[derive(Default)]
pub struct KeyServices {
    kms: Kms,
    /// Made for a plan that was not saved. They cost money, so the next plan takes them rather than make more.
    unsaved: Mutex<Vec<Material>>,
}

impl KeyServices {
    pub fn new(kms: Kms) -> Self {
        Self { kms, unsaved: Mutex::default() }
    }

    /// A key that is in no ring, nor among `taken`.
    pub async fn spare(
        &self,
        service: KeyService,
        algorithm: Algorithm,
        taken: &[Material],
    ) -> anyhow::Result<Material> {
        let mut unsaved = self.unsaved.lock().await;
        let fits = |key: &&Material| key.service() == Some(service) && key.0.algorithm() == algorithm;
        if let Some(key) = unsaved.iter().filter(fits).find(|key| !taken.contains(key)) {
            return Ok(key.clone());
        }
        let key = Material::from(PrivateKey::from_remote(self.kms.create(service, algorithm).await?)?);
        unsaved.push(key.clone());
        Ok(key)
    }

    /// Call it before the commit: a key that may have been published must never be a spare again.
    pub async fn spend(&self, ring: &Ring) {
        self.unsaved.lock().await.retain(|spare| ring.keys.iter().all(|key| key.material != *spare));
    }

    /// For keys that have left the JWKS, and so can do no harm if they stay behind.
    pub async fn remove(&self, keys: &[RemoteKey]) {
        for key in keys {
            if let Err(error) = self.kms.remove(key).await {
                tracing::warn!(
                    key = key.reference,
                    error = format!("{error:#}"),
                    "an unused key stays; delete it by hand"
                );
            }
        }
    }
}
