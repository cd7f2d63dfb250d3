//! `keystead operator`.

use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

use axum::Router;
use axum::http::StatusCode;
use axum::http::header::CONTENT_TYPE;
use axum::routing::get;
use keystead_core::clock::Clock;
use keystead_core::issuer::Issuer;
use keystead_crds::Duration;
use keystead_operator::cluster::{Cluster, Metrics, Options, SweepRules};
use keystead_operator::{NamespacePolicy, Reconciler, Settings};
use keystead_server::connections;
use prometheus::{Registry, TEXT_FORMAT, TextEncoder};
use tokio_util::sync::CancellationToken;

use crate::logs::{self, Logs};
use crate::process;
use crate::settings::{self, Database, MasterKey};

#[derive(clap::Args)]
pub struct Operator {
    /// The provider's public URL, which goes into each client's Secret
    #[arg(long, env = "KEYSTEAD_ISSUER", value_name = "URL")]
    issuer: Issuer,

    /// The platform namespace
    #[arg(long, env = "KEYSTEAD_NAMESPACE", value_name = "NAME", default_value = "keystead")]
    namespace: String,

    /// File of rules for clients outside the platform namespace [default: no rules]
    #[arg(long, env = "KEYSTEAD_NAMESPACE_POLICY", value_name = "PATH")]
    namespace_policy: Option<PathBuf>,

    /// Namespaces to watch besides the platform's, with commas between [default: all]
    #[arg(long, env = "KEYSTEAD_WATCH_NAMESPACES", value_name = "NAMES", value_delimiter = ',')]
    watch_namespaces: Vec<String>,

    /// How long a resource must stay missing before its rows are swept
    #[arg(long, env = "KEYSTEAD_SWEEP_AFTER", value_name = "DURATION", default_value = "5m")]
    sweep_after: Duration,

    /// Sweep nothing while more than this percentage of the resources is missing
    #[arg(long, env = "KEYSTEAD_SWEEP_LIMIT", value_name = "PERCENT", default_value_t = 50)]
    #[arg(value_parser = clap::value_parser!(u8).range(0..=100))]
    sweep_limit: u8,

    /// Address for /metrics, /healthz and /readyz [default: port 9083]
    #[arg(long, env = "KEYSTEAD_OPS_LISTEN", value_name = "ADDR")]
    ops_listen: Option<String>,

    #[command(flatten)]
    database: Database,
    #[command(flatten)]
    master_key: MasterKey,
    #[command(flatten)]
    connections: connections::Settings,
    #[command(flatten)]
    kms: keystead_kms::Settings,
    #[command(flatten)]
    logs: Logs,
}

impl Operator {
    pub async fn run(self) -> anyhow::Result<ExitCode> {
        self.logs.start()?;
        let sealer = self.master_key.sealer()?;
        let policy = self.namespace_policy.as_deref().map(NamespacePolicy::load).transpose()?.unwrap_or_default();
        let cluster = Cluster::connect().await?;
        let store = self.database.open().await?;
        let vault = Arc::new(settings::open_vault(&store, sealer).await?);
        let settings = Settings { issuer: self.issuer, platform_namespace: self.namespace, policy };
        let reconciler = Reconciler::new(store, vault, Clock::default(), settings, Arc::new(cluster.secrets()))
            .with_kms(keystead_kms::Kms::new(&self.kms)?);

        let namespaces = self.watch_namespaces.iter().map(|name| name.trim().to_owned());
        let options = Options {
            namespaces: namespaces.filter(|name| !name.is_empty()).collect(),
            sweep: SweepRules { after: self.sweep_after.to_std(), limit_percent: self.sweep_limit },
        };
        let (signal, stop) = (process::stop_signal()?, CancellationToken::new());
        let stopping = stop.clone().drop_guard();
        tokio::spawn(async move {
            signal.await;
            drop(stopping);
        });

        let registry = Registry::new();
        registry.register(Box::new(logs::dropped_lines()?))?;
        let metrics = Metrics::register(&registry)?;
        process::allow_many_open_files();
        let listener = process::listen("KEYSTEAD_OPS_LISTEN", self.ops_listen.as_deref(), 9083).await?;
        // Probes are answered until the process ends.
        tokio::spawn(connections::serve(listener, ops_routes(registry), self.connections, CancellationToken::new()));
        cluster.operate(reconciler, options, metrics, stop).await?;
        Ok(ExitCode::SUCCESS)
    }
}

/// A replica that waits to lead is ready too, or a rolling update would never replace the leader.
fn ops_routes(registry: Registry) -> Router {
    let metrics = async move || {
        let text = TextEncoder::new().encode_to_string(&registry.gather());
        text.map(|text| ([(CONTENT_TYPE, TEXT_FORMAT)], text)).map_err(|_| StatusCode::INTERNAL_SERVER_ERROR)
    };
    Router::new().route("/healthz", get("ok\n")).route("/readyz", get("ok\n")).route("/metrics", get(metrics))
}
