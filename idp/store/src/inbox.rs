//! Incoming events: those that were acted on, and those that were set aside.

use keystead_core::clock::Timestamp;
use keystead_core::events::Cause;
use keystead_core::events::workspaces::{WorkspaceCreated, WorkspaceUpdated};
use keystead_core::tenancy::{Refusal, Tenant};
use keystead_core::users::Email;
use keystead_core::workspaces::{MemberRole, Node, WorkspaceStatus};

use crate::declared::workspaces::change_nodes;
use crate::error::{parse, refuse};
use crate::{Conn, Result, Verdict, events, members, users, workspaces};

pub struct Receipt<'a> {
    pub source: &'a str,
    pub event_id: &'a str,
    /// The workspace whose status the event sets.
    pub status_of: Option<&'a str>,
    pub happened_at: Timestamp,
    pub published_at: Timestamp,
    pub received_at: Timestamp,
}

pub struct Reject {
    pub stream: String,
    pub sequence: i64,
    pub published_at: Timestamp,
    pub subject: String,
    pub event_id: Option<String>,
    pub reason: String,
}

/// Returns false for an event that was received before. Call it in the transaction that acts on the event.
pub async fn receive(conn: &mut Conn, receipt: &Receipt<'_>) -> Result<bool> {
    let inserted = sqlx::query!(
        "INSERT INTO inbox (source, event_id, status_of, happened_at, published_at, received_at)
         VALUES ($1, $2, $3, $4, $5, $6) ON CONFLICT DO NOTHING",
        receipt.source,
        receipt.event_id,
        receipt.status_of,
        receipt.happened_at,
        receipt.published_at,
        receipt.received_at,
    );
    Ok(inserted.execute(conn).await?.rows_affected() == 1)
}

/// Whether a later event has set the workspace's status. Others who ask about it wait until the transaction ends.
pub async fn is_overtaken(conn: &mut Conn, receipt: &Receipt<'_>) -> Result<bool> {
    let Some(workspace_id) = receipt.status_of else { return Ok(false) };
    sqlx::query!("SELECT pg_advisory_xact_lock(hashtextextended('inbox:' || $1, 0))::text", workspace_id)
        .fetch_one(&mut *conn)
        .await?;
    let later = sqlx::query_scalar!(
        "SELECT event_id FROM inbox WHERE status_of = $1 AND (happened_at, published_at) > ($2, $3) LIMIT 1",
        workspace_id,
        receipt.happened_at,
        receipt.published_at,
    );
    Ok(later.fetch_optional(conn).await?.is_some())
}

/// Makes a workspace under the tenant service's own id, unless there is one.
pub async fn create_workspace(conn: &mut Conn, cause: &Cause, id: &str, name: &str) -> Result<()> {
    let inserted = sqlx::query!(
        "INSERT INTO workspaces (id, name, status, created_at) VALUES ($1, $2, 'active', $3) ON CONFLICT DO NOTHING",
        id,
        name,
        cause.at,
    );
    if inserted.execute(&mut *conn).await?.rows_affected() == 1 {
        change_nodes(conn, id, &[Node::root(id)], &[]).await?;
        events::record(conn, cause, &WorkspaceCreated { workspace_id: id.into() }).await?;
    }
    Ok(())
}

/// Makes a member of whoever has verified the address, now or once somebody does.
pub async fn add_member(conn: &mut Conn, cause: &Cause, id: &str, email: &Email, role: MemberRole) -> Verdict<()> {
    if refuse!(workspaces::lock(conn, id).await?).status == WorkspaceStatus::Terminated {
        return Ok(Err(Refusal::Terminated));
    }
    if let Some(user) = users::find_by_email(conn, email).await?.filter(|user| user.email_verified_at.is_some()) {
        return members::add(conn, cause, Tenant::Workspace(id), &user.id, parse(role.into())?).await;
    }
    sqlx::query!(
        "INSERT INTO invited_members (workspace_id, email, role, created_at) VALUES ($1, $2, $3, $4)
         ON CONFLICT DO NOTHING",
        id,
        email.as_str(),
        role.to_string(),
        cause.at,
    )
    .execute(&mut *conn)
    .await?;
    events::record(conn, cause, &WorkspaceUpdated { workspace_id: id.into() }).await.map(Ok)
}

pub async fn set_aside(conn: &mut Conn, reject: &Reject, now: Timestamp) -> Result<()> {
    sqlx::query!(
        "INSERT INTO inbox_rejects (stream, sequence, published_at, subject, event_id, reason, received_at)
         VALUES ($1, $2, $3, $4, $5, $6, $7) ON CONFLICT DO NOTHING",
        reject.stream,
        reject.sequence,
        reject.published_at,
        reject.subject,
        reject.event_id,
        reject.reason,
        now,
    )
    .execute(conn)
    .await?;
    Ok(())
}

/// With their positions, newest first.
pub async fn rejects(conn: &mut Conn, before: Option<i64>, limit: i64) -> Result<Vec<(i64, Reject)>> {
    let rows = sqlx::query!(
        "SELECT position, stream, sequence, published_at, subject, event_id, reason FROM inbox_rejects
         WHERE position < $1 ORDER BY position DESC LIMIT $2",
        before.unwrap_or(i64::MAX),
        limit,
    );
    let rejects = rows.fetch_all(conn).await?.into_iter().map(|row| {
        let (stream, sequence, published_at) = (row.stream, row.sequence, row.published_at);
        let (subject, event_id, reason) = (row.subject, row.event_id, row.reason);
        (row.position, Reject { stream, sequence, published_at, subject, event_id, reason })
    });
    Ok(rejects.collect())
}

/// Removes up to `batch` receipts and as many rejects from before `cutoff`, and returns how many.
pub async fn sweep(conn: &mut Conn, cutoff: Timestamp, batch: i64) -> Result<u64> {
    let receipts = sqlx::query!(
        "WITH due AS MATERIALIZED (
             SELECT source, event_id FROM inbox WHERE received_at < $1 LIMIT $2 FOR UPDATE SKIP LOCKED)
         DELETE FROM inbox WHERE (source, event_id) IN (SELECT * FROM due)",
        cutoff,
        batch,
    );
    let rejects = sqlx::query!(
        "DELETE FROM inbox_rejects WHERE position = ANY(ARRAY(
             SELECT position FROM inbox_rejects WHERE received_at < $1 LIMIT $2 FOR UPDATE SKIP LOCKED))",
        cutoff,
        batch,
    );
    Ok(receipts.execute(&mut *conn).await?.rows_affected() + rejects.execute(conn).await?.rows_affected())
}
