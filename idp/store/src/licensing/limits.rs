//! Seats and usage, which belong to an assignment and are shared by every node that it decides.

use keystead_core::clock::Timestamp;
use keystead_core::events::Cause;
use keystead_core::events::licensing::{LicenseBreached, SeatChanged, UsageReported};
use keystead_core::licensing::{Assignment, LicenseRefusal, MOST_USAGE, Meter};
use keystead_core::ownership::Owner;
use keystead_core::tenancy::Tenant;

use super::lock;
use crate::error::refuse;
use crate::{Conn, Result, Verdict, events, members};

const NOT_FOUND: LicenseRefusal = LicenseRefusal::NotFound("assignment");

/// The ids of the assignments in which a user holds a seat.
pub async fn seats_of(conn: &mut Conn, user_id: &str) -> Result<Vec<String>> {
    Ok(sqlx::query_scalar!("SELECT assignment_id FROM seats WHERE user_id = $1", user_id).fetch_all(conn).await?)
}

/// The ids of the users who hold a seat, in order.
pub async fn seat_holders(conn: &mut Conn, assignment_id: &str, after: &str, limit: i64) -> Result<Vec<String>> {
    let holders = sqlx::query_scalar!(
        "SELECT user_id FROM seats WHERE assignment_id = $1 AND user_id > $2 ORDER BY user_id LIMIT $3",
        assignment_id,
        after,
        limit,
    );
    Ok(holders.fetch_all(conn).await?)
}

/// Gives a member a seat, unless they hold it already. Call it in a transaction.
pub async fn claim_seat(
    conn: &mut Conn,
    cause: &Cause,
    workspace_id: &str,
    assignment_id: &str,
    user_id: &str,
) -> Verdict<(), LicenseRefusal> {
    let assignment = refuse!(lock(conn, workspace_id, assignment_id).await?.ok_or(NOT_FOUND)).assignment;
    let seats = refuse!(assignment.limits.seats.ok_or(LicenseRefusal::NoSeats(assignment.module_code)));
    let member = sqlx::query!(
        r#"SELECT (SELECT count(*) FROM seats WHERE assignment_id = $3) AS "taken!",
                  EXISTS (SELECT FROM seats WHERE assignment_id = $3 AND user_id = $2) AS "held!"
           FROM members WHERE workspace_id = $1 AND user_id = $2 FOR KEY SHARE"#,
        workspace_id,
        user_id,
        assignment_id,
    );
    let member = refuse!(member.fetch_optional(&mut *conn).await?.ok_or(LicenseRefusal::NotFound("member")));
    if member.held {
        return Ok(Ok(()));
    }
    if member.taken >= seats.into() {
        return Ok(Err(LicenseRefusal::SeatsTaken(seats)));
    }
    sqlx::query!(
        "INSERT INTO seats (assignment_id, user_id, workspace_id, claimed_at) VALUES ($1, $2, $3, $4)",
        assignment_id,
        user_id,
        workspace_id,
        cause.at,
    )
    .execute(&mut *conn)
    .await?;
    let (assignment_id, workspace_id, user_id) = (assignment_id.into(), workspace_id.into(), user_id.into());
    events::record(conn, cause, &SeatChanged { assignment_id, workspace_id, user_id, held: true }).await.map(Ok)
}

/// Call it in a transaction.
pub async fn release_seat(
    conn: &mut Conn,
    cause: &Cause,
    workspace_id: &str,
    assignment_id: &str,
    user_id: &str,
) -> Verdict<()> {
    refuse!(members::find(conn, Tenant::Workspace(workspace_id), user_id).await?);
    let released = sqlx::query_as!(
        SeatChanged,
        r#"DELETE FROM seats WHERE assignment_id = $1 AND user_id = $2
           RETURNING assignment_id, workspace_id, user_id, false AS "held!""#,
        assignment_id,
        user_id,
    );
    if let Some(event) = released.fetch_optional(&mut *conn).await? {
        events::record(conn, cause, &event).await?;
    }
    Ok(Ok(()))
}

#[derive(serde::Serialize)]
pub struct UsageReport<'a> {
    pub idempotency_key: &'a str,
    pub node_id: &'a str,
    pub module_code: &'a str,
    pub metric: &'a str,
    pub quantity: u64,
}

