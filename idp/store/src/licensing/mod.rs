//! Assignments and their history. Every write goes through [`put`] or [`withdraw`], in a transaction.

pub mod commands;
pub mod limits;

use keystead_core::clock::Timestamp;
use keystead_core::events::Cause;
use keystead_core::events::licensing::{AssignmentConstraintsUpdated, AssignmentCreated, AssignmentStatusChanged};
use keystead_core::licensing::{Assignment, HistoryEntry, LicenseChange, Lineage};
use keystead_core::ownership::Owner;

pub use crate::declared::modules::catalogue;
use crate::error::parse;
use crate::{Conn, Result, events};

#[derive(Clone, Debug)]
pub struct AssignmentRow {
    pub assignment: Assignment,
    pub withdrawn: bool,
}

/// The assignments that bear on the last node of `path`, which leads there from the root.
pub async fn lineage(conn: &mut Conn, workspace_id: &str, path: &[String]) -> Result<Lineage> {
    Ok(Lineage::new(path, at_nodes(conn, workspace_id, path).await?))
}

/// Those in force at these very nodes.
pub async fn at_nodes(conn: &mut Conn, workspace_id: &str, node_ids: &[String]) -> Result<Vec<Assignment>> {
    let rows = sqlx::query_as!(
        Row,
        "SELECT id, workspace_id, node_id, module_code, inherits, state, valid_from, valid_until, limits, owner, withdrawn_at
         FROM assignments WHERE workspace_id = $1 AND node_id = ANY($2) AND withdrawn_at IS NULL",
        workspace_id,
        node_ids,
    );
    rows.fetch_all(conn).await?.into_iter().map(|row| Ok(row.read()?.assignment)).collect()
}

/// All that `owner` ever declared, and those in force at a node, given with its workspace first.
pub async fn of_resource(conn: &mut Conn, owner: &Owner, node: Option<(&str, &str)>) -> Result<Vec<AssignmentRow>> {
    let (workspace_id, node_id) = node.unzip();
    let rows = sqlx::query_as!(
        Row,
        "SELECT id, workspace_id, node_id, module_code, inherits, state, valid_from, valid_until, limits, owner, withdrawn_at
         FROM assignments WHERE owner = $1 OR (workspace_id = $2 AND node_id = $3 AND withdrawn_at IS NULL)
         ORDER BY withdrawn_at DESC NULLS FIRST, module_code",
        owner.to_string(),
        workspace_id,
        node_id,
    );
    rows.fetch_all(conn).await?.into_iter().map(Row::read).collect()
}

/// Changes to an assignment, its seats and its usage take turns behind this lock.
async fn lock(conn: &mut Conn, workspace_id: &str, id: &str) -> Result<Option<AssignmentRow>> {
    let row = sqlx::query_as!(
        Row,
        "SELECT id, workspace_id, node_id, module_code, inherits, state, valid_from, valid_until, limits, owner, withdrawn_at
         FROM assignments WHERE workspace_id = $1 AND id = $2 FOR NO KEY UPDATE",
        workspace_id,
        id,
    );
    row.fetch_optional(conn).await?.map(Row::read).transpose()
}

/// Puts a checked assignment in force, also if it was withdrawn, and records what that changes.
pub async fn put(conn: &mut Conn, cause: &Cause, assignment: &Assignment) -> Result<()> {
    let before = lock(conn, &assignment.workspace_id, &assignment.id).await?;
    let meters = limits::meters(conn, &assignment.id).await?;
    sqlx::query!(
        "INSERT INTO assignments (id, workspace_id, node_id, module_code, inherits, state, valid_from, valid_until, limits,
                                  owner, created_at)
         VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11)
         ON CONFLICT (id) DO UPDATE
         SET inherits = $5, state = $6, valid_from = $7, valid_until = $8, limits = $9, owner = $10, withdrawn_at = NULL",
        assignment.id,
        assignment.workspace_id,
        assignment.node_id,
        assignment.module_code,
        assignment.inherits,
        assignment.state.to_string(),
        assignment.valid_from,
        assignment.valid_until,
        serde_json::to_value(&assignment.limits)?,
        assignment.owner.as_ref().map(ToString::to_string),
        cause.at,
    )
    .execute(&mut *conn)
    .await?;
    let Some(AssignmentRow { assignment: before, withdrawn }) = before else {
        return record(conn, cause, assignment, LicenseChange::Created).await;
    };
    if withdrawn {
        record(conn, cause, assignment, LicenseChange::Restored).await?;
    } else if before.state != assignment.state {
        record(conn, cause, assignment, LicenseChange::StatusChanged).await?;
    }
    if (Assignment { state: assignment.state, ..before }) != *assignment {
        record(conn, cause, assignment, LicenseChange::ConstraintsUpdated).await?;
    }
    limits::record_breaches(conn, cause, assignment, &meters).await
}

