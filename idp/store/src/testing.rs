//! A database of its own for each test, on the server that `KEYSTEAD_TEST_DATABASE_URL` names.

use std::time::Duration;

use keystead_core::ids::IdKind;
use sqlx::postgres::PgConnectOptions;
use sqlx::{AssertSqlSafe, ConnectOptions};

use crate::migrations::migrator;
use crate::{Result, Store};

const SERVER_VARIABLE: &str = "KEYSTEAD_TEST_DATABASE_URL";
const LONGEST_WAIT_FOR_DROP: Duration = Duration::from_secs(3);

/// Dropped with the value.
pub struct TestDatabase {
    pub url: String,
    name: String,
    server: PgConnectOptions,
}

impl TestDatabase {
    pub async fn empty() -> Result<Self> {
        Self::copy_of(&server_url()?, "DEFAULT").await
    }

    /// A copy of the [`migrated_template`].
    pub async fn migrated() -> Result<(Self, Store)> {
        let server_url = server_url()?;
        let database = Self::copy_of(&server_url, &migrated_template(&server_url).await?).await?;
        let store = Store::connect(&database.url).await?;
        Ok((database, store))
    }

    async fn copy_of(server_url: &str, template: &str) -> Result<Self> {
        let server: PgConnectOptions = server_url.parse()?;
        let name = format!("test_{}", IdKind::Request.generate());
        let create = format!("CREATE DATABASE {name} TEMPLATE {template}");
        sqlx::raw_sql(AssertSqlSafe(create)).execute(&mut server.connect().await?).await?;

        let (address, query) = server_url.split_at(server_url.find('?').unwrap_or(server_url.len()));
        let host = address.rsplit_once('/').map_or(address, |(host, _)| host);
        Ok(Self { url: format!("{host}/{name}{query}"), name, server })
    }

    /// Ends every connection to it, and admits no new one.
    pub async fn shut(&self) -> Result<()> {
        let mut conn = self.server.connect().await?;
        let refuse = format!("ALTER DATABASE {} ALLOW_CONNECTIONS false", self.name);
        sqlx::raw_sql(AssertSqlSafe(refuse)).execute(&mut conn).await?;
        let end = "SELECT pg_terminate_backend(pid, 10000) FROM pg_stat_activity WHERE datname = $1 AND usename = user";
        while !sqlx::query(end).bind(&self.name).fetch_all(&mut conn).await?.is_empty() {}
        Ok(())
    }
}

impl Drop for TestDatabase {
    fn drop(&mut self) {
        drop(drop_database(self.server.clone(), &self.name));
    }
}

fn server_url() -> Result<String> {
    let missing = |_| sqlx::Error::Configuration(format!("{SERVER_VARIABLE} is not set; run `make test`").into());
    Ok(std::env::var(SERVER_VARIABLE).map_err(missing)?)
}

/// The name of a database with this build's migrations, for `CREATE DATABASE … TEMPLATE`. The first caller makes it.
///
/// The name is a digest of the migrations and of the role, who alone may copy it. So checkouts can share a server.
pub async fn migrated_template(server_url: &str) -> Result<String> {
    let mut conn = server_url.parse::<PgConnectOptions>()?.connect().await?;
    let mut migrations = Vec::new();
    for migration in migrator().iter() {
        migrations.extend(migration.version.to_be_bytes());
        migrations.extend(migration.checksum.iter());
    }
    let name = "SELECT 'test_template_' || left(encode(sha256($1 || convert_to(user, 'UTF8')), 'hex'), 32)";
    let name: String = sqlx::query_scalar(name).bind(migrations).fetch_one(&mut conn).await?;

    // The lock ends with the connection.
    sqlx::query("SELECT pg_advisory_lock(hashtext($1))").bind(&name).execute(&mut conn).await?;
    let found = sqlx::query("SELECT FROM pg_database WHERE datname = $1").bind(&name).fetch_optional(&mut conn).await?;
    if found.is_none() {
        // Made under another name, so that an interrupted run leaves no half-migrated template.
        let draft = TestDatabase::copy_of(server_url, "DEFAULT").await?;
        let store = Store::connect(&draft.url).await?;
        store.migrate().await?;
        store.close().await;
        // A database cannot be renamed or copied while anyone is connected to it.
        draft.shut().await?;
        let rename = format!("ALTER DATABASE {} RENAME TO {name}", draft.name);
        sqlx::raw_sql(AssertSqlSafe(rename)).execute(&mut conn).await?;
    }
    Ok(name)
}

/// Blocks for a few seconds at most. A removal that takes longer goes on in the background, and counts as done.
pub fn drop_database(server: PgConnectOptions, name: &str) -> sqlx::Result<()> {
    let statement = format!("DROP DATABASE {name} WITH (FORCE)");
    let remove = async move { sqlx::raw_sql(AssertSqlSafe(statement)).execute(&mut server.connect().await?).await };
    // On a thread of its own, since the test's runtime cannot be blocked on.
    let (done, wait) = std::sync::mpsc::channel::<sqlx::Result<()>>();
    std::thread::spawn(move || {
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().map_err(sqlx::Error::Io);
        drop(done.send(runtime.and_then(|runtime| runtime.block_on(remove)).map(drop)));
    });
    // DROP DATABASE waits for connections that are logging in, and holds up other tests meanwhile. One of this
    // test's own gets no further until its runtime runs again.
    wait.recv_timeout(LONGEST_WAIT_FOR_DROP).unwrap_or(Ok(()))
}
