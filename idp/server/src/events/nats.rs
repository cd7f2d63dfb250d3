//! The connection to NATS, which the relay and the inbox share.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context as _, bail, ensure};
use async_nats::connection::State;
use async_nats::jetstream::context::GetStreamByNameErrorKind;
use async_nats::{ConnectOptions, Event, ServerAddr, jetstream};
use percent_encoding::percent_decode_str;
use secrecy::{ExposeSecret, SecretString};

use crate::base::settings::secret;

pub const REQUEST_TIMEOUT: Duration = Duration::from_secs(5);
/// Three unanswered pings end a connection, so what it holds is not delivered after the stream's duplicate window.
const PING_INTERVAL: Duration = Duration::from_secs(10);

#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "NATS")]
#[group(id = "nats")]
pub struct Settings {
    /// NATS servers with JetStream, as nats://host:4222 or tls://user:password@host:4222, separated by commas
    #[arg(long, env = "KEYSTEAD_NATS_URL", hide_env_values = true, value_name = "URL")]
    pub nats_url: Option<SecretString>,

    /// File that holds the NATS URL
    #[arg(long, env = "KEYSTEAD_NATS_URL_FILE", value_name = "PATH")]
    pub nats_url_file: Option<PathBuf>,

    /// A NATS user's .creds file
    #[arg(long, env = "KEYSTEAD_NATS_CREDENTIALS_FILE", value_name = "PATH")]
    pub nats_credentials_file: Option<PathBuf>,

    /// PEM file of the certificate authorities to trust for NATS, instead of the system's
    #[arg(long, env = "KEYSTEAD_NATS_CA_BUNDLE", value_name = "PATH")]
    pub nats_ca_bundle: Option<PathBuf>,

    /// Name of the stream to make, if none takes the subjects identity.>
    #[arg(long, env = "KEYSTEAD_NATS_STREAM", default_value = "IDENTITY", value_parser = name, value_name = "NAME")]
    pub nats_stream: String,

    /// Replicas of the stream that is made
    #[arg(long, env = "KEYSTEAD_NATS_STREAM_REPLICAS", default_value_t = 1, value_name = "COUNT")]
    #[arg(value_parser = clap::value_parser!(u8).range(1..=5))]
    pub nats_stream_replicas: u8,
}

/// A stream's or a consumer's name.
pub fn name(text: &str) -> Result<String, &'static str> {
    let plain = !text.is_empty() && text.chars().all(|c| c.is_ascii_alphanumeric() || "-_".contains(c));
    plain.then(|| text.to_owned()).ok_or("write it with letters, digits, dashes and underscores")
}

#[derive(Clone)]
pub struct Nats {
    client: async_nats::Client,
    jetstream: jetstream::Context,
}

impl Nats {
    /// Returns at once, and connects in the background for as long as it takes. None if no URL is set.
    pub async fn connect(settings: &Settings) -> anyhow::Result<Option<Self>> {
        let Some(urls) = secret("KEYSTEAD_NATS_URL", &settings.nats_url, settings.nats_url_file.as_deref())? else {
            return Ok(None);
        };
        let servers = urls.expose_secret().split(',').map(|url| url.trim().parse::<ServerAddr>());
        let Ok(servers) = servers.collect::<Result<Vec<_>, _>>() else {
            bail!("KEYSTEAD_NATS_URL cannot be used; write it like nats://host:4222")
        };
        let mut options = ConnectOptions::new().name("keystead").retry_on_initial_connect().event_callback(log_event);
        options = options.ping_interval(PING_INTERVAL);
        let decode = |text| percent_decode_str(text).decode_utf8_lossy().into_owned();
        options = match servers.first().map(|first| (first.username(), first.password())) {
            Some((Some(user), Some(password))) => options.user_and_password(decode(user), decode(password)),
            Some((Some(token), None)) => options.token(decode(token)),
            _ => options,
        };
        if let Some(path) = &settings.nats_credentials_file {
            options = options.credentials_file(path).await.context("KEYSTEAD_NATS_CREDENTIALS_FILE cannot be used")?;
        }
        if let Some(path) = &settings.nats_ca_bundle {
            std::fs::read(path).context("KEYSTEAD_NATS_CA_BUNDLE cannot be read")?;
            options = options.add_root_certificates(path.clone()).require_tls(true);
        }
        let servers = servers.into_iter().map(without_credentials).collect::<Result<Vec<_>, _>>()?;
        let client = options.connect(servers).await.context("KEYSTEAD_NATS_URL cannot be used")?;
        let mut jetstream = jetstream::new(client.clone());
        jetstream.set_timeout(REQUEST_TIMEOUT);
        Ok(Some(Self { client, jetstream }))
    }

    /// Fails while there is no connection, so that nothing piles up to be sent late.
    pub fn jetstream(&self) -> anyhow::Result<&jetstream::Context> {
        ensure!(self.client.connection_state() == State::Connected, "NATS is out of reach");
        Ok(&self.jetstream)
    }

    /// The stream that takes this subject, if one does.
    pub async fn stream_of(&self, subject: &str) -> anyhow::Result<Option<jetstream::stream::Stream>> {
        match self.jetstream()?.stream_by_subject(subject).await {
            Ok(name) => Ok(Some(self.jetstream.get_stream(name).await?)),
            Err(error) if error.kind() == GetStreamByNameErrorKind::NotFound => Ok(None),
            Err(error) => Err(error).context("asking JetStream for its streams; is it turned on?"),
        }
    }
}

/// The library logs its servers' addresses.
fn without_credentials(server: ServerAddr) -> std::io::Result<ServerAddr> {
    let mut url = server.into_inner();
    let _ = (url.set_password(None), url.set_username(""));
    ServerAddr::from_url(url)
}

async fn log_event(event: Event) {
    match event {
        Event::Connected => tracing::info!("connected to NATS"),
        event => tracing::warn!(%event, "NATS"),
    }
}
