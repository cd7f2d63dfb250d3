//! The device grant (RFC 8628): a program without a browser shows a code, which its user enters in one.

pub mod page;

use axum::Json;
use chrono::TimeDelta;
use keystead_core::access::Context;
use keystead_core::clients::GrantType;
use keystead_core::clock::Timestamp;
use keystead_core::random;
use keystead_core::scopes::Scopes;
use keystead_store as store;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::authorize::{requested_resources, requested_scopes};
use super::client_auth::{ClientRequest, require_grant};
use super::error::OAuthError;
use super::token::approval::Approval;
use crate::base::Base;

pub const PAGE_PATH: &str = "/device";
pub const POLL_INTERVAL: TimeDelta = TimeDelta::seconds(5);
const LIFETIME: TimeDelta = TimeDelta::minutes(10);
/// §6.1: no vowels, so no words, and nothing that passes for a digit.
const ALPHABET: &[u8; 20] = b"BCDFGHJKLMNPQRSTVWXZ";

/// Kept under the device code. A second ticket, under the user code, holds the hash of the first.
#[derive(Serialize, Deserialize)]
pub struct DeviceRequest {
    client_id: String,
    scopes: Scopes,
    resources: Vec<String>,
    context: Context,
    pub state: State,
}

#[derive(Serialize, Deserialize)]
pub enum State {
    Waiting { polled_at: Option<Timestamp> },
    Approved(Box<Approval>),
    Denied,
}

pub fn device_ticket(base: &Base, client_id: &str, device_code: &str) -> Vec<u8> {
    base.vault().hash("device-code", format!("{client_id}\0{device_code}"))
}

fn user_ticket(base: &Base, user_code: &str) -> Vec<u8> {
    base.vault().hash("user-code", user_code)
}

/// Like `WDJB-MJHT`, however it was typed.
fn canonical(user_code: &str) -> String {
    let mut letters = user_code.chars().filter(char::is_ascii_alphanumeric).map(|c| c.to_ascii_uppercase());
    let first_half: String = letters.by_ref().take(4).collect();
    format!("{first_half}-{}", letters.collect::<String>())
}

fn new_user_code() -> String {
    // 240 is a multiple of 20, so every letter is as likely.
    let even = std::iter::repeat_with(random::bytes::<16>).flatten().filter(|byte| *byte < 240);
    canonical(&even.take(8).map(|byte| char::from(ALPHABET[usize::from(byte % 20)])).collect::<String>())
}

pub async fn start(request: ClientRequest) -> Result<Json<Value>, OAuthError> {
    let ClientRequest { service, client, params, .. } = &request;
    require_grant(client, GrantType::DeviceCode)?;
    let waiting = DeviceRequest {
        client_id: client.id.clone(),
        scopes: requested_scopes(client, params)?,
        resources: requested_resources(client, params)?,
        context: params.context(),
        state: State::Waiting { polled_at: None },
    };
    request.limit_if_public().await?;
    let (device_code, expires_at) = (random::token(), service.now() + LIFETIME);
    let hash = device_ticket(service, &client.id, &device_code);

    let mut tx = service.store.begin().await?;
    store::tickets::issue(&mut tx, &hash, &waiting, expires_at).await?;
    let mut user_code = new_user_code();
    while !store::tickets::issue(&mut tx, &user_ticket(service, &user_code), &hash, expires_at).await? {
        user_code = new_user_code();
    }
    tx.commit().await?;

    let page = service.issuer.url(PAGE_PATH);
    Ok(Json(json!({
        "device_code": device_code,
        "user_code": user_code,
        "verification_uri": page,
        "verification_uri_complete": format!("{page}?user_code={user_code}"),
        "expires_in": LIFETIME.num_seconds(),
        "interval": POLL_INTERVAL.num_seconds(),
    })))
}
