//! Signing a JWT: at once with a key in memory, or by a call to a key service.

use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use keystead_core::keys::{RemoteKey, Signer};
use keystead_kms::Kms;
use serde::Serialize;
use tracing::instrument;

use super::TokenService;
use crate::base::fault::Fault;

const OUTAGE: Fault = Fault::Unavailable("the key service cannot sign; try again shortly");
/// During an outage, callers must not all wait for their timeouts.
const PROBE_INTERVAL: Duration = Duration::from_secs(1);

pub struct RemoteSigning {
    kms: Kms,
    /// For each key whose last call failed, when the next call may be made.
    failing: Mutex<Vec<(String, Instant)>>,
}

impl RemoteSigning {
    pub fn new(settings: &keystead_kms::Settings) -> anyhow::Result<Self> {
        Ok(Self { kms: Kms::new(settings)?, failing: Mutex::default() })
    }

    fn may_call(&self, key: &RemoteKey) -> bool {
        let (mut failing, now) = (self.failing.lock().unwrap_or_else(PoisonError::into_inner), Instant::now());
        let Some((_, next_probe)) = failing.iter_mut().find(|(failed, _)| *failed == key.reference) else {
            return true;
        };
        let is_due = *next_probe <= now;
        if is_due {
            *next_probe = now + PROBE_INTERVAL;
        }
        is_due
    }

    fn note(&self, key: &RemoteKey, failed: bool) {
        let mut failing = self.failing.lock().unwrap_or_else(PoisonError::into_inner);
        match failing.iter().position(|(failed, _)| *failed == key.reference) {
            Some(index) if !failed => drop(failing.swap_remove(index)),
            // The very next request is a probe, so that one stray failure refuses few others.
            None if failed => failing.push((key.reference.clone(), Instant::now())),
            _ => {}
        }
    }
}

/// Hold no database connection while waiting for this.
pub async fn sign(
    service: &TokenService,
    signer: &Signer,
    token_type: &str,
    claims: &impl Serialize,
) -> Result<String, Fault> {
    let unsigned = signer.unsigned(token_type, claims)?;
    let signature = match signer.private_key().remote() {
        None => signer.private_key().sign(unsigned.as_bytes())?,
        // Boxed, so that local keys do not pay for the size of its future.
        Some(key) => Box::pin(sign_remotely(service, key, unsigned.as_bytes())).await?,
    };
    Ok(Signer::signed(unsigned, &signature))
}

#[instrument(name = "tokens.sign_remotely", level = "trace", skip_all)]
async fn sign_remotely(service: &TokenService, key: &RemoteKey, message: &[u8]) -> Result<Vec<u8>, Fault> {
    let count = |outcome| service.metrics.kms_signatures.with_label_values(&[key.service.into(), outcome]).inc();
    if !service.remote_signing.may_call(key) {
        count("failure");
        return Err(OUTAGE);
    }
    let signature = service.remote_signing.kms.sign(key, message).await;
    service.remote_signing.note(key, signature.is_err());
    count(if signature.is_ok() { "success" } else { "failure" });
    signature.map_err(|error| {
        tracing::error!(key = key.reference, error = format!("{error:#}"), "the key service did not sign");
        OUTAGE
    })
}
