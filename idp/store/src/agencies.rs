//! Agencies. Call what writes in a transaction.

use keystead_core::access::Role;
use keystead_core::agencies::Agency;
use keystead_core::events::Cause;
use keystead_core::events::agencies::{AgencyCreated, AgencyDeleted, AgencyUpdated};
use keystead_core::ids::IdKind;
use keystead_core::tenancy::{Refusal, Tenant, checked_name};

use crate::error::refuse;
use crate::{Conn, Result, Verdict, events, grants, members};

const NOT_FOUND: Refusal = Refusal::NotFound("agency");

pub async fn create(conn: &mut Conn, cause: &Cause, name: &str, admin_id: &str) -> Verdict<Agency> {
    let agency = Agency { id: IdKind::Agency.generate(), name: refuse!(checked_name(name)).into() };
    sqlx::query!("INSERT INTO agencies (id, name, created_at) VALUES ($1, $2, $3)", agency.id, agency.name, cause.at)
        .execute(&mut *conn)
        .await?;
    events::record(conn, cause, &AgencyCreated { agency_id: agency.id.clone() }).await?;
    Ok(members::add(conn, cause, Tenant::Agency(&agency.id), admin_id, Role::Admin).await?.map(|()| agency))
}

pub async fn rename(conn: &mut Conn, cause: &Cause, id: &str, name: &str) -> Verdict<Agency> {
    let (agency, name) = (refuse!(lock(conn, id).await?), refuse!(checked_name(name)));
    sqlx::query!("UPDATE agencies SET name = $2 WHERE id = $1", id, name).execute(&mut *conn).await?;
    events::record(conn, cause, &AgencyUpdated { agency_id: id.into() }).await?;
    Ok(Ok(Agency { name: name.into(), ..agency }))
}

pub async fn delete(conn: &mut Conn, cause: &Cause, id: &str) -> Verdict<()> {
    refuse!(lock(conn, id).await?);
    grants::end_all(conn, cause, Tenant::Agency(id), None).await?;
    sqlx::query!("DELETE FROM agencies WHERE id = $1", id).execute(&mut *conn).await?;
    events::record(conn, cause, &AgencyDeleted { agency_id: id.into() }).await.map(Ok)
}

pub async fn find(conn: &mut Conn, id: &str) -> Verdict<Agency> {
    let agency = sqlx::query_as!(Agency, "SELECT id, name FROM agencies WHERE id = $1", id);
    Ok(agency.fetch_optional(conn).await?.ok_or(NOT_FOUND))
}

/// Those whose id or name holds `search`, by id.
pub async fn list(conn: &mut Conn, search: &str, after: &str, limit: i64) -> Result<Vec<Agency>> {
    let agencies = sqlx::query_as!(
        Agency,
        "SELECT id, name FROM agencies WHERE id > $2 AND strpos(lower(id || ' ' || name), lower($1)) > 0
         ORDER BY id LIMIT $3",
        search,
        after,
        limit,
    );
    Ok(agencies.fetch_all(conn).await?)
}

pub(crate) async fn lock(conn: &mut Conn, id: &str) -> Verdict<Agency> {
    let agency = sqlx::query_as!(Agency, "SELECT id, name FROM agencies WHERE id = $1 FOR NO KEY UPDATE", id);
    Ok(agency.fetch_optional(conn).await?.ok_or(NOT_FOUND))
}
