//! Keycloak, in memory, with one realm.

use std::process::Command;

use anyhow::{Result, ensure};
use reqwest::RequestBuilder;
use serde_json::Value;

use crate::programs::cache;
use crate::{Process, Reply, free_port, http, random_text};

pub struct Keycloak {
    /// On `localhost`, which browsers take for another site than Keystead's `127.0.0.1`.
    pub url: String,
    admin_password: String,
    process: Process,
}

impl Keycloak {
    /// Returns at once: starting takes long enough to do other things meanwhile.
    pub fn spawn() -> Result<Self> {
        let script = cache()?.join("keycloak/bin/kc.sh");
        ensure!(script.exists(), "Keycloak is missing: run `scripts/install keycloak`");
        let (port, admin_password) = (free_port()?, random_text()?);
        let url = format!("http://localhost:{port}");
        let mut command = Command::new(script);
        command
            .args(["start", "--optimized", "--cache=local", "--http-enabled=true", "--http-host=127.0.0.1"])
            .args([format!("--http-port={port}"), format!("--hostname={url}")])
            .envs([("KC_BOOTSTRAP_ADMIN_USERNAME", "admin"), ("KC_BOOTSTRAP_ADMIN_PASSWORD", &admin_password)])
            .env("JAVA_OPTS_APPEND", "-XX:TieredStopAtLevel=1 -Xmx1g");
        Ok(Self { url, admin_password, process: Process::spawn("Keycloak", command)? })
    }

    /// Waits until Keycloak is up, and imports a realm.
    pub async fn add_realm(&mut self, realm: &Value) -> Result<()> {
        self.process.wait_for_log("Initializing database schema|Initializing master realm").await?;
        self.process.wait_for_log("Created temporary admin user").await?;
        self.process.wait_for_url(&format!("{}/realms/master", self.url)).await?;
        self.post("", |request| request.json(realm)).await.map(drop)
    }

    /// Registers a SAML service provider as its metadata describes it, as an administrator's import does.
    pub async fn import_saml_client(
        &self,
        realm: &str,
        metadata: String,
        customise: impl FnOnce(&mut Value),
    ) -> Result<()> {
        let converter = format!("/{realm}/client-description-converter");
        let mut client =
            self.post(&converter, |request| request.header("content-type", "text/plain").body(metadata)).await?;
        customise(&mut client);
        self.post(&format!("/{realm}/clients"), |request| request.json(&client)).await.map(drop)
    }

    async fn post(&self, path: &str, fill: impl FnOnce(RequestBuilder) -> RequestBuilder) -> Result<Value> {
        let login = [
            ("grant_type", "password"),
            ("client_id", "admin-cli"),
            ("username", "admin"),
            ("password", &self.admin_password),
        ];
        let token =
            Reply::to(http()?.post(format!("{}/realms/master/protocol/openid-connect/token", self.url)).form(&login))
                .await?;
        let request = http()?.post(format!("{}/admin/realms{path}", self.url)).bearer_auth(token.text("access_token")?);
        let reply = Reply::to(fill(request)).await?;
        ensure!(reply.status < 300, "Keycloak answered {} at {path}: {}", reply.status, reply.body);
        Ok(reply.body)
    }
}

impl Drop for Keycloak {
    /// The start script passes SIGTERM on to Java, which SIGKILL would leave running.
    fn drop(&mut self) {
        let _ = self.process.stop_blocking();
    }
}
