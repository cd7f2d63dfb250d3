//! How a device proves that it holds its key: it signs a text that works once, in one session.

use base64::Engine;
use base64::prelude::BASE64_STANDARD_NO_PAD;
use chrono::TimeDelta;
use keystead_core::access::Principal;
use keystead_core::keys::VerifyingKey;
use keystead_core::random;
use keystead_store::{self as store, Conn};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::DeviceError;
use crate::identity::sign_in::OwnSignIn;
use crate::machines::MachineService;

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

fn ticket(service: &MachineService, principal: &Principal, challenge: &str) -> Vec<u8> {
    service.vault().hash("device-challenge", format!("{}\0{challenge}", principal.session.id))
}

pub async fn issue(service: &MachineService, user: OwnSignIn<'_>) -> Result<Challenge, DeviceError> {
    // The prefix keeps the signature from meaning anything in another protocol.
    let challenge = format!("keystead-device:{}", random::token());
    let hash = ticket(service, user.principal(), &challenge);
    store::tickets::issue(&mut *service.store.conn().await?, &hash, &(), service.now() + LIFETIME).await?;
    Ok(Challenge { challenge, expires_in: LIFETIME.num_seconds() })
}

impl Answer {
    pub(super) async fn spend(
        &self,
        service: &MachineService,
        conn: &mut Conn,
        principal: &Principal,
        key: &VerifyingKey,
    ) -> Result<(), DeviceError> {
        let standard = self.signature.replace(['=', '\r', '\n'], "").replace('-', "+").replace('_', "/");
        if !BASE64_STANDARD_NO_PAD
            .decode(standard)
            .is_ok_and(|signature| key.verifies(self.challenge.as_bytes(), &signature))
        {
            return Err(DeviceError::WrongSignature);
        }
        let spent = store::tickets::spend(conn, &ticket(service, principal, &self.challenge), service.now()).await?;
        spent.ok_or(DeviceError::DeadChallenge)
    }
}
