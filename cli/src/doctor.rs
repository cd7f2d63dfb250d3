//! `keystead doctor`.

use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use keystead_core::clock::Clock;
use keystead_core::issuer::Issuer;
use keystead_core::vault::Sealer;
use keystead_server::doctor::{self, Finding};
use keystead_store::Store;

use crate::dev::Instance;
use crate::manifests::show;
use crate::settings::{Database, MasterKey};

const OLDEST_POSTGRES: u32 = 15;

#[derive(clap::Args)]
pub struct Doctor {
    /// The public URL, and the `iss` of every token; https unless on loopback
    #[arg(long, env = "KEYSTEAD_ISSUER", value_name = "URL")]
    issuer: Option<String>,

    /// Check the `keystead dev` that runs in this folder
    #[arg(long, value_name = "DIR")]
    data_dir: Option<PathBuf>,

    #[command(flatten)]
    database: Database,
    #[command(flatten)]
    master_key: MasterKey,
    #[command(flatten)]
    provider: keystead_server::Settings,
}

#[derive(Default)]
struct Report {
    faults: usize,
}

impl Report {
    /// Returns whether what depends on this check can be checked.
    fn add(&mut self, name: &str, outcome: Option<Result<Finding>>) -> bool {
        let (mark, text) = match outcome {
            Some(Ok(Finding::Good(text))) => ("ok", text),
            Some(Ok(Finding::Doubtful(text))) => ("warning", text),
            Some(Err(error)) => ("FAULT", format!("{error:#}")),
            None => ("skipped", "mend the faults above first".into()),
        };
        self.faults += usize::from(mark == "FAULT");
        show(format_args!("{mark:<8} {name:<11} {text}\n"));
        matches!(mark, "ok" | "warning")
    }

    /// For a check that yields something which later ones need.
    fn keep<T>(&mut self, name: &str, outcome: Option<Result<(T, Finding)>>) -> Option<T> {
        let mut kept = None;
        let set_aside = |(value, finding)| {
            kept = Some(value);
            finding
        };
        self.add(name, outcome.map(|outcome| outcome.map(set_aside)));
        kept
    }
}

impl Doctor {
    pub async fn run(mut self) -> Result<ExitCode> {
        let instance = self.data_dir.as_deref().map(Instance::running_in).transpose()?;
        self.provider.mail.folder = self.data_dir.as_ref().map(|folder| folder.join("mail"));
        let (mut report, settings) = (Report::default(), &self.provider);

        report.add("settings", Some(doctor::settings(settings)));
        let store = report.keep("database", Some(self.connect(instance.as_ref()).await));
        let current =
            async |store: &Store| anyhow::Ok(store.require_migrated().await.map(|()| good("all are applied"))?);
        let is_migrated = report.add("migrations", with(store.as_ref(), current).await);
        let store = store.as_ref().filter(|_| is_migrated);
        let sealer = report.keep("master key", with(store, async |store| self.prove_master_key(store).await).await);
        let reach = async { doctor::issuer(settings, &self.issuer(instance.as_ref())?).await };
        report.add("issuer", Some(reach.await));
        let issuer = self.issuer(instance.as_ref()).ok();
        let proxies = async |(store, issuer): (&Store, &Issuer)| {
            doctor::proxies(store, settings, issuer, Clock::default().now()).await
        };
        report.add("proxies", with(store.zip(issuer.as_ref()), proxies).await);
        let keys = async |(store, sealer): (&Store, &Sealer)| doctor::keys(store, sealer, Clock::default().now()).await;
        report.add("keys", with(store.zip(sealer.as_deref()), keys).await);
        report.add("admins", with(store, doctor::admins).await);
        report.add("mail", Some(doctor::mail(settings).await));
        report.add("mail queue", with(store, doctor::mail_queue).await);
        report.add("NATS", Some(doctor::nats(settings).await));
        Ok(if report.faults == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
    }

    async fn connect(&self, instance: Option<&Instance>) -> Result<(Store, Finding)> {
        let store = match instance {
            Some(instance) => Store::connect(&instance.database_url).await?,
            None => self.database.connect().await.context("check the URL, and that PostgreSQL runs")?,
        };
        let mut conn = store.conn().await?;
        let version = conn.server_version_num().unwrap_or_default() / 10_000;
        ensure!(version >= OLDEST_POSTGRES, "this is PostgreSQL {version}; upgrade to {OLDEST_POSTGRES} or later");
        let finding = match keystead_store::admin::bypasses_row_security(&mut conn).await? {
            true => {
                Finding::Doubtful("the role bypasses row-level security; use one without SUPERUSER or BYPASSRLS".into())
            }
            false => good(&format!("PostgreSQL {version}")),
        };
        Ok((store, finding))
    }

    async fn prove_master_key(&self, store: &Store) -> Result<(Arc<Sealer>, Finding)> {
        let sealer = match &self.data_dir {
            Some(folder) => {
                self.master_key.sealer_or(|| Ok(std::fs::read_to_string(folder.join("master-key"))?.trim_end().into()))
            }
            None => self.master_key.sealer(),
        }?;
        // Never committed, so that a new database is not bound to this key.
        keystead_store::vault::open(&mut *store.begin().await?, sealer.clone()).await?;
        Ok((sealer, good("it opens the database")))
    }

    fn issuer(&self, instance: Option<&Instance>) -> Result<Issuer> {
        let issuer = instance.map(|instance| &instance.issuer).or(self.issuer.as_ref());
        let issuer = issuer.context("KEYSTEAD_ISSUER is not set; give the public URL, like https://id.example.com")?;
        issuer.parse::<Issuer>().context("KEYSTEAD_ISSUER cannot be used")
    }
}

fn good(text: &str) -> Finding {
    Finding::Good(text.into())
}

/// Runs a check, if what it needs is there.
async fn with<T, R>(needed: Option<T>, check: impl AsyncFnOnce(T) -> Result<R>) -> Option<Result<R>> {
    Some(check(needed?).await)
}
