//! Keystead's clients, users and sessions, written straight into its database: a million logins would take a day.

use std::sync::Arc;

use anyhow::{Context as _, Result};
use keystead_core::access::Context;
use keystead_core::authorizations::Authorization;
use keystead_core::clients::hash_secret;
use keystead_core::clock::Timestamp;
use keystead_core::passwords::Hasher;
use keystead_core::vault::{Sealer, Vault};
use keystead_e2e::Installation;
use sqlx::PgConnection;

use crate::work::{CONNECTIONS, ES256_CLIENT, PASSWORD, SECRET, USERS_CLIENT};

/// So many sessions, spread over the whole table, are in use at most.
const MOST_IN_USE: i32 = 20_000;
const MEMBERS_OF_A_WORKSPACE: usize = 100;

#[derive(Clone, Copy)]
pub struct Population {
    clients: usize,
    /// Each has a password, a workspace and a session with a refresh token.
    users: usize,
}

pub struct InUse {
    /// Those that get ES256 tokens.
    pub client_ids: Vec<String>,
    pub emails: Vec<String>,
    pub refresh_tokens: Vec<String>,
}

impl Population {
    /// As many as the peers have.
    pub const FEW: Self = Self { clients: 1, users: CONNECTIONS };
    pub const TENTH: Self = Self { clients: 1_000, users: 100_000 };
    pub const FULL: Self = Self { clients: 10_000, users: 1_000_000 };

    /// The three clients of [`crate::work`] must exist. They get the benchmark's secret.
    pub async fn write(self, keystead: &Installation) -> Result<InUse> {
        keystead.database.execute(&self.rows(&Hasher::default().hash(PASSWORD)?)).await?;
        let mut conn = keystead.database.connect().await?;
        let sealer = Arc::new(Sealer::new(keystead.setting("KEYSTEAD_MASTER_KEY"), None)?);
        let vault = keystead_store::vault::open(&mut conn, sealer).await?;

        let mut client_ids: Vec<String> = sqlx::query_scalar("SELECT id FROM clients").fetch_all(&mut conn).await?;
        let hashes: Vec<_> = client_ids.iter().map(|id| hash_secret(&vault, id, SECRET)).collect();
        let secrets = sqlx::query("INSERT INTO client_secrets SELECT *, now() FROM unnest($1::text[], $2::bytea[])");
        secrets.bind(&client_ids).bind(hashes).execute(&mut conn).await?;
        client_ids.retain(|id| id.starts_with(ES256_CLIENT));

        // As a database that has run for a while is.
        sqlx::raw_sql("VACUUM ANALYZE").execute(&mut conn).await?;
        let emails = sqlx::query_scalar("SELECT email FROM users ORDER BY id LIMIT $1").bind(MOST_IN_USE);
        let emails = emails.fetch_all(&mut conn).await?;
        Ok(InUse { client_ids, emails, refresh_tokens: refresh_tokens(&mut conn, &vault).await? })
    }

    /// Ids are hashes, which scatter over an index as random ones do.
    fn rows(self, password_hash: &str) -> String {
        let Self { clients, users } = self;
        format!(
            r#"INSERT INTO clients (id, settings, created_at)
                SELECT id || '-' || n, settings, now() FROM clients, generate_series(2, {clients}) n
                WHERE id = '{ES256_CLIENT}';
            CREATE TEMPORARY TABLE people AS
                SELECT left(md5(n::text), 26) AS id, 'wsp_' || n / {MEMBERS_OF_A_WORKSPACE} AS workspace_id
                FROM generate_series(1, {users}) n;
            INSERT INTO workspaces (id, name, status, created_at)
                SELECT DISTINCT workspace_id, 'Workspace', 'active', now() FROM people;
            INSERT INTO nodes (workspace_id, id, node_type) SELECT id, id, 'root' FROM workspaces;
            INSERT INTO users (id, email, email_verified_at, name, role, status, last_workspace_id, created_at, updated_at)
                SELECT 'usr_' || id, id || '@example.com', now(), id, 'user', 'active', workspace_id, now(), now()
                FROM people;
            INSERT INTO passwords (user_id, hash, changed_at) SELECT 'usr_' || id, '{password_hash}', now() FROM people;
            INSERT INTO members (workspace_id, user_id, role, created_at)
                SELECT workspace_id, 'usr_' || id, 'member', now() FROM people;
            INSERT INTO sessions (id, user_id, cookie_hash, amr, authenticated_at, created_at, last_seen_at, expires_at)
                SELECT 'ses_' || id, 'usr_' || id, sha256(id::bytea), '{{pwd}}', now(), now(), now(), now() + '1 day'
                FROM people;
            INSERT INTO authorizations (id, session_id, client_id, workspace_id, terms, salt, generation, rotated_at,
                                        created_at)
                SELECT 'azn_' || id, 'ses_' || id, '{USERS_CLIENT}', workspace_id, jsonb_build_object(
                    'scopes', 'openid offline_access', 'resources', '[]'::jsonb, 'amr', '["pwd"]'::jsonb,
                    'claims', '{{"idToken": [], "userinfo": []}}'::jsonb, 'authenticatedAt', now()
                ), md5(id), 0, now(), now() FROM people"#
        )
    }
}

async fn refresh_tokens(conn: &mut PgConnection, vault: &Vault) -> Result<Vec<String>> {
    let query = "SELECT id, salt, terms FROM authorizations ORDER BY salt LIMIT $1";
    let chains: Vec<(String, String, serde_json::Value)> =
        sqlx::query_as(query).bind(MOST_IN_USE).fetch_all(conn).await?;
    let token = |(id, salt, terms)| {
        let terms = serde_json::from_value(terms).context("the terms are unreadable")?;
        let blank = Authorization::new("", USERS_CLIENT, Context::default(), terms, Timestamp::UNIX_EPOCH);
        Ok(Authorization { id, salt, ..blank }.refresh_token(vault))
    };
    chains.into_iter().map(token).collect()
}
