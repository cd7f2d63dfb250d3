//! The providers and clients that credentials came through, and revoking one. Call what writes or holds in a transaction.
//!
//! Whatever makes a credential holds its providers' rows, and a revocation writes that row first. So a credential is
//! either there for the revocation to find, or its maker finds the revocation.

use keystead_core::events::Cause;
use keystead_core::events::credentials::ApiKeyRevoked;
use keystead_core::events::providers::{IdentityUnlinked, ProviderRevoked};
use keystead_core::federation::Identity;
use keystead_core::providers::{RevocationReason, Source};
use keystead_core::scopes;
use keystead_core::sessions::EndReason;

use crate::{Conn, Error, Result, clients, devices, events, service_accounts, sessions, workspaces};

const REASON: EndReason = EndReason::ProviderRevoked;

/// Of a login with this identity: its provider, and those that its link came through. Nothing if the link has ended.
pub async fn of_login(conn: &mut Conn, provider_id: &str, identity: &Identity) -> Result<Option<Source>> {
    let row = sqlx::query!(
        r#"SELECT array_agg(p.id ORDER BY p.id) AS provider_ids, sum(p.revocations) AS revocations
           FROM identities i JOIN providers p ON p.id = ANY(i.provider_ids || i.provider_id)
           WHERE i.provider_id = $1 AND i.issuer = $2 AND i.subject = $3"#,
        provider_id,
        identity.issuer,
        identity.subject,
    );
    let row = row.fetch_one(conn).await?;
    Ok(row.provider_ids.zip(row.revocations).map(|(provider_ids, revocations)| Source {
        provider_ids,
        revocations,
        login_at: Some(provider_id.into()),
    }))
}

/// How often the provider has been revoked.
pub async fn revocations(conn: &mut Conn, provider_id: &str) -> Result<i64> {
    let count = sqlx::query_scalar!("SELECT revocations FROM providers WHERE id = $1", provider_id);
    Ok(count.fetch_optional(conn).await?.unwrap_or_default().into())
}

/// Of a session that has these providers. None of them is revoked until the transaction ends.
pub async fn hold(conn: &mut Conn, provider_ids: &[String]) -> Result<Source> {
    if provider_ids.is_empty() {
        return Ok(Source::default());
    }
    let counts =
        sqlx::query_scalar!("SELECT revocations FROM providers WHERE id = ANY($1) ORDER BY id FOR SHARE", provider_ids);
    let revocations = counts.fetch_all(conn).await?.into_iter().map(i64::from).sum();
    Ok(Source { provider_ids: provider_ids.into(), revocations, login_at: None })
}

/// Whether a sign-in from `source` into `workspace_id` may still finish. That holds until the transaction ends.
pub async fn still_vouches(conn: &mut Conn, source: &Source, workspace_id: Option<&str>) -> Result<bool> {
    if hold(conn, &source.provider_ids).await?.revocations != source.revocations {
        return Ok(false);
    }
    let Some(id) = &source.login_at else { return Ok(true) };
    let open = sqlx::query_scalar!(
        "SELECT id FROM providers WHERE id = $1 AND enabled AND workspace_id IS NOT DISTINCT FROM $2",
        id,
        workspace_id,
    );
    Ok(open.fetch_optional(conn).await?.is_some())
}

/// A session that goes on after another sign-in keeps its earlier providers, since it keeps its tokens.
pub async fn add_to_session(conn: &mut Conn, id: &str, provider_ids: &[String]) -> Result<()> {
    sqlx::query!(
        "UPDATE sessions SET provider_ids = ARRAY(SELECT DISTINCT unnest(provider_ids || $2) ORDER BY 1)
         WHERE id = $1 AND NOT provider_ids @> $2",
        id,
        provider_ids,
    )
    .execute(conn)
    .await?;
    Ok(())
}

