//! Asking the operator for a rotation, and what it has planned.

use keystead_core::clock::Timestamp;
use keystead_core::events::Cause;
use keystead_core::events::admin::RotationRequested;
use keystead_core::keys::Algorithm;

use crate::{Conn, Result, events};

/// One algorithm's schedule, as the operator last wrote it.
pub struct Schedule {
    pub algorithm: String,
    pub every_seconds: Option<i64>,
    /// The operator is to rotate as soon as it may.
    pub is_wanted: bool,
    /// Set until the operator has seen the request.
    pub unseen_request: Option<Timestamp>,
}

/// Of the algorithms that have a resource.
pub async fn schedules(conn: &mut Conn) -> Result<Vec<Schedule>> {
    let schedules = sqlx::query_as!(
        Schedule,
        r#"SELECT r.algorithm, nullif((r.record ->> 'everySeconds')::bigint, 0) AS every_seconds,
                  r.record @> '{"rotationWanted": true}' AS "is_wanted!",
                  (SELECT requested_at FROM rotation_requests q WHERE q.algorithm = r.algorithm
                   AND requested_at > coalesce((r.record ->> 'requestedAt')::timestamptz, '-infinity')) AS unseen_request
           FROM key_rings r WHERE NOT r.kept"#
    );
    Ok(schedules.fetch_all(conn).await?)
}

/// Returns false if no resource declares the algorithm, so that nobody would act. Call it in a transaction.
pub async fn request_rotation(conn: &mut Conn, cause: &Cause, algorithm: Algorithm) -> Result<bool> {
    // Always later than the last, whatever this replica's clock says.
    let written = sqlx::query!(
        "INSERT INTO rotation_requests AS q SELECT algorithm, $2 FROM key_rings WHERE algorithm = $1 AND NOT kept
         ON CONFLICT (algorithm) DO UPDATE SET requested_at = greatest($2, q.requested_at + interval '1 microsecond')",
        algorithm.to_string(),
        cause.at,
    );
    if written.execute(&mut *conn).await?.rows_affected() == 0 {
        return Ok(false);
    }
    events::record(conn, cause, &RotationRequested { algorithm: algorithm.to_string() }).await?;
    Ok(true)
}

pub async fn rotation_requested_at(conn: &mut Conn, algorithm: Algorithm) -> Result<Option<Timestamp>> {
    let at =
        sqlx::query_scalar!("SELECT requested_at FROM rotation_requests WHERE algorithm = $1", algorithm.to_string());
    Ok(at.fetch_optional(conn).await?)
}
