//! `keystead user`.

mod create;

use std::process::ExitCode;

#[derive(clap::Subcommand)]
pub enum UserCommand {
    /// Make an active user, and print its id
    Create(create::Create),
}

impl UserCommand {
    pub async fn run(self) -> anyhow::Result<ExitCode> {
        match self {
            Self::Create(create) => create.run().await,
        }
    }
}
