//! The state between the two steps of proving a factor. The caller carries it, sealed, so showing a form costs no row.

use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use chrono::TimeDelta;
use keystead_core::clock::Timestamp;
use secrecy::ExposeSecret;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::identity::{AccountError, IdentityService};

pub const LIFETIME: TimeDelta = TimeDelta::minutes(15);

/// What the user gives to prove a factor.
#[derive(Default, Deserialize, ToSchema)]
#[serde(default)]
#[schema(as = FactorAnswer)]
pub struct Answer {
    /// From the authenticator app, the text message or the list of recovery codes.
    pub code: String,
    /// What the browser's WebAuthn call returned, as JSON.
    #[schema(value_type = Object)]
    pub credential: serde_json::Value,
    /// From the call that began this step.
    pub state: String,
}

pub(super) fn seal(service: &IdentityService, context: &str, state: &impl Serialize) -> Result<String, AccountError> {
    let plain = serde_json::to_vec(&(service.now() + LIFETIME, state))?;
    Ok(BASE64_URL_SAFE_NO_PAD.encode(service.vault().sealer().seal(context, &plain)?))
}

pub(super) fn open<T: DeserializeOwned>(
    service: &IdentityService,
    context: &str,
    sealed: &str,
) -> Result<T, AccountError> {
    let plain = BASE64_URL_SAFE_NO_PAD
        .decode(sealed)
        .ok()
        .and_then(|bytes| service.vault().sealer().open(context, &bytes).ok());
    let state = plain.and_then(|plain| serde_json::from_slice::<(Timestamp, T)>(plain.expose_secret()).ok());
    state
        .filter(|(expires_at, _)| service.now() < *expires_at)
        .map(|(_, state)| state)
        .ok_or(AccountError::SignInExpired)
}
