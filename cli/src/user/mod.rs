//! `keystead user`.

mod create;
mod import;

use std::path::PathBuf;
use std::process::ExitCode;

use keystead_store::Store;

use crate::dev::Instance;
use crate::settings::Database;

#[derive(clap::Subcommand)]
pub enum UserCommand {
    /// Make an active user, and print its id
    Create(create::Create),
    /// Bring in users from another system, with their password hashes
    Import(import::Import),
}

impl UserCommand {
    pub async fn run(self) -> anyhow::Result<ExitCode> {
        match self {
            Self::Create(create) => create.run().await,
            Self::Import(import) => import.run().await,
        }
    }
}

/// The database that holds the users.
#[derive(clap::Args)]
pub struct Target {
    /// Use the database of the `keystead dev` that runs in this folder
    #[arg(long, value_name = "DIR")]
    pub data_dir: Option<PathBuf>,

    #[command(flatten)]
    database: Database,
}

impl Target {
    pub async fn open(&self) -> anyhow::Result<Store> {
        match &self.data_dir {
            Some(folder) => self.database.open_at(&Instance::running_in(folder)?.database_url).await,
            None => self.database.open().await,
        }
    }
}
