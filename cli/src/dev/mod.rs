//! `keystead dev`: the provider and the reconcilers in one process, over a folder and a private PostgreSQL.

mod address;
mod data_dir;
mod demo;
mod follow;
mod postgres;

use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Result, ensure};
use keystead_core::accounts::RegistrationMode;
use keystead_core::clock::Clock;
use keystead_operator::Reconciler;
use keystead_operator::folder::{FolderSecrets, WatchedFolder};
use keystead_server::App;
use secrecy::ExposeSecret;

use crate::logs::{self, Format, Logs};
use crate::manifests::{Namespaces, show};
use crate::process;
use crate::settings::{Database, MasterKey, open_vault};
use address::{Addresses, Listeners};
use data_dir::DataDir;
pub use data_dir::Instance;
use follow::Follower;
use postgres::PrivatePostgres;

const LONGEST_CLOSE: Duration = Duration::from_secs(3);

#[derive(clap::Args)]
pub struct Dev {
    /// Folder of manifests to follow [default: built-in examples]
    #[arg(long, env = "KEYSTEAD_MANIFESTS", value_name = "DIR")]
    manifests: Option<PathBuf>,

    /// Folder for the database, the master key and the Secrets
    #[arg(long, env = "KEYSTEAD_DATA_DIR", default_value = ".keystead", value_name = "DIR")]
    data_dir: PathBuf,

    #[command(flatten)]
    addresses: Addresses,
    #[command(flatten)]
    namespaces: Namespaces,
    #[command(flatten)]
    database: Database,
    #[command(flatten)]
    master_key: MasterKey,
    #[command(flatten)]
    provider: keystead_server::Settings,
    #[command(flatten)]
    logs: Logs,
}

impl Dev {
    pub async fn run(self) -> Result<ExitCode> {
        self.logs.start_with("warn,keystead_server::base::mail=info", Format::Text)?;
        if let Some(folder) = &self.manifests {
            ensure!(folder.exists(), "--manifests: there is no folder {}", folder.display());
        }
        let data = DataDir::open(&self.data_dir)?;
        let listeners = self.addresses.bind().await?;
        if let Some(url) = self.database.url()? {
            self.serve(&data, listeners, url.expose_secret()).await?;
            return Ok(ExitCode::SUCCESS);
        }

        let mut postgres = PrivatePostgres::start(&data.join("postgres")).await?;
        let url = postgres.url().to_owned();
        let outcome = tokio::select! {
            served = self.serve(&data, listeners, &url) => served,
            failure = postgres.failure() => Err(failure),
        };
        postgres.stop().await;
        outcome.map(|()| ExitCode::SUCCESS)
    }

    async fn serve(mut self, data: &DataDir, listeners: Listeners, database_url: &str) -> Result<()> {
        let (issuer, clock) = (&listeners.issuer, Clock::default());
        let settings = self.namespaces.settings(issuer.clone())?;
        let sealer = self.master_key.sealer_or(|| data.kept_secret("master-key"))?;
        let store = self.database.open_at(database_url).await?;
        let vault = Arc::new(open_vault(&store, sealer.clone()).await?);
        data.announce(&Instance { database_url: database_url.into(), issuer: issuer.to_string() })?;

        let secrets = Arc::new(FolderSecrets::new(data.join("secrets")));
        let reconciler = Reconciler::new(store.clone(), vault, clock.clone(), settings, secrets.clone())
            .with_kms(keystead_kms::Kms::new(&self.provider.kms)?);
        let mut follower = Follower::new(WatchedFolder::new(reconciler, secrets), self.manifests, clock.clone());
        let state = follower.start().await?;
        let demo = demo::prepare(&store, data, &listeners, follower.resources(), clock.now()).await?;

        if self.provider.outbound_allow.is_empty() {
            // On a laptop, upstream providers and applications run on the same machine.
            self.provider.outbound_allow = vec!["127.0.0.0/8".parse()?, "::1/128".parse()?];
        }
        self.provider.accounts.default_registration_mode = RegistrationMode::Open;
        self.provider.mail.folder = Some(data.join("mail"));
        let app = App::start(issuer.clone(), self.provider, store.clone(), sealer, clock).await?;
        keystead_server::register_metric(&app, logs::dropped_lines()?)?;
        let stop = process::stop_signal()?;
        show(format_args!(
            "\nKeystead is running at {issuer}\n\n  Manifests  {state}\n  Secrets    {}\n  Mail       {}\n  Metrics    http://{}/metrics\n{}\n\
             Press Ctrl-C to stop.\n",
            data.join("secrets").display(),
            data.join("mail").display(),
            listeners.ops.local_addr()?,
            demo.instructions,
        ));
        let served = tokio::select! {
            served = keystead_server::serve(app, demo.routes, listeners.public, listeners.ops, stop) => served,
            never = follower.follow() => match never {},
        };
        // Connections that outlived the database would each log a warning.
        let _ = tokio::time::timeout(LONGEST_CLOSE, store.close()).await;
        Ok(served?)
    }
}
