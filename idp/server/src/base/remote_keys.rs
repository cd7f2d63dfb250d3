//! Other parties' key sets, fetched by URL and followed through their rotations.

use std::sync::Arc;

use chrono::TimeDelta;
use keystead_core::clock::Timestamp;
use keystead_core::proofs::{KeySet, SignatureError};
use serde::de::DeserializeOwned;
use tokio::sync::Mutex;

use super::Base;

const MOST_URLS: u64 = 10_000;
const KEPT_FOR: TimeDelta = TimeDelta::minutes(5);
/// Anyone can send an unknown `kid`; that must not turn into a flood of fetches.
const FETCH_AT_MOST_EVERY: TimeDelta = TimeDelta::seconds(5);

#[derive(Debug, thiserror::Error)]
pub enum RemoteKeyError {
    #[error("the keys to check it with cannot be fetched")]
    Unreachable,
    #[error(transparent)]
    Signature(#[from] SignatureError),
}

pub struct RemoteKeys(moka::sync::Cache<String, Arc<Mutex<Fetched>>>);

impl Default for RemoteKeys {
    fn default() -> Self {
        Self(moka::sync::Cache::new(MOST_URLS))
    }
}

#[derive(Default)]
struct Fetched {
    keys: Option<(KeySet, Timestamp)>,
    tried_at: Option<Timestamp>,
}

impl Fetched {
    fn verify<T: DeserializeOwned>(&self, token: &str, now: Timestamp) -> Result<T, RemoteKeyError> {
        let current = self.keys.as_ref().filter(|(_, fetched_at)| now < *fetched_at + KEPT_FOR);
        Ok(current.ok_or(RemoteKeyError::Unreachable)?.0.verify(token)?)
    }
}

/// The claims of a token that a key at `jwks_uri` signed.
pub async fn verify<T: DeserializeOwned>(base: &Base, jwks_uri: &str, token: &str) -> Result<T, RemoteKeyError> {
    let entry = base.remote_keys.0.get_with_by_ref(jwks_uri, Arc::default);
    let mut fetched = entry.lock().await;
    let outcome = fetched.verify(token, base.now());
    let may_fetch = fetched.tried_at.is_none_or(|tried_at| base.now() >= tried_at + FETCH_AT_MOST_EVERY);
    if outcome.is_ok() || !may_fetch {
        return outcome;
    }
    drop(outcome);
    fetched.tried_at = Some(base.now());
    match async { base.outbound.get(jwks_uri).await?.json() }.await {
        Ok(jwks) => fetched.keys = Some((KeySet::from_jwks(&jwks), base.now())),
        Err(error) => tracing::warn!(%error, "a key set cannot be fetched"),
    }
    // Again, so that those who queued behind a slow failure do not each repeat it.
    fetched.tried_at = Some(base.now());
    fetched.verify(token, base.now())
}
