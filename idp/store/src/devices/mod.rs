//! Devices, and the sessions that are bound to them. Call what changes them in a transaction.

pub mod certificates;

use keystead_core::clock::Timestamp;
use keystead_core::devices::Device;
use keystead_core::events::Cause;
use keystead_core::events::devices::{DeviceRegistered, DeviceRevoked, DeviceSessionBound, DeviceTrustChanged};
use keystead_core::sessions::EndReason;
use sqlx::types::Json;

use crate::{Conn, Result, events, sessions};

/// Which devices a caller may see. What is unset does not narrow.
#[derive(Clone, Copy, Default)]
pub struct Among<'a> {
    pub user_id: Option<&'a str>,
    pub workspace_id: Option<&'a str>,
}

/// Returns false, having changed nothing, when the user has this key registered there already.
pub async fn create(conn: &mut Conn, cause: &Cause, device: &Device) -> Result<bool> {
    let Device { id, user_id, workspace_id, .. } = device.clone();
    let inserted = sqlx::query!(
        "INSERT INTO devices (id, user_id, workspace_id, name, public_key, fingerprint, trusted, created_at, last_seen_at)
         VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $8) ON CONFLICT DO NOTHING",
        id,
        user_id,
        workspace_id,
        device.name,
        device.public_key,
        device.fingerprint,
        device.trusted,
        device.created_at,
    );
    if inserted.execute(&mut *conn).await?.rows_affected() == 0 {
        return Ok(false);
    }
    events::record(conn, cause, &DeviceRegistered { device_id: id, user_id, workspace_id }).await?;
    Ok(true)
}

pub async fn list(conn: &mut Conn, among: Among<'_>, after: &str, limit: i64) -> Result<Vec<Device>> {
    let devices = sqlx::query_scalar!(
        r#"SELECT to_json(d) AS "device!: Json<Device>" FROM devices d
           WHERE ($1::text IS NULL OR user_id = $1) AND ($2::text IS NULL OR workspace_id = $2) AND id > $3
           ORDER BY id LIMIT $4"#,
        among.user_id,
        among.workspace_id,
        after,
        limit,
    );
    Ok(devices.fetch_all(conn).await?.into_iter().map(|device| device.0).collect())
}

/// Reads a device, and holds it against others until the transaction ends.
pub async fn lock(conn: &mut Conn, among: Among<'_>, id: &str) -> Result<Option<Device>> {
    let device = sqlx::query_scalar!(
        r#"SELECT to_json(d) AS "device!: Json<Device>" FROM devices d
           WHERE ($1::text IS NULL OR user_id = $1) AND ($2::text IS NULL OR workspace_id = $2) AND id = $3
           FOR UPDATE"#,
        among.user_id,
        among.workspace_id,
        id,
    );
    Ok(device.fetch_optional(conn).await?.map(|device| device.0))
}

/// Returns false when the session is bound to another device: moving it would escape that one's revocation.
pub async fn bind_session(conn: &mut Conn, cause: &Cause, device: &Device, session_id: &str) -> Result<bool> {
    let Device { id, user_id, workspace_id, .. } = device.clone();
    sqlx::query!("UPDATE devices SET last_seen_at = $2 WHERE id = $1", id, cause.at).execute(&mut *conn).await?;
    let inserted = sqlx::query!("INSERT INTO device_sessions VALUES ($1, $2) ON CONFLICT DO NOTHING", session_id, id);
    if inserted.execute(&mut *conn).await?.rows_affected() == 0 {
        let bound_to = sqlx::query_scalar!("SELECT device_id FROM device_sessions WHERE session_id = $1", session_id);
        return Ok(bound_to.fetch_optional(conn).await? == Some(id));
    }
    let event = DeviceSessionBound { device_id: id, user_id, workspace_id, session_id: session_id.into() };
    events::record(conn, cause, &event).await?;
    Ok(true)
}

/// Taking trust back revokes the device's certificates.
pub async fn set_trust(conn: &mut Conn, cause: &Cause, device: &Device, trusted: bool) -> Result<()> {
    if device.trusted == trusted {
        return Ok(());
    }
    let Device { id, user_id, workspace_id, .. } = device.clone();
    sqlx::query!("UPDATE devices SET trusted = $2, bound_until = NULL WHERE id = $1", id, trusted)
        .execute(&mut *conn)
        .await?;
    certificates::revoke(conn, std::slice::from_ref(&id), cause.at).await?;
    events::record(conn, cause, &DeviceTrustChanged { device_id: id, user_id, workspace_id, trusted }).await
}

/// Ends the device's sessions, and revokes its certificates.
pub async fn revoke(conn: &mut Conn, cause: &Cause, id: &str) -> Result<()> {
    revoke_where(conn, cause, Some(id), None, EndReason::DeviceRevoked).await
}

pub async fn revoke_in_workspace(conn: &mut Conn, cause: &Cause, workspace_id: &str) -> Result<()> {
    revoke_where(conn, cause, None, Some(workspace_id), EndReason::WorkspaceClosed).await
}

pub(crate) async fn revoke_where(
    conn: &mut Conn,
    cause: &Cause,
    id: Option<&str>,
    workspace_id: Option<&str>,
    reason: EndReason,
) -> Result<()> {
    let revoked = sqlx::query!(
        "UPDATE devices SET revoked_at = $3, trusted = false WHERE (id = $1 OR workspace_id = $2) AND revoked_at IS NULL
         RETURNING id, user_id, workspace_id",
        id,
        workspace_id,
        cause.at,
    );
    let why = if reason == EndReason::DeviceRevoked { "revoked" } else { reason.into() };
    let mut ids = Vec::new();
    for row in revoked.fetch_all(&mut *conn).await? {
        let (user_id, workspace_id) = (row.user_id, row.workspace_id);
        let event = DeviceRevoked { device_id: row.id, user_id, workspace_id, reason: why.into() };
        events::record(conn, cause, &event).await?;
        ids.push(event.device_id);
    }
    certificates::revoke(conn, &ids, cause.at).await?;
    let bound = sqlx::query_scalar!("SELECT session_id FROM device_sessions WHERE device_id = ANY($1)", &ids);
    let bound = bound.fetch_all(&mut *conn).await?;
    sessions::end(conn, cause, &bound, reason).await
}

/// Removes up to `batch` devices that were revoked before `cutoff`, and returns how many.
pub async fn sweep(conn: &mut Conn, cutoff: Timestamp, batch: i64) -> Result<u64> {
    let deleted = sqlx::query!(
        "DELETE FROM devices WHERE id = ANY(ARRAY(
             SELECT id FROM devices WHERE revoked_at < $1 LIMIT $2 FOR UPDATE SKIP LOCKED))",
        cutoff,
        batch,
    );
    Ok(deleted.execute(conn).await?.rows_affected())
}
