//! The Secret that holds a ring, sealed, from which an empty database gets its keys back.

use keystead_core::keys::Algorithm;
use keystead_core::ownership::Owner;
use keystead_core::vault::{Sealer, VaultError};
use secrecy::{ExposeSecret, SecretSlice};

use super::ring::Ring;
use crate::driver::{Problem, Reason};
use crate::secrets::{self, Contents, Secret, SecretChange};

const KEY: &str = "keys.sealed";

/// Named for the algorithm, so that the keys outlive a renamed SigningKey even if the database does not.
pub fn name(algorithm: Algorithm) -> String {
    format!("keystead-keys-{algorithm}").to_lowercase()
}

fn holder(algorithm: Algorithm, namespace: &str) -> Owner {
    Owner { kind: "SigningKey".into(), namespace: namespace.into(), name: algorithm.to_string() }
}

fn context(algorithm: Algorithm) -> String {
    format!("key-ring:{algorithm}")
}

fn contents(sealed: Vec<u8>) -> Contents {
    Contents { data: [(KEY.into(), sealed)].into(), ..Contents::default() }
}

#[derive(Clone, Debug, Default)]
pub struct Backup {
    pub secret: Option<Secret>,
    pub ring: Option<Ring>,
    /// Why the sealed value that the Secret holds cannot be opened.
    pub fault: Option<String>,
    pub under_previous_key: bool,
}

impl Backup {
    pub fn open(secret: Option<Secret>, algorithm: Algorithm, sealer: &Sealer) -> Self {
        let sealed = secret.as_ref().and_then(|secret| secret.data.get(KEY));
        let opened = sealed.map(|sealed| {
            let json = sealer.open(&context(algorithm), sealed)?;
            serde_json::from_slice::<Ring>(json.expose_secret()).map_err(|_| VaultError::Damaged)
        });
        let under_previous_key = sealed.is_some_and(|sealed| !sealer.is_current(sealed));
        match opened.transpose() {
            Ok(ring) => Self { secret, ring, fault: None, under_previous_key },
            Err(error) => Self { secret, fault: Some(error.to_string()), ..Self::default() },
        }
    }

    pub fn may_fill(&self, algorithm: Algorithm, namespace: &str) -> Result<(), Problem> {
        // What opens is the operator's own, whatever became of its labels.
        if self.ring.is_some() {
            Ok(())
        } else {
            secrets::may_fill(self.secret.as_ref(), &holder(algorithm, namespace))
        }
    }

    /// New keys must not replace the only copy of the old ones.
    pub fn may_start_afresh(&self, algorithm: Algorithm) -> Result<(), Problem> {
        let Some(fault) = &self.fault else { return Ok(()) };
        let message =
            format!("Secret {} cannot be opened: {fault}. To start with new keys instead, delete it", name(algorithm));
        Err(Problem::Wait(Reason::SecretInvalid, message))
    }

    pub fn holds(&self, ring: &Ring, algorithm: Algorithm, namespace: &str) -> bool {
        let sealed = self.secret.as_ref().and_then(|secret| secret.data.get(KEY)).cloned().unwrap_or_default();
        self.ring.as_ref() == Some(ring)
            && !self.under_previous_key
            && self.fill(sealed, algorithm, namespace).is_none()
    }

    pub fn write(
        &self,
        ring: &Ring,
        algorithm: Algorithm,
        namespace: &str,
        sealer: &Sealer,
    ) -> anyhow::Result<Option<SecretChange>> {
        let json = SecretSlice::from(serde_json::to_vec(ring)?);
        Ok(self.fill(sealer.seal(&context(algorithm), json.expose_secret())?, algorithm, namespace))
    }

    pub fn remove(&self, algorithm: Algorithm, namespace: &str) -> Option<SecretChange> {
        secrets::remove(self.secret.as_ref(), &holder(algorithm, namespace))
    }

    fn fill(&self, sealed: Vec<u8>, algorithm: Algorithm, namespace: &str) -> Option<SecretChange> {
        secrets::fill(self.secret.as_ref(), &holder(algorithm, namespace), &name(algorithm), contents(sealed))
    }
}
