//! The assignments that ModuleLicense resources declare.

use keystead_core::clock::Timestamp;
use keystead_core::licensing::Assignment;
use keystead_core::ownership::Owner;

use crate::error::parse;
use crate::{Conn, Result};

#[derive(Clone, Debug)]
pub struct AssignmentRow {
    pub assignment: Assignment,
    pub withdrawn: bool,
}

/// All that `owner` ever declared, and those in force at a node, given with its workspace first.
pub async fn assignments(conn: &mut Conn, owner: &Owner, node: Option<(&str, &str)>) -> Result<Vec<AssignmentRow>> {
    let (workspace_id, node_id) = node.unzip();
    let rows = sqlx::query!(
        "SELECT id, workspace_id, node_id, module_code, inherits, state, valid_from, valid_until, limits, owner, withdrawn_at
         FROM assignments WHERE owner = $1 OR (workspace_id = $2 AND node_id = $3 AND withdrawn_at IS NULL)
         ORDER BY withdrawn_at DESC NULLS FIRST, module_code",
        owner.to_string(),
        workspace_id,
        node_id,
    );
    let mut assignments = Vec::new();
    for row in rows.fetch_all(conn).await? {
        let assignment = Assignment {
            id: row.id,
            workspace_id: row.workspace_id,
            node_id: row.node_id,
            module_code: row.module_code,
            inherits: row.inherits,
            state: parse(&row.state)?,
            valid_from: row.valid_from,
            valid_until: row.valid_until,
            limits: serde_json::from_value(row.limits).unwrap_or_default(),
            owner: row.owner.and_then(|owner| owner.parse().ok()),
        };
        assignments.push(AssignmentRow { assignment, withdrawn: row.withdrawn_at.is_some() });
    }
    Ok(assignments)
}

/// Puts the assignment in force, also if it was withdrawn.
pub async fn put(conn: &mut Conn, assignment: &Assignment, now: Timestamp) -> Result<()> {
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
        now,
    )
    .execute(conn)
    .await?;
    Ok(())
}

pub async fn withdraw(conn: &mut Conn, id: &str, now: Timestamp) -> Result<()> {
    sqlx::query!("UPDATE assignments SET withdrawn_at = $2 WHERE id = $1", id, now).execute(conn).await?;
    Ok(())
}