/// Where a key, a service account's secret or a device was made.
#[derive(Clone, Copy)]
pub struct Made<'a> {
    /// Those of the maker's session.
    pub provider_ids: &'a [String],
    /// The client of the maker's token, unless that is the built-in one.
    pub client_id: Option<&'a str>,
}

impl Made<'_> {
    fn client_ids(self) -> Vec<String> {
        Vec::from_iter(self.client_id.map(str::to_owned))
    }
}

/// For a service account's new secret. The earlier sources stay on record only while an earlier secret does.
pub async fn record_service_account(conn: &mut Conn, id: &str, made: Made<'_>) -> Result<()> {
    sqlx::query!(
        "UPDATE clients SET
             provider_ids = CASE WHEN has_earlier THEN ARRAY(SELECT DISTINCT unnest(provider_ids || $2) ORDER BY 1) ELSE $2 END,
             client_ids = CASE WHEN has_earlier THEN ARRAY(SELECT DISTINCT unnest(client_ids || $3) ORDER BY 1) ELSE $3 END
         FROM (SELECT count(*) > 1 FROM client_secrets WHERE client_id = $1) secrets (has_earlier) WHERE id = $1",
        id,
        made.provider_ids,
        &made.client_ids(),
    )
    .execute(conn)
    .await?;
    Ok(())
}

pub async fn record_device(conn: &mut Conn, id: &str, made: Made<'_>) -> Result<()> {
    let (providers, clients) = (made.provider_ids, &made.client_ids());
    sqlx::query!("UPDATE devices SET provider_ids = $2, client_ids = $3 WHERE id = $1", id, providers, clients)
        .execute(conn)
        .await?;
    Ok(())
}

/// A key has its providers from the start.
pub async fn record_key(conn: &mut Conn, id: &str, made: Made<'_>) -> Result<()> {
    sqlx::query!("UPDATE api_keys SET client_ids = $2 WHERE id = $1", id, &made.client_ids()).execute(conn).await?;
    Ok(())
}

/// For an identity at `provider_id` that its user connected in a session with these providers.
pub async fn record_link(
    conn: &mut Conn,
    provider_id: &str,
    identity: &Identity,
    provider_ids: &[String],
) -> Result<()> {
    sqlx::query!(
        "UPDATE identities SET provider_ids = $4 WHERE provider_id = $1 AND issuer = $2 AND subject = $3",
        provider_id,
        identity.issuer,
        identity.subject,
        provider_ids,
    )
    .execute(conn)
    .await?;
    Ok(())
}

/// Ends all that came through the provider, whether or not it takes logins. Returns false if there is no such provider.
///
/// The operator runs this too: `operator-role.sql`, as it was first released, must allow it.
pub async fn revoke(conn: &mut Conn, cause: &Cause, provider_id: &str, reason: RevocationReason) -> Result<bool> {
    let found = sqlx::query_scalar!("SELECT workspace_id FROM providers WHERE id = $1", provider_id);
    let Some(workspace_id) = found.fetch_optional(&mut *conn).await? else { return Ok(false) };
    if let Some(id) = &workspace_id {
        // Before the provider, as those who make a key take them. It also stops a session that names no provider.
        workspaces::lock(conn, id).await?.ok();
    }
    let counted = sqlx::query!("UPDATE providers SET revocations = revocations + 1 WHERE id = $1", provider_id);
    if counted.execute(&mut *conn).await?.rows_affected() == 0 {
        return Ok(false);
    }
    events::record(conn, cause, &ProviderRevoked { provider_id: provider_id.into(), workspace_id, reason }).await?;
    withdraw_credentials(conn, cause, provider_id).await?;
    let accounts = sqlx::query_scalar!(
        "SELECT id FROM clients WHERE provider_ids <> '{}' AND provider_ids @> ARRAY[$1::text]",
        provider_id,
    );
    for id in accounts.fetch_all(&mut *conn).await? {
        service_accounts::revoke_where(conn, cause, Some(&id), None, REASON.into()).await?;
    }
    Ok(true)
}

