//! A database of its own for each test, on the server that `KEYSTEAD_TEST_DATABASE_URL` names.

use keystead_core::ids::IdKind;
use sqlx::postgres::PgConnectOptions;
use sqlx::{AssertSqlSafe, ConnectOptions};

use crate::{Result, Store};

const SERVER_VARIABLE: &str = "KEYSTEAD_TEST_DATABASE_URL";

/// Dropped with the value.
pub struct TestDatabase {
    pub url: String,
    name: String,
    server: PgConnectOptions,
}

impl TestDatabase {
    pub async fn empty() -> Result<Self> {
        let missing = |_| sqlx::Error::Configuration(format!("{SERVER_VARIABLE} is not set; run `make test`").into());
        let server_url = std::env::var(SERVER_VARIABLE).map_err(missing)?;
        let server: PgConnectOptions = server_url.parse()?;
        let name = format!("test_{}", IdKind::Request.generate());
        sqlx::raw_sql(AssertSqlSafe(format!("CREATE DATABASE {name}"))).execute(&mut server.connect().await?).await?;

        let (address, query) = server_url.split_at(server_url.find('?').unwrap_or(server_url.len()));
        let host = address.rsplit_once('/').map_or(address, |(host, _)| host);
        Ok(Self { url: format!("{host}/{name}{query}"), name, server })
    }

    pub async fn migrated() -> Result<(Self, Store)> {
        let database = Self::empty().await?;
        let store = Store::connect(&database.url).await?;
        store.migrate().await?;
        Ok((database, store))
    }
}

impl Drop for TestDatabase {
    fn drop(&mut self) {
        let (server, statement) = (self.server.clone(), format!("DROP DATABASE {} WITH (FORCE)", self.name));
        let remove = async move { sqlx::raw_sql(AssertSqlSafe(statement)).execute(&mut server.connect().await?).await };
        // On a thread of its own, since the test's runtime cannot be blocked on.
        let _ =
            std::thread::spawn(|| tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(remove))
                .join();
    }
}
