//! A copy of what is held about one user. Each column is named, so that no secret joins it by accident.

use crate::{Conn, Result};

pub async fn of_user(conn: &mut Conn, user_id: &str) -> Result<serde_json::Value> {
    let data = sqlx::query_scalar!(
        r#"SELECT json_build_object(
            'user', (SELECT r FROM (
                SELECT id, email, email_verified_at AS "emailVerifiedAt", name, first_surname AS "firstSurname",
                       second_surname AS "secondSurname", tax_id AS "taxId", locale, phone_number AS "phoneNumber",
                       address, role, status, internal, created_at AS "createdAt"
                FROM users WHERE id = $1) r),
            'memberships', ARRAY(SELECT r FROM (
                SELECT kind, id, name, role, groups FROM memberships WHERE user_id = $1) r),
            'factors', ARRAY(SELECT r FROM (
                SELECT kind, label, created_at AS "createdAt", last_used_at AS "lastUsedAt"
                FROM factors WHERE user_id = $1) r),
            'identities', ARRAY(SELECT r FROM (
                SELECT provider_id AS "providerId", issuer, subject, email, groups, last_login_at AS "lastLoginAt"
                FROM identities WHERE user_id = $1) r),
            'directoryEntries', ARRAY(SELECT r FROM (
                SELECT workspace_id AS "workspaceId", user_name AS "userName", active, attributes
                FROM scim_users WHERE user_id = $1) r),
            'sessions', ARRAY(SELECT r FROM (
                SELECT id, amr, ip, user_agent AS "userAgent", created_at AS "createdAt", ended_at AS "endedAt"
                FROM sessions WHERE user_id = $1) r),
            'devices', ARRAY(SELECT r FROM (
                SELECT id, name, fingerprint, last_seen_at AS "lastSeenAt", revoked_at AS "revokedAt"
                FROM devices WHERE user_id = $1) r),
            'apiKeys', ARRAY(SELECT r FROM (
                SELECT id, kind, name, scopes, last_used_at AS "lastUsedAt", revoked_at AS "revokedAt"
                FROM api_keys WHERE user_id = $1) r),
            'consents', ARRAY(SELECT r FROM (
                SELECT client_id AS "clientId", scopes, granted_at AS "grantedAt" FROM consents WHERE user_id = $1) r),
            'acceptances', ARRAY(SELECT r FROM (
                SELECT document, version, accepted_at AS "acceptedAt" FROM legal_acceptances WHERE user_id = $1) r),
            'events', ARRAY(SELECT r FROM (
                SELECT name, occurred_at AS "occurredAt", CASE WHEN actor = $1 THEN ip END AS ip, data
                FROM events WHERE actor = $1 OR subject = $1 ORDER BY position) r)
        ) AS "data!""#,
        user_id,
    );
    Ok(data.fetch_one(conn).await?)
}
