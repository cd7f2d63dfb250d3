//! Devices: registering one, binding sessions to it, trusting it and revoking it.

pub mod api;
mod certificates;
mod challenge;

use chrono::TimeDelta;
use keystead_core::access::Principal;
use keystead_core::clock::Timestamp;
use keystead_core::devices::{BindingStatus, Device};
use keystead_core::events::Cause;
use keystead_core::ids::IdKind;
use keystead_core::keys::VerifyingKey;
use keystead_core::tenancy::{Refusal, checked_name};
use keystead_store::devices::Among;
use keystead_store::{self as store, Conn};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

pub use self::certificates::RevocationCache;
use self::challenge::Answer;
use crate::App;
use crate::accounts::notices::{self, WayIn};
use crate::api::ApiError;
use crate::api::caller::SignedIn;
use crate::api::paging::{Paged, Paging};
use crate::fault::Fault;
use crate::machine_credentials::{hold_maker, require_fresh_sign_in};

const LONGEST_CERTIFICATE_LIFETIME: TimeDelta = TimeDelta::days(30);
const NOT_FOUND: Refusal = Refusal::NotFound("device");

#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Devices")]
#[group(id = "devices")]
pub struct Settings {
    /// How long an offline binding certificate lasts; at most 30d
    #[arg(long, env = "KEYSTEAD_DEVICE_CERTIFICATE_LIFETIME", default_value = "24h", value_name = "DURATION")]
    #[arg(value_parser = certificate_lifetime)]
    pub device_certificate_lifetime: TimeDelta,
}

fn certificate_lifetime(text: &str) -> Result<TimeDelta, &'static str> {
    let lifetime = crate::settings::duration(text).ok().filter(|lifetime| *lifetime <= LONGEST_CERTIFICATE_LIFETIME);
    lifetime.ok_or("write a duration of at most 30d, like 24h")
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct NewDevice {
    #[schema(min_length = 1, max_length = 120)]
    name: String,
    /// P-256, Ed25519 or RSA, as PEM.
    public_key: String,
    challenge: String,
    /// Of the challenge, in base64.
    signature: String,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = Device)]
pub struct DeviceView {
    pub id: String,
    pub user_id: String,
    pub workspace_id: Option<String>,
    pub name: String,
    /// The key's RFC 7638 thumbprint.
    pub fingerprint: String,
    pub trusted: bool,
    pub binding_status: BindingStatus,
    #[schema(value_type = String, format = DateTime)]
    pub created_at: Timestamp,
    /// When it last signed a challenge.
    #[schema(value_type = String, format = DateTime)]
    pub last_seen_at: Timestamp,
}

impl DeviceView {
    fn new(device: Device, now: Timestamp) -> Self {
        let binding_status = device.binding_status(now);
        let Device { id, user_id, workspace_id, name, fingerprint, trusted, created_at, last_seen_at, .. } = device;
        Self { id, user_id, workspace_id, name, fingerprint, trusted, binding_status, created_at, last_seen_at }
    }
}

/// The user's devices, as far as this session reaches.
pub fn own(principal: &Principal) -> Among<'_> {
    Among { user_id: Some(&principal.user.id), workspace_id: principal.session.confined_to.as_deref() }
}

pub async fn list(app: &App, among: Among<'_>, paging: &Paging) -> Result<Paged<DeviceView>, Fault> {
    let devices = store::devices::list(&mut *app.store.conn().await?, among, paging.after(), paging.fetch()).await?;
    let views = devices.into_iter().map(|device| DeviceView::new(device, app.now())).collect();
    Ok(paging.page(views, |view| view.id.clone()))
}

pub async fn register(app: &App, caller: &SignedIn, wish: NewDevice) -> Result<DeviceView, ApiError> {
    require_fresh_sign_in(app, caller).await?;
    let key =
        VerifyingKey::from_pem(&wish.public_key).map_err(|problem| ApiError::invalid_field("publicKey", problem))?;
    let cause = caller.cause();
    let device = Device {
        id: IdKind::Device.generate(),
        user_id: caller.user_id().into(),
        workspace_id: caller.claims.tid.clone(),
        name: checked_name(&wish.name).map_err(|problem| ApiError::invalid_field("name", problem))?.into(),
        public_key: key.to_pem(),
        fingerprint: key.jwk().thumbprint(),
        trusted: false,
        created_at: cause.at,
        last_seen_at: cause.at,
        bound_until: None,
        revoked_at: None,
    };
    let mut tx = app.store.begin().await?;
    hold_maker(app, &mut tx, caller, device.workspace_id.as_deref()).await?;
    Answer { challenge: wish.challenge, signature: wish.signature }.spend(app, &mut tx, caller, &key).await?;
    if !store::devices::create(&mut tx, &cause, &device).await? {
        return Err(ApiError::conflict("DEVICE_EXISTS", "you have registered this key here already; use that device"));
    }
    store::sources::record_device(&mut tx, &device.id, &caller.principal.session.provider_ids).await?;
    store::devices::bind_session(&mut tx, &cause, &device, &caller.principal.session.id).await?;
    notices::tell_of(app, &mut tx, &caller.principal.user, WayIn::Device).await?;
    tx.commit().await?;
    Ok(DeviceView::new(device, cause.at))
}

async fn bind_session(app: &App, caller: &SignedIn, id: &str, answer: &Answer) -> Result<(), ApiError> {
    let mut tx = app.store.begin().await?;
    let device = prove(app, &mut tx, caller, id, answer).await?;
    if !store::devices::bind_session(&mut tx, &caller.cause(), &device, &caller.principal.session.id).await? {
        return Err(ApiError::conflict("SESSION_BOUND", "this session is bound to another device; sign in anew"));
    }
    Ok(tx.commit().await?)
}

pub async fn set_trust(
    app: &App,
    cause: &Cause,
    among: Among<'_>,
    id: &str,
    trusted: bool,
) -> Result<DeviceView, ApiError> {
    let mut tx = app.store.begin().await?;
    let device = lock_in_use(&mut tx, among, id).await?;
    store::devices::set_trust(&mut tx, cause, &device, trusted).await?;
    let device = lock_in_use(&mut tx, among, id).await?;
    tx.commit().await?;
    Ok(DeviceView::new(device, cause.at))
}

pub async fn revoke(app: &App, cause: &Cause, among: Among<'_>, id: &str) -> Result<(), ApiError> {
    let mut tx = app.store.begin().await?;
    store::devices::lock(&mut tx, among, id).await?.ok_or(NOT_FOUND)?;
    store::devices::revoke(&mut tx, cause, id).await?;
    Ok(tx.commit().await?)
}

/// One of the caller's devices, locked, once it has answered a challenge.
async fn prove(app: &App, conn: &mut Conn, caller: &SignedIn, id: &str, answer: &Answer) -> Result<Device, ApiError> {
    let device = lock_in_use(conn, own(&caller.principal), id).await?;
    let key = VerifyingKey::from_pem(&device.public_key).map_err(anyhow::Error::from)?;
    answer.spend(app, conn, caller, &key).await?;
    Ok(device)
}

async fn lock_in_use(conn: &mut Conn, among: Among<'_>, id: &str) -> Result<Device, ApiError> {
    let device = store::devices::lock(conn, among, id).await?.ok_or(NOT_FOUND)?;
    let revoked = || ApiError::conflict("DEVICE_REVOKED", "this device is revoked; register it anew");
    device.revoked_at.is_none().then_some(device).ok_or_else(revoked)
}