/// Ends the client's tokens, and the keys, service accounts and devices that were made with them.
pub async fn revoke_client(conn: &mut Conn, cause: &Cause, client_id: &str) -> Result<()> {
    const REASON: EndReason = EndReason::ClientRevoked;
    // First, since it waits for whoever is making a credential with one of them.
    clients::revoke_tokens(conn, client_id, cause.at).await?;
    let found = sqlx::query_as!(
        Withdrawn,
        r#"SELECT credential AS "credential!", id AS "id!", user_id AS "user_id!", workspace_id, key_kind
           FROM withdraw_client_credentials($1, $2)"#,
        client_id,
        cause.at,
    );
    let found = found.fetch_all(&mut *conn).await?;
    finish_withdrawal(conn, cause, found, REASON).await?;
    let accounts = sqlx::query_scalar!(
        "SELECT id FROM clients WHERE client_ids <> '{}' AND client_ids @> ARRAY[$1::text]",
        client_id
    );
    for id in accounts.fetch_all(&mut *conn).await? {
        service_accounts::revoke_where(conn, cause, Some(&id), None, REASON.into()).await?;
    }
    Ok(())
}

struct Withdrawn {
    credential: String,
    id: String,
    user_id: String,
    workspace_id: Option<String>,
    key_kind: Option<String>,
}

async fn withdraw_credentials(conn: &mut Conn, cause: &Cause, provider_id: &str) -> Result<()> {
    let found = sqlx::query_as!(
        Withdrawn,
        r#"SELECT credential AS "credential!", id AS "id!", user_id AS "user_id!", workspace_id, key_kind
           FROM withdraw_credentials($1, $2)"#,
        provider_id,
        cause.at,
    );
    let found = found.fetch_all(&mut *conn).await?;
    finish_withdrawal(conn, cause, found, REASON).await
}

/// Ends the sessions and devices, and tells of the keys and links, which have ended already.
async fn finish_withdrawal(conn: &mut Conn, cause: &Cause, found: Vec<Withdrawn>, reason: EndReason) -> Result<()> {
    let mut session_ids = Vec::new();
    for row in found {
        match row.credential.as_str() {
            "session" => session_ids.push(row.id),
            "device" => devices::revoke_where(conn, cause, Some(&row.id), None, reason).await?,
            "key" => {
                let event = ApiKeyRevoked {
                    key_id: row.id,
                    kind: serde_json::from_value(row.key_kind.into())?,
                    user_id: row.user_id,
                    workspace_id: row.workspace_id,
                    reason: <&str>::from(reason).into(),
                };
                events::record(conn, cause, &event).await?;
            }
            "link" => {
                events::record(conn, cause, &IdentityUnlinked { user_id: row.user_id, provider_id: row.id }).await?;
            }
            other => return Err(Error::Corrupt(format!("{other:?} is no kind of credential"))),
        }
    }
    sessions::end(conn, cause, &session_ids, reason).await
}

/// Revokes the workspace's service accounts that came through a provider of these namespaces and have `keystead:scim`,
/// which only an owner may give. Unlike a key, a service account acts for no user whose role could be capped.
pub async fn revoke_scim_accounts(
    conn: &mut Conn,
    cause: &Cause,
    workspace_id: &str,
    namespaces: &[String],
) -> Result<()> {
    let ids = sqlx::query_scalar!(
        "SELECT id FROM clients WHERE provider_ids <> '{}' AND workspace_id = $1
           AND EXISTS (SELECT FROM unnest(provider_ids) provider WHERE split_part(provider, '.', 1) = ANY($2))",
        workspace_id,
        namespaces,
    );
    let ids = ids.fetch_all(&mut *conn).await?;
    for account in clients::load(conn, Some(&ids)).await? {
        if account.settings.scopes.contains(scopes::SCIM) {
            service_accounts::revoke_where(conn, cause, Some(&account.id), None, REASON.into()).await?;
        }
    }
    Ok(())
}
