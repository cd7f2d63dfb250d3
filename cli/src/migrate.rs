//! `keystead migrate`.

use std::process::ExitCode;

use crate::settings::Database;

#[derive(clap::Args)]
pub struct Migrate {
    #[command(flatten)]
    database: Database,
}

impl Migrate {
    pub async fn run(self) -> anyhow::Result<ExitCode> {
        self.database.open().await?;
        println!("The database is up to date.");
        Ok(ExitCode::SUCCESS)
    }
}