/// The assignment no longer applies. Its history, seats and usage stay.
pub async fn withdraw(conn: &mut Conn, cause: &Cause, assignment: &Assignment) -> Result<()> {
    sqlx::query!("UPDATE assignments SET withdrawn_at = $2 WHERE id = $1", assignment.id, cause.at)
        .execute(&mut *conn)
        .await?;
    record(conn, cause, assignment, LicenseChange::Withdrawn).await
}

/// A workspace's history, or one node's, oldest first.
pub async fn history(
    conn: &mut Conn,
    workspace_id: &str,
    node_id: Option<&str>,
    after: i64,
    limit: i64,
) -> Result<Vec<HistoryEntry>> {
    let rows = sqlx::query!(
        "SELECT position, assignment_id, node_id, module_code, change, terms, actor, changed_at FROM assignment_history
         WHERE workspace_id = $1 AND node_id = coalesce($2, node_id) AND position > $3 ORDER BY position LIMIT $4",
        workspace_id,
        node_id,
        after,
        limit,
    );
    let entries = rows.fetch_all(conn).await?.into_iter().map(|row| {
        Ok(HistoryEntry {
            position: row.position,
            assignment_id: row.assignment_id,
            node_id: row.node_id,
            module_code: row.module_code,
            change: parse(&row.change)?,
            terms: serde_json::from_value(row.terms)?,
            actor: row.actor,
            changed_at: row.changed_at,
        })
    });
    entries.collect()
}

async fn record(conn: &mut Conn, cause: &Cause, assignment: &Assignment, change: LicenseChange) -> Result<()> {
    let Assignment { id: assignment_id, workspace_id, node_id, module_code, state, .. } = assignment.clone();
    sqlx::query!(
        "INSERT INTO assignment_history (workspace_id, assignment_id, node_id, module_code, change, terms, actor, changed_at)
         VALUES ($1, $2, $3, $4, $5, $6, $7, $8)",
        workspace_id,
        assignment_id,
        node_id,
        module_code,
        change.to_string(),
        serde_json::to_value(assignment.terms())?,
        cause.actor,
        cause.at,
    )
    .execute(&mut *conn)
    .await?;
    match change {
        LicenseChange::Created => {
            let event = AssignmentCreated { assignment_id, workspace_id, node_id, module_code, state };
            events::record(conn, cause, &event).await
        }
        LicenseChange::ConstraintsUpdated => {
            events::record(conn, cause, &AssignmentConstraintsUpdated { assignment_id, workspace_id }).await
        }
        LicenseChange::StatusChanged | LicenseChange::Withdrawn | LicenseChange::Restored => {
            let withdrawn = change == LicenseChange::Withdrawn;
            let event = AssignmentStatusChanged { assignment_id, workspace_id, state, withdrawn };
            events::record(conn, cause, &event).await
        }
    }
}

struct Row {
    id: String,
    workspace_id: String,
    node_id: String,
    module_code: String,
    inherits: bool,
    state: String,
    valid_from: Option<Timestamp>,
    valid_until: Option<Timestamp>,
    limits: serde_json::Value,
    owner: Option<String>,
    withdrawn_at: Option<Timestamp>,
}

impl Row {
    /// Limits that cannot be read count as none, so that the operator can put them right.
    fn read(self) -> Result<AssignmentRow> {
        let assignment = Assignment {
            id: self.id,
            workspace_id: self.workspace_id,
            node_id: self.node_id,
            module_code: self.module_code,
            inherits: self.inherits,
            state: parse(&self.state)?,
            valid_from: self.valid_from,
            valid_until: self.valid_until,
            limits: serde_json::from_value(self.limits).unwrap_or_default(),
            owner: self.owner.and_then(|owner| owner.parse().ok()),
        };
        Ok(AssignmentRow { assignment, withdrawn: self.withdrawn_at.is_some() })
    }
}
