//! A real `nats-server` with JetStream, and a client for it.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, anyhow, ensure};
use async_nats::jetstream::consumer::pull::OrderedConfig;
use async_nats::jetstream::{self, stream};
use futures::{StreamExt, TryStreamExt};
use serde_json::Value;
use tempfile::TempDir;

use crate::{Process, eventually, free_port};

/// Its streams outlive [`Process::restart`].
pub struct Nats {
    pub process: Process,
    /// With a user and a password.
    pub url: String,
    port: u16,
    _store: TempDir,
}

impl Nats {
    pub async fn start() -> Result<Self> {
        let (port, store) = (free_port()?, TempDir::with_prefix("keystead-nats-")?);
        // Debian puts it where only root's PATH looks.
        let program = Some("/usr/sbin/nats-server").filter(|path| Path::new(path).exists()).unwrap_or("nats-server");
        let mut command = Command::new(program);
        command.args(["-js", "-a", "127.0.0.1", "-p", &port.to_string(), "--user", "test", "--pass", "p@ss", "-sd"]);
        command.arg(store.path());
        let process = Process::spawn("nats-server", command).context("run `scripts/install nats`")?;
        let nats = Self { process, url: format!("nats://test:p%40ss@127.0.0.1:{port}"), port, _store: store };
        nats.jetstream().await?;
        Ok(nats)
    }

    pub async fn jetstream(&self) -> Result<jetstream::Context> {
        eventually("NATS answers", async || {
            let options = async_nats::ConnectOptions::with_user_and_password("test".into(), "p@ss".into());
            Ok(jetstream::new(options.connect(format!("127.0.0.1:{}", self.port)).await?))
        })
        .await
    }

    /// Its duplicate window is so short that it hides no repeated message.
    pub async fn add_stream(&self, name: &str, subjects: &[&str]) -> Result<()> {
        let config = stream::Config {
            name: name.into(),
            subjects: subjects.iter().map(|subject| (*subject).into()).collect(),
            duplicate_window: std::time::Duration::from_millis(100),
            ..stream::Config::default()
        };
        self.jetstream().await?.create_stream(config).await?;
        Ok(())
    }

    pub async fn publish(&self, subject: &str, body: impl ToString) -> Result<()> {
        self.jetstream().await?.publish(subject.to_owned(), body.to_string().into()).await?.await?;
        Ok(())
    }

    /// Every CloudEvent in a stream, in order, each checked against its subject and its deduplication id.
    pub async fn events(&self, stream: &str) -> Result<Vec<Value>> {
        let stream = self.jetstream().await?.get_stream(stream).await?;
        let count = stream.cached_info().state.messages.try_into()?;
        let messages = stream.create_consumer(OrderedConfig::default()).await?.messages().await?.take(count);
        let read = |message: jetstream::Message| {
            let event: Value = serde_json::from_slice(&message.payload)?;
            let id =
                message.headers.as_ref().and_then(|headers| headers.get("Nats-Msg-Id")).context("no message id")?;
            ensure!(event["id"] == id.as_str() && event["type"] == message.subject.as_str(), "{event} is mislabelled");
            Ok(event)
        };
        messages.map(|message| read(message.map_err(|error| anyhow!(error))?)).try_collect().await
    }
}
