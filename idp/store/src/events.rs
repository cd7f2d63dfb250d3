//! The outbox.

use keystead_core::events::{Cause, Event};
use keystead_core::ids::IdKind;

use crate::{Conn, Result};

/// Call this in the transaction that makes the change. An event with a `workspaceId` belongs to that workspace.
pub async fn record<E: Event>(conn: &mut Conn, cause: &Cause, event: &E) -> Result<()> {
    insert(conn, cause, E::NAME, event.subject(), serde_json::to_value(event)?).await
}

async fn insert(conn: &mut Conn, cause: &Cause, name: &str, subject: &str, data: serde_json::Value) -> Result<()> {
    sqlx::query!(
        "INSERT INTO events (id, name, subject, workspace_id, actor, ip, request_id, data, occurred_at)
         VALUES ($1, $2, $3, $7::jsonb ->> 'workspaceId', $4, $5, $6, $7, $8)",
        IdKind::Event.generate(),
        name,
        subject,
        cause.actor,
        cause.ip.map(|ip| ip.to_string()),
        cause.request_id,
        data,
        cause.at,
    )
    .execute(conn)
    .await?;
    Ok(())
}