/// Counts a report once, also past the limit, since the use has happened. Call it in a transaction.
pub async fn report_usage(
    conn: &mut Conn,
    cause: &Cause,
    workspace_id: &str,
    assignment_id: &str,
    report: &UsageReport<'_>,
) -> Verdict<Meter, LicenseRefusal> {
    if !(1..=255).contains(&report.idempotency_key.len()) {
        return Ok(Err(LicenseRefusal::InvalidField("idempotencyKey", "write 1 to 255 characters")));
    }
    if !(1..=MOST_USAGE).contains(&report.quantity) {
        return Ok(Err(LicenseRefusal::InvalidField("quantity", "give a number from 1 to 10^15")));
    }
    let assignment = refuse!(lock(conn, workspace_id, assignment_id).await?.ok_or(NOT_FOUND)).assignment;
    let unknown = LicenseRefusal::InvalidField("metric", "name one that the licence lists under limits.usage");
    let allowed = *refuse!(assignment.limits.usage.get(report.metric).ok_or(unknown));

    let content = serde_json::to_value(report)?;
    let noted = sqlx::query!(
        "INSERT INTO usage_reports (workspace_id, idempotency_key, report, reported_at) VALUES ($1, $2, $3, $4)
         ON CONFLICT DO NOTHING",
        workspace_id,
        report.idempotency_key,
        content,
        cause.at,
    );
    if noted.execute(&mut *conn).await?.rows_affected() == 1 {
        count(conn, cause, &assignment, report).await?;
    } else {
        let earlier = sqlx::query_scalar!(
            "SELECT report FROM usage_reports WHERE workspace_id = $1 AND idempotency_key = $2",
            workspace_id,
            report.idempotency_key,
        );
        if earlier.fetch_optional(&mut *conn).await? != Some(content) {
            return Ok(Err(LicenseRefusal::KeyReused));
        }
    }
    let meter = meters(conn, assignment_id).await?.into_iter().find(|it| !it.counts_seats && it.name == report.metric);
    let (module_code, name) = (assignment.module_code, report.metric.into());
    Ok(Ok(meter.unwrap_or(Meter { module_code, name, counts_seats: false, allowed, used: 0 })))
}

async fn count(conn: &mut Conn, cause: &Cause, assignment: &Assignment, report: &UsageReport<'_>) -> Result<()> {
    let before = meters(conn, &assignment.id).await?;
    // The total stops below 2^53, where JSON readers would begin to round it.
    sqlx::query!(
        "INSERT INTO usage_totals (assignment_id, metric, workspace_id, used) VALUES ($1, $2, $3, $4)
         ON CONFLICT (assignment_id, metric) DO UPDATE SET used = least(usage_totals.used + $4, 9007199254740991)",
        assignment.id,
        report.metric,
        assignment.workspace_id,
        report.quantity.cast_signed(),
    )
    .execute(&mut *conn)
    .await?;
    let event = UsageReported {
        assignment_id: assignment.id.clone(),
        workspace_id: assignment.workspace_id.clone(),
        metric: report.metric.into(),
        quantity: report.quantity,
    };
    events::record(conn, cause, &event).await?;
    record_breaches(conn, cause, assignment, &before).await
}

/// Forgets up to `batch` idempotency keys from before `cutoff`, and returns how many.
pub async fn sweep(conn: &mut Conn, cutoff: Timestamp, batch: i64) -> Result<u64> {
    let deleted = sqlx::query!(
        "WITH due AS MATERIALIZED (
             SELECT workspace_id, idempotency_key FROM usage_reports WHERE reported_at < $1 LIMIT $2 FOR UPDATE SKIP LOCKED)
         DELETE FROM usage_reports WHERE (workspace_id, idempotency_key) IN (SELECT * FROM due)",
        cutoff,
        batch,
    );
    Ok(deleted.execute(conn).await?.rows_affected())
}

pub async fn meters(conn: &mut Conn, assignment_id: &str) -> Result<Vec<Meter>> {
    select_meters(conn, Some(assignment_id), None).await
}

pub async fn meters_of_resource(conn: &mut Conn, owner: &Owner) -> Result<Vec<Meter>> {
    select_meters(conn, None, Some(owner.to_string())).await
}

async fn select_meters(conn: &mut Conn, assignment_id: Option<&str>, owner: Option<String>) -> Result<Vec<Meter>> {
    let rows = sqlx::query!(
        r#"SELECT module_code AS "module_code!", name AS "name!", counts_seats AS "counts_seats!",
                  allowed AS "allowed!", used AS "used!"
           FROM meters WHERE assignment_id = $1 OR owner = $2 ORDER BY module_code, name"#,
        assignment_id,
        owner,
    );
    let meters = rows.fetch_all(conn).await?.into_iter().map(|row| Meter {
        module_code: row.module_code,
        name: row.name,
        counts_seats: row.counts_seats,
        allowed: row.allowed.unsigned_abs(),
        used: row.used.unsigned_abs(),
    });
    Ok(meters.collect())
}

/// One event for each limit that is exceeded now and was not `before`.
pub(super) async fn record_breaches(
    conn: &mut Conn,
    cause: &Cause,
    assignment: &Assignment,
    before: &[Meter],
) -> Result<()> {
    let is_known = |now: &Meter| {
        before.iter().any(|it| it.is_breached() && (&it.name, it.counts_seats) == (&now.name, now.counts_seats))
    };
    for meter in meters(conn, &assignment.id).await? {
        if meter.is_breached() && !is_known(&meter) {
            let Meter { module_code, name: limit, allowed, used, .. } = meter;
            let (assignment_id, workspace_id) = (assignment.id.clone(), assignment.workspace_id.clone());
            let event = LicenseBreached { assignment_id, workspace_id, module_code, limit, allowed, used };
            events::record(conn, cause, &event).await?;
        }
    }
    Ok(())
}
