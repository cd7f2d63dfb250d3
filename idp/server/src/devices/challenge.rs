//! How a device proves that it holds its key: it signs a text that works once, in one session.

use base64::Engine;
use base64::prelude::BASE64_STANDARD_NO_PAD;
use chrono::TimeDelta;
use keystead_core::keys::VerifyingKey;
use keystead_core::random;
use keystead_store::{self as store, Conn};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::App;
use crate::api::ApiError;
use crate::api::caller::SignedIn;

const LIFETIME: TimeDelta = TimeDelta::minutes(5);

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = DeviceChallenge)]
pub struct Challenge {
    /// The text to sign.
    challenge: String,
    /// Seconds until it expires.
    expires_in: i64,
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(as = DeviceAnswer)]
pub struct Answer {
    pub challenge: String,
    /// Of the challenge, in base64.
    pub signature: String,
}

fn ticket(app: &App, caller: &SignedIn, challenge: &str) -> Vec<u8> {
    app.vault().hash("device-challenge", format!("{}\0{challenge}", caller.principal.session.id))
}

pub async fn issue(app: &App, caller: &SignedIn) -> Result<Challenge, ApiError> {
    caller.require_own_sign_in()?;
    // The prefix keeps the signature from meaning anything in another protocol.
    let challenge = format!("keystead-device:{}", random::token());
    let hash = ticket(app, caller, &challenge);
    store::tickets::issue(&mut *app.store.conn().await?, &hash, &(), app.now() + LIFETIME).await?;
    Ok(Challenge { challenge, expires_in: LIFETIME.num_seconds() })
}

impl Answer {
    pub async fn spend(
        &self,
        app: &App,
        conn: &mut Conn,
        caller: &SignedIn,
        key: &VerifyingKey,
    ) -> Result<(), ApiError> {
        caller.require_own_sign_in()?;
        let standard = self.signature.replace(['=', '\r', '\n'], "").replace('-', "+").replace('_', "/");
        if !BASE64_STANDARD_NO_PAD
            .decode(standard)
            .is_ok_and(|signature| key.verifies(self.challenge.as_bytes(), &signature))
        {
            let problem = "sign the challenge, with no newline, by the device's key, and send that in base64";
            return Err(ApiError::invalid_field("signature", problem));
        }
        let spent = store::tickets::spend(conn, &ticket(app, caller, &self.challenge), app.now()).await?;
        spent.ok_or_else(|| {
            ApiError::invalid_field("challenge", "it is used, expired or another session's; get a new one")
        })
    }
}
