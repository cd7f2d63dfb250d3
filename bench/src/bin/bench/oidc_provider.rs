//! npm's `oidc-provider`, as `e2e/node/bench/provider.js` sets it up.

use std::process::Command;
use std::time::Duration;

use anyhow::Result;
use keystead_e2e::{Database, Reply, checkout, http, node};
use serde_json::json;

use crate::load::Load;
use crate::server::{Server, free_address};
use crate::work::{CONNECTIONS, DISCOVERY, Endpoints, Grant, Provider, SECRET, Work};

const WARM_UP_STEP: Duration = Duration::from_secs(3);

pub struct OidcProvider {
    server: Server,
    grants: Vec<Grant>,
    _database: Database,
}

impl OidcProvider {
    pub async fn start() -> Result<Self> {
        let (database, address) = (Database::create().await?, free_address()?);
        let key = async |algorithm: &str| node("bench/signing-key.js", json!({"algorithm": algorithm})).await;
        let keys = [key("RS256").await?, key("ES256").await?];
        let input = json!({"port": address.port(), "database": database.url(), "secret": SECRET, "keys": keys});
        let mut command = Command::new("node");
        command.arg(checkout("e2e/node/bench/provider.js"));
        command.env("SCRIPT_INPUT", input.to_string()).env("NODE_ENV", "production");
        let server = Server::start(&command, address, DISCOVERY).await?;

        let mut grants = Vec::new();
        for number in 0..CONNECTIONS {
            grants.push(Grant::from(&Reply::to(http()?.post(server.url(&format!("/grant/user{number}")))).await?)?);
        }
        Ok(Self { server, grants, _database: database })
    }
}

impl Provider for OidcProvider {
    fn server(&mut self) -> &mut Server {
        &mut self.server
    }

    async fn load(&self, work: Work) -> Result<Option<Load>> {
        Endpoints::discover(&self.server, DISCOVERY, WARM_UP_STEP).await?.standard(work, &self.grants).await
    }
}
