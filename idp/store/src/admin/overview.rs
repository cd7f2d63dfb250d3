//! Figures for the overview.

use chrono::TimeDelta;
use keystead_core::clock::Timestamp;

use crate::{Conn, Result};

pub struct SignIns {
    /// How many steps after the start.
    pub step: i32,
    pub succeeded: i64,
    pub failed: i64,
}

/// Steps without any are left out.
pub async fn sign_ins(conn: &mut Conn, start: Timestamp, step: TimeDelta) -> Result<Vec<SignIns>> {
    let counts = sqlx::query_as!(
        SignIns,
        r#"SELECT floor(extract(epoch FROM occurred_at - $1) / $2::bigint)::integer AS "step!",
                  count(*) FILTER (WHERE name = 'user.logged_in') AS "succeeded!",
                  count(*) FILTER (WHERE name <> 'user.logged_in') AS "failed!"
           FROM events
           WHERE occurred_at >= $1 AND name IN ('user.logged_in', 'user.login_failed', 'user.mfa_challenge_failed')
           GROUP BY 1"#,
        start,
        step.num_seconds(),
    );
    Ok(counts.fetch_all(conn).await?)
}

pub struct EndingLicense {
    pub workspace_id: String,
    pub node_id: String,
    pub module_code: String,
    pub valid_until: Timestamp,
}

/// Those of active workspaces that grant something now and end by `horizon`, the soonest first.
pub async fn ending_licenses(
    conn: &mut Conn,
    now: Timestamp,
    horizon: Timestamp,
    limit: i64,
) -> Result<Vec<EndingLicense>> {
    let ending = sqlx::query_as!(
        EndingLicense,
        r#"SELECT workspace_id, node_id, module_code, valid_until AS "valid_until!"
           FROM assignments a JOIN workspaces w ON w.id = workspace_id
           WHERE withdrawn_at IS NULL AND valid_until > $1 AND valid_until <= $2
             AND state IN ('trial', 'active') AND w.status = 'active'
           ORDER BY valid_until LIMIT $3"#,
        now,
        horizon,
        limit,
    );
    Ok(ending.fetch_all(conn).await?)
}

pub async fn sinks(conn: &mut Conn) -> Result<Vec<String>> {
    Ok(sqlx::query_scalar!("SELECT name FROM sinks ORDER BY name").fetch_all(conn).await?)
}

/// Messages that have been tried more than once.
pub async fn delayed_mail(conn: &mut Conn) -> Result<i64> {
    Ok(sqlx::query_scalar!(r#"SELECT count(*) AS "count!" FROM mail_queue WHERE attempts > 1"#).fetch_one(conn).await?)
}
