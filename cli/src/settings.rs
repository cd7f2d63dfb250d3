//! Settings that several commands share. Each is a flag and an environment variable; a secret also has a file form.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Context, bail};
use keystead_core::vault::{Sealer, Vault};
pub use keystead_server::secret;
use keystead_store::Store;
use secrecy::{ExposeSecret, SecretString};

const UNREACHABLE: &str = "the database in KEYSTEAD_DATABASE_URL cannot be reached";

#[derive(clap::Args)]
#[command(next_help_heading = "Database")]
pub struct Database {
    /// PostgreSQL 15 or later, as postgres://user:password@host/database
    #[arg(long, env = "KEYSTEAD_DATABASE_URL", hide_env_values = true, value_name = "URL")]
    database_url: Option<SecretString>,

    /// File that holds the database URL
    #[arg(long, env = "KEYSTEAD_DATABASE_URL_FILE", value_name = "PATH")]
    database_url_file: Option<PathBuf>,

    /// Only check that the schema is current, for a role that may not change it
    #[arg(long, env = "KEYSTEAD_NO_MIGRATE")]
    no_migrate: bool,
}

impl Database {
    pub fn url(&self) -> anyhow::Result<Option<SecretString>> {
        secret("KEYSTEAD_DATABASE_URL", &self.database_url, self.database_url_file.as_deref())
    }

    /// Connects, with the schema current.
    pub async fn open(&self) -> anyhow::Result<Store> {
        self.open_at(self.required_url()?.expose_secret()).await
    }

    /// Connects, and leaves the schema as it is.
    pub async fn connect(&self) -> anyhow::Result<Store> {
        Store::connect(self.required_url()?.expose_secret()).await.context(UNREACHABLE)
    }

    fn required_url(&self) -> anyhow::Result<SecretString> {
        self.url()?.context("KEYSTEAD_DATABASE_URL is not set; give it as postgres://user:password@host/database")
    }

    pub async fn open_at(&self, url: &str) -> anyhow::Result<Store> {
        let store = Store::connect(url).await.context(UNREACHABLE)?;
        if self.no_migrate {
            store.require_migrated().await?;
        } else {
            store.migrate().await?;
        }
        Ok(store)
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Master key")]
pub struct MasterKey {
    /// At least 32 random characters; seals every private key and stored secret
    #[arg(long, env = "KEYSTEAD_MASTER_KEY", hide_env_values = true, value_name = "KEY")]
    master_key: Option<SecretString>,

    /// File that holds the master key
    #[arg(long, env = "KEYSTEAD_MASTER_KEY_FILE", value_name = "PATH")]
    master_key_file: Option<PathBuf>,

    /// The master key that is being replaced
    #[arg(long, env = "KEYSTEAD_MASTER_KEY_PREVIOUS", hide_env_values = true, value_name = "KEY")]
    master_key_previous: Option<SecretString>,

    /// File that holds the previous master key
    #[arg(long, env = "KEYSTEAD_MASTER_KEY_PREVIOUS_FILE", value_name = "PATH")]
    master_key_previous_file: Option<PathBuf>,
}

impl MasterKey {
    pub fn sealer(&self) -> anyhow::Result<Arc<Sealer>> {
        self.sealer_or(|| bail!("KEYSTEAD_MASTER_KEY is not set; make one with `openssl rand -base64 32`, and keep it"))
    }

    /// `fallback` supplies the key when none is set.
    pub fn sealer_or(&self, fallback: impl FnOnce() -> anyhow::Result<SecretString>) -> anyhow::Result<Arc<Sealer>> {
        let current = secret("KEYSTEAD_MASTER_KEY", &self.master_key, self.master_key_file.as_deref())?;
        let current = current.map_or_else(fallback, Ok)?;
        let previous_file = self.master_key_previous_file.as_deref();
        let previous = secret("KEYSTEAD_MASTER_KEY_PREVIOUS", &self.master_key_previous, previous_file)?;
        Sealer::new(current.expose_secret(), None).context("KEYSTEAD_MASTER_KEY cannot be used")?;
        let sealer = Sealer::new(current.expose_secret(), previous.as_ref().map(ExposeSecret::expose_secret));
        Ok(Arc::new(sealer.context("KEYSTEAD_MASTER_KEY_PREVIOUS cannot be used")?))
    }
}

/// Proves the master key against the database, then moves to it what the previous one sealed.
pub async fn open_vault(store: &Store, sealer: Arc<Sealer>) -> anyhow::Result<Vault> {
    let vault = keystead_store::vault::open(&mut *store.conn().await?, sealer).await?;
    let moved = keystead_store::vault::reseal(store, vault.sealer()).await?;
    if moved > 0 {
        tracing::info!(values = moved, "re-sealed under the new master key");
    }
    Ok(vault)
}
