//! A database of the test's own, on the server that `KEYSTEAD_TEST_DATABASE_URL` names.

use anyhow::{Context, Result, ensure};
use keystead_store::testing::{drop_database, migrated_template};
use sqlx::postgres::PgConnectOptions;
use sqlx::{AssertSqlSafe, Connection, PgConnection};
use url::Url;

use crate::{random_text, secrets};

/// The outbox, which is also the audit log, and the tables that keep what went wrong for admins to read.
const OUTPUT_TABLES: [&str; 3] = ["events", "inbox_rejects", "provider_health"];

/// Owned by a role that is no superuser. Dropping the value drops the database.
pub struct Database {
    server: Url,
    name: String,
    owned: bool,
}

impl Database {
    /// An empty one.
    pub async fn create() -> Result<Self> {
        Self::create_on(&server_url()?).await
    }

    /// With the schema in place already, for a test that is not about making it.
    pub async fn migrated() -> Result<Self> {
        let server = server_url()?;
        Self::copy_of(&server, &migrated_template(&server).await?).await
    }

    pub(crate) async fn create_on(server: &str) -> Result<Self> {
        Self::copy_of(server, "DEFAULT").await
    }

    async fn copy_of(server: &str, template: &str) -> Result<Self> {
        let mut connection = PgConnection::connect(server).await?;
        let superuser: String = sqlx::query_scalar("SHOW is_superuser").fetch_one(&mut connection).await?;
        ensure!(superuser == "off", "KEYSTEAD_TEST_DATABASE_URL names a superuser, who bypasses row-level security");
        let name = format!("e2e_{}", random_text()?);
        sqlx::raw_sql(AssertSqlSafe(format!("CREATE DATABASE {name} TEMPLATE {template}")))
            .execute(&mut connection)
            .await?;
        Ok(Self { server: server.parse()?, name, owned: true })
    }

    /// A database that exists already, and stays.
    pub(crate) fn attach(url: &str) -> Result<Self> {
        let server: Url = url.parse()?;
        Ok(Self { name: server.path().into(), server, owned: false })
    }

    pub fn url(&self) -> String {
        let mut url = self.server.clone();
        url.set_path(&self.name);
        url.into()
    }

    /// Sees every workspace: under row-level security, a check for "no rows" could otherwise never fail.
    pub async fn connect(&self) -> Result<PgConnection> {
        let mut connection = PgConnection::connect(&self.url()).await?;
        sqlx::raw_sql("SET keystead.workspace = '*'").execute(&mut connection).await?;
        Ok(connection)
    }

    /// Runs statements behind the product's back.
    pub async fn execute(&self, sql: &str) -> Result<()> {
        sqlx::raw_sql(AssertSqlSafe(sql)).execute(&mut self.connect().await?).await?;
        Ok(())
    }

    /// The rows of a query, each as a JSON object.
    pub async fn rows(&self, query: &str) -> Result<Vec<serde_json::Value>> {
        let query = AssertSqlSafe(format!("SELECT to_jsonb(found) FROM ({query}) found"));
        Ok(sqlx::query_scalar(query).fetch_all(&mut self.connect().await?).await?)
    }
}

fn server_url() -> Result<String> {
    std::env::var("KEYSTEAD_TEST_DATABASE_URL")
        .context("KEYSTEAD_TEST_DATABASE_URL is not set: run `make test`, or use scripts/with-postgres")
}

impl Drop for Database {
    fn drop(&mut self) {
        if !self.owned {
            return;
        }
        let mut output = Vec::new();
        let remove = async {
            for table in OUTPUT_TABLES {
                // A database that was never migrated has no such table.
                let rows = self.rows(&format!("TABLE {table}")).await.unwrap_or_default();
                output.push((table, rows.iter().map(|row| format!("{row}\n")).collect::<String>()));
            }
            drop_database(self.server.as_str().parse::<PgConnectOptions>()?, &self.name)?;
            anyhow::Ok(())
        };
        // The test's own runtime cannot be blocked on from within.
        let outcome = std::thread::scope(|scope| {
            scope.spawn(|| tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(remove)).join()
        });
        if let Ok(Err(error)) = outcome {
            eprintln!("the database {} was left behind: {error:#}", self.name);
        }
        output.iter().for_each(|(table, rows)| secrets::search(&format!("the table {table}"), rows));
    }
}
