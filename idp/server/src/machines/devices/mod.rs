//! Devices: registering one, binding sessions to it, trusting it and revoking it.

pub mod certificates;
pub mod challenge;
mod error;

use chrono::TimeDelta;
use keystead_core::access::Principal;
use keystead_core::clock::Timestamp;
use keystead_core::devices::{BindingStatus, Device};
use keystead_core::events::Cause;
use keystead_core::ids::IdKind;
use keystead_core::keys::VerifyingKey;
use keystead_core::tenancy::checked_name;
use keystead_store::devices::Among;
use keystead_store::{self as store, Conn};
use serde::{Deserialize, Serialize};
use tracing::instrument;
use utoipa::ToSchema;

pub use self::certificates::RevocationCache;
use self::challenge::Answer;
pub use self::error::DeviceError;
use super::MachineService;
use crate::base::fault::Fault;
use crate::base::paging::{Paged, Paging};
use crate::identity::accounts::notices::{self, WayIn};
use crate::identity::sign_in::{OwnSignIn, RecentSignIn};
use crate::tenancy::lock_maker;

const LONGEST_CERTIFICATE_LIFETIME: TimeDelta = TimeDelta::days(30);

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
    let lifetime =
        crate::base::settings::duration(text).ok().filter(|lifetime| *lifetime <= LONGEST_CERTIFICATE_LIFETIME);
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

pub async fn list(service: &MachineService, among: Among<'_>, paging: &Paging) -> Result<Paged<DeviceView>, Fault> {
    let devices =
        store::devices::list(&mut *service.store.conn().await?, among, paging.after(), paging.fetch()).await?;
    let views = devices.into_iter().map(|device| DeviceView::new(device, service.now())).collect();
    Ok(paging.page(views, |view| view.id.clone()))
}

/// `workspace_id` is where the user's token acts.
#[instrument(name = "devices.register", level = "trace", skip_all)]
pub async fn register(
    service: &MachineService,
    cause: &Cause,
    user: RecentSignIn<'_>,
    workspace_id: Option<&str>,
    wish: NewDevice,
) -> Result<DeviceView, DeviceError> {
    let principal = user.principal();
    let key = VerifyingKey::from_pem(&wish.public_key).map_err(DeviceError::UnusableKey)?;
    let device = Device {
        id: IdKind::Device.generate(),
        user_id: principal.user.id.clone(),
        workspace_id: workspace_id.map(str::to_owned),
        name: checked_name(&wish.name)?.into(),
        public_key: key.to_pem(),
        fingerprint: key.jwk().thumbprint(),
        trusted: false,
        created_at: cause.at,
        last_seen_at: cause.at,
        bound_until: None,
        revoked_at: None,
    };
    let mut tx = service.store.begin().await?;
    lock_maker(service, &mut tx, user, workspace_id).await?;
    Answer { challenge: wish.challenge, signature: wish.signature }.spend(service, &mut tx, principal, &key).await?;
    if !store::devices::create(&mut tx, cause, &device).await? {
        return Err(DeviceError::AlreadyRegistered);
    }
    store::sources::record_device(&mut tx, &device.id, user.source()).await?;
    store::devices::bind_session(&mut tx, cause, &device, &principal.session.id).await?;
    notices::tell_of(service, &mut tx, &principal.user, WayIn::Device).await?;
    tx.commit().await?;
    Ok(DeviceView::new(device, cause.at))
}

#[instrument(name = "devices.bind_session", level = "trace", skip_all)]
pub async fn bind_session(
    service: &MachineService,
    cause: &Cause,
    user: OwnSignIn<'_>,
    id: &str,
    answer: &Answer,
) -> Result<(), DeviceError> {
    let mut tx = service.store.begin().await?;
    let device = prove(service, &mut tx, user, id, answer).await?;
    if !store::devices::bind_session(&mut tx, cause, &device, &user.principal().session.id).await? {
        return Err(DeviceError::SessionBound);
    }
    Ok(tx.commit().await?)
}

#[instrument(name = "devices.set_trust", level = "trace", skip_all)]
pub async fn set_trust(
    service: &MachineService,
    cause: &Cause,
    among: Among<'_>,
    id: &str,
    trusted: bool,
) -> Result<DeviceView, DeviceError> {
    let mut tx = service.store.begin().await?;
    let device = lock_in_use(&mut tx, among, id).await?;
    store::devices::set_trust(&mut tx, cause, &device, trusted).await?;
    let device = lock_in_use(&mut tx, among, id).await?;
    tx.commit().await?;
    Ok(DeviceView::new(device, cause.at))
}

#[instrument(name = "devices.revoke", level = "trace", skip_all)]
pub async fn revoke(service: &MachineService, cause: &Cause, among: Among<'_>, id: &str) -> Result<(), DeviceError> {
    let mut tx = service.store.begin().await?;
    store::devices::lock(&mut tx, among, id).await?.ok_or(DeviceError::NotFound)?;
    store::devices::revoke(&mut tx, cause, id).await?;
    Ok(tx.commit().await?)
}

/// One of the caller's devices, locked, once it has answered a challenge.
#[instrument(name = "devices.prove", level = "trace", skip_all)]
async fn prove(
    service: &MachineService,
    conn: &mut Conn,
    user: OwnSignIn<'_>,
    id: &str,
    answer: &Answer,
) -> Result<Device, DeviceError> {
    let device = lock_in_use(conn, own(user.principal()), id).await?;
    let key = VerifyingKey::from_pem(&device.public_key).map_err(anyhow::Error::from)?;
    answer.spend(service, conn, user.principal(), &key).await?;
    Ok(device)
}

async fn lock_in_use(conn: &mut Conn, among: Among<'_>, id: &str) -> Result<Device, DeviceError> {
    let device = store::devices::lock(conn, among, id).await?.ok_or(DeviceError::NotFound)?;
    device.revoked_at.is_none().then_some(device).ok_or(DeviceError::Revoked)
}
