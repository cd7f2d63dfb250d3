//! Offline binding: issuing certificates, and publishing what verifies them.

use std::sync::Arc;

use anyhow::Context;
use arc_swap::ArcSwapOption;
use chrono::TimeDelta;
use keystead_core::clock::Timestamp;
use keystead_core::devices::{Authority, Revocation, StoredAuthority};
use keystead_core::events::Cause;
use keystead_core::tenancy::{Right, Tenant};
use keystead_store::Conn;
use keystead_store::devices::certificates;
use serde::Serialize;
use tracing::instrument;
use utoipa::ToSchema;

use super::DeviceError;
use super::challenge::Answer;
use crate::base::fault::Fault;
use crate::identity::sign_in::OwnSignIn;
use crate::machines::MachineService;

const LISTS_REUSED_FOR: TimeDelta = TimeDelta::minutes(1);

/// The lists that were signed last. Anyone may ask for them, and so must not cause a signature each time.
#[derive(Default)]
pub struct RevocationCache(ArcSwapOption<SignedLists>);

struct SignedLists {
    /// Each authority's certificate, and what it has revoked.
    contents: Vec<(String, Vec<Revocation>)>,
    signed_at: Timestamp,
    pem: String,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct OfflineBinding {
    /// X.509, as PEM.
    certificate: String,
    /// In hexadecimal.
    serial: String,
    #[schema(value_type = String, format = DateTime)]
    expires_at: Timestamp,
}

#[instrument(name = "certificates.issue", level = "trace", skip_all)]
pub async fn issue(
    service: &MachineService,
    cause: &Cause,
    user: OwnSignIn<'_>,
    id: &str,
    answer: &Answer,
) -> Result<OfflineBinding, DeviceError> {
    let mut tx = service.store.begin().await?;
    let device = super::prove(service, &mut tx, user, id, answer).await?;
    if let Some(workspace_id) = &device.workspace_id {
        user.principal().authorize(Tenant::Workspace(workspace_id), Right::Read)?;
    }
    if !device.trusted {
        return Err(DeviceError::NotTrusted);
    }
    let until = cause.at + service.certificate_lifetime;
    // The oldest is the one that verifiers have had longest.
    let authority =
        authorities(service, &mut tx).await?.into_iter().find(|authority| until < authority.stored.expires_at);
    let certificate = authority.context("no device authority lasts long enough")?.certify(&device, cause.at, until);
    let certificate = certificate.map_err(Fault::from)?;
    certificates::add(&mut tx, cause, &device, &certificate).await?;
    tx.commit().await?;
    Ok(OfflineBinding {
        serial: certificate.serial_text(),
        expires_at: certificate.expires_at,
        certificate: certificate.pem,
    })
}

pub async fn published_authorities(service: &MachineService) -> Result<String, Fault> {
    let authorities = authorities(service, &mut *service.store.conn().await?).await?;
    Ok(authorities.into_iter().map(|authority| authority.stored.certificate).collect())
}

/// A list lasts as long as a certificate, so that a verifier which is offline can use both to their end.
pub async fn revocation_lists(service: &MachineService) -> Result<String, Fault> {
    let (mut conn, now, mut contents) = (service.store.conn().await?, service.now(), Vec::new());
    let stored = stored_authorities(service, &mut conn).await?;
    for authority in &stored {
        contents.push((authority.certificate.clone(), certificates::revoked(&mut conn, authority.generation).await?));
    }
    drop(conn);
    if let Some(last) = service.revocations.0.load_full()
        && last.contents == contents
        && (last.signed_at..last.signed_at + LISTS_REUSED_FOR).contains(&now)
    {
        return Ok(last.pem.clone());
    }

    let (vault, mut pem) = (service.vault(), String::new());
    let until = now + LISTS_REUSED_FOR + service.certificate_lifetime;
    for (authority, (_, revoked)) in stored.into_iter().zip(&contents) {
        pem += &authority.open(vault.sealer())?.revocation_list(revoked, now, until)?;
    }
    service.revocations.0.store(Some(Arc::new(SignedLists { contents, signed_at: now, pem: pem.clone() })));
    Ok(pem)
}

async fn authorities(service: &MachineService, conn: &mut Conn) -> Result<Vec<Authority>, Fault> {
    let (stored, vault) = (stored_authorities(service, conn).await?, service.vault());
    Ok(stored.into_iter().map(|authority| authority.open(vault.sealer())).collect::<Result<_, _>>()?)
}

/// Those that have not expired, oldest first. Makes the first one, and each successor, when it is due.
async fn stored_authorities(service: &MachineService, conn: &mut Conn) -> Result<Vec<StoredAuthority>, Fault> {
    let (vault, now) = (service.vault(), service.now());
    let mut stored = certificates::authorities(conn).await?;
    if stored.last().is_none_or(|newest| newest.needs_successor(now)) {
        let generation = stored.last().map_or(1, |newest| newest.generation + 1);
        certificates::offer_authority(conn, &StoredAuthority::generate(generation, vault.sealer(), now)?).await?;
        stored = certificates::authorities(conn).await?;
    }
    stored.retain(|authority| now < authority.expires_at);
    Ok(stored)
}
