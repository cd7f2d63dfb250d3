//! Three real `nats-server`s that replicate a stream, of a release that `scripts/build-nats` provides.

use std::time::Duration;

use anyhow::{Context, Result, ensure};
use async_nats::jetstream::{self, stream};
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::{Process, eventually, free_port, tool};

const NODES: usize = 3;
const STREAM: &str = "IDENTITY";

/// Has one stream, which takes `identity.>` and `neighbour.>`.
pub struct NatsCluster {
    /// Of every node, with commas.
    pub url: String,
    pub jetstream: jetstream::Context,
    nodes: Vec<Process>,
    _store: TempDir,
}

impl NatsCluster {
    /// `release` is `2.10` or `newest`.
    pub async fn start(release: &str, duplicate_window: Duration) -> Result<Self> {
        let store = TempDir::with_prefix("keystead-nats-")?;
        let ports = (0..NODES).map(|_| free_port()).collect::<Result<Vec<_>>>()?;
        let routes = (0..NODES).map(|_| Ok(address(free_port()?))).collect::<Result<Vec<_>>>()?;
        let mut nodes = Vec::new();
        for (index, (port, route)) in ports.iter().zip(&routes).enumerate() {
            let mut command = tool(&format!("nats-server-{release}"))?;
            command.args(["-js", "-a", "127.0.0.1", "-p", &port.to_string(), "-n", &index.to_string()]);
            command.args(["--cluster_name", "test", "--cluster", route, "--routes", &routes.join(",")]);
            command.arg("-sd").arg(store.path().join(index.to_string()));
            nodes.push(Process::spawn(&format!("nats-server {index}"), command)?);
        }
        let urls: Vec<_> = ports.into_iter().map(address).collect();
        let client = eventually("NATS answers", async || Ok(async_nats::connect(&urls).await?)).await?;
        let mut jetstream = jetstream::new(client);
        // A request is lost while there is no leader, so it is better repeated than waited for.
        jetstream.set_timeout(Duration::from_secs(2));
        eventually("the stream is made", async || Ok(jetstream.create_stream(config(duplicate_window)).await?)).await?;
        let cluster = Self { url: urls.join(","), jetstream, nodes, _store: store };
        cluster.leader().await?;
        Ok(cluster)
    }

    pub async fn set_duplicate_window(&self, window: Duration) -> Result<()> {
        eventually("the stream is changed", async || {
            Ok(self.jetstream.update_stream(config(window)).await.map(drop)?)
        })
        .await
    }

    /// Has the stream's leader step down, and waits for another.
    pub async fn change_leader(&self) -> Result<()> {
        let old = self.leader().await?;
        eventually("another node leads", async || {
            if self.leader().await? == old {
                let _: Value = self.jetstream.request(format!("STREAM.LEADER.STEPDOWN.{STREAM}"), &json!({})).await?;
            }
            ensure!(self.leader().await? != old, "node {old} still does");
            Ok(())
        })
        .await
    }

    /// Kills the stream's leader, waits for another, and starts the node again.
    pub async fn crash_leader(&mut self) -> Result<()> {
        let old = self.leader().await?;
        self.nodes[old].kill()?;
        eventually("another node leads", async || {
            ensure!(self.leader().await? != old, "node {old} still does");
            Ok(())
        })
        .await?;
        self.nodes[old].restart()
    }

    async fn leader(&self) -> Result<usize> {
        eventually("the stream has a leader", async || {
            let stream = self.jetstream.get_stream(STREAM).await?;
            let leader = stream.cached_info().cluster.as_ref().and_then(|cluster| cluster.leader.as_ref());
            Ok(leader.context("it has none")?.parse()?)
        })
        .await
    }
}

fn address(port: u16) -> String {
    format!("nats://127.0.0.1:{port}")
}

fn config(duplicate_window: Duration) -> stream::Config {
    stream::Config {
        name: STREAM.into(),
        subjects: vec!["identity.>".into(), "neighbour.>".into()],
        num_replicas: NODES,
        duplicate_window,
        ..stream::Config::default()
    }
}
