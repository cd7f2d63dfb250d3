//! `keystead serve`.

use std::process::ExitCode;

use keystead_core::clock::Clock;
use keystead_core::issuer::Issuer;
use keystead_server::App;

use crate::logs::{self, Logs};
use crate::process;
use crate::settings::{self, Database, MasterKey};

#[derive(clap::Args)]
pub struct Serve {
    /// The public URL, and the `iss` of every token; https unless on loopback
    #[arg(long, env = "KEYSTEAD_ISSUER", value_name = "URL")]
    issuer: Issuer,

    /// Address of the public listener [default: port 8082]
    #[arg(long, env = "KEYSTEAD_LISTEN", value_name = "ADDR")]
    listen: Option<String>,

    /// Address for /metrics, /healthz and /readyz [default: port 9082]
    #[arg(long, env = "KEYSTEAD_OPS_LISTEN", value_name = "ADDR")]
    ops_listen: Option<String>,

    #[command(flatten)]
    database: Database,
    #[command(flatten)]
    master_key: MasterKey,
    #[command(flatten)]
    provider: keystead_server::Settings,
    #[command(flatten)]
    logs: Logs,
}

impl Serve {
    pub async fn run(self) -> anyhow::Result<ExitCode> {
        self.logs.start()?;
        let sealer = self.master_key.sealer()?;
        let store = self.database.open().await?;
        settings::open_vault(&store, sealer.clone()).await?;
        let app = App::start(self.issuer.clone(), self.provider, store, sealer, Clock::default()).await?;
        keystead_server::register_metric(&app, logs::dropped_lines()?)?;

        process::allow_many_open_files();
        let stop = process::stop_signal()?;
        let listener = process::listen("KEYSTEAD_LISTEN", self.listen.as_deref(), 8082).await?;
        let ops_listener = process::listen("KEYSTEAD_OPS_LISTEN", self.ops_listen.as_deref(), 9082).await?;
        tracing::info!(issuer = %self.issuer, listen = %listener.local_addr()?, "serving");
        keystead_server::serve(app, axum::Router::new(), listener, ops_listener, stop).await?;
        Ok(ExitCode::SUCCESS)
    }
}
