//! The etcd behind an API server, and a way to take it back to what it held earlier.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Value, json};

use crate::pod::{items, text};
use crate::{Process, free_port, http, tool};

/// All that the API server stores: `0` follows `/`.
const REGISTRY: [&str; 2] = ["/registry/", "/registry0"];
/// The API server renews its own Lease every few seconds.
const OWN_LEASE: &str = "/registry/leases/kube-system/apiserver-";

pub struct Etcd {
    pub process: Process,
    pub url: String,
}

/// Each key, with the revision that last wrote it.
#[derive(PartialEq)]
pub struct Contents(BTreeMap<String, String>);

impl Etcd {
    pub fn start(folder: &Path) -> Result<Self> {
        let clients = format!("http://127.0.0.1:{}", free_port()?);
        let peers = format!("http://127.0.0.1:{}", free_port()?);
        let mut command = tool("etcd")?;
        command
            .current_dir(folder)
            .args(["--data-dir=etcd", "--unsafe-no-fsync", "--log-level=error"])
            .args(["--listen-client-urls", &clients, "--advertise-client-urls", &clients])
            .args(["--listen-peer-urls", &peers, "--initial-advertise-peer-urls", &peers])
            .arg(format!("--initial-cluster=default={peers}"));
        Ok(Self { process: Process::spawn("etcd", command)?, url: clients })
    }

    pub async fn contents(&self) -> Result<Contents> {
        let [first, end] = REGISTRY.map(|key| BASE64_STANDARD.encode(key));
        let found = self.call(&http()?, "range", json!({"key": first, "range_end": end, "keys_only": true})).await?;
        let mut contents = BTreeMap::new();
        for entry in items(&found["kvs"]) {
            let key = String::from_utf8(BASE64_STANDARD.decode(text(&entry["key"])?)?)?;
            if !key.starts_with(OWN_LEASE) {
                contents.insert(key, text(&entry["mod_revision"])?.to_owned());
            }
        }
        ensure!(!contents.is_empty(), "etcd lists no key: {found}");
        Ok(Contents(contents))
    }

    /// Removes the keys that came later, past every finalizer. Fails unless exactly `earlier` is left.
    pub async fn go_back_to(&self, earlier: &Contents) -> Result<()> {
        let http = http()?;
        let present = self.contents().await?;
        for key in present.0.keys().filter(|key| !earlier.0.contains_key(*key)) {
            self.call(&http, "deleterange", json!({"key": BASE64_STANDARD.encode(key)})).await?;
        }
        ensure!(self.contents().await? == *earlier, "an object that was there from the start has changed");
        Ok(())
    }

    async fn call(&self, http: &reqwest::Client, method: &str, body: Value) -> Result<Value> {
        let response = http.post(format!("{}/v3/kv/{method}", self.url)).json(&body).send().await?;
        response.error_for_status()?.json().await.context("etcd's answer is no JSON")
    }
}
