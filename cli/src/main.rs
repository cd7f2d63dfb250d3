//! The `keystead` command.

mod migrate;
mod operator;
mod process;
mod serve;
mod settings;
mod user;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// A Kubernetes-native identity platform
#[derive(Parser)]
#[command(name = "keystead", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Run the OpenID Connect provider
    Serve(Box<serve::Serve>),
    /// Reconcile the resources of a cluster
    Operator(Box<operator::Operator>),
    /// Bring the database's schema up to date
    Migrate(migrate::Migrate),
    /// Manage users
    #[command(subcommand)]
    User(user::UserCommand),
}

#[tokio::main]
async fn main() -> ExitCode {
    // Several libraries bring a TLS back end, so rustls cannot choose by itself.
    let _ = rustls::crypto::aws_lc_rs::default_provider().install_default();
    let outcome = match Cli::parse().command {
        Command::Serve(serve) => serve.run().await,
        Command::Operator(operator) => operator.run().await,
        Command::Migrate(migrate) => migrate.run().await,
        Command::User(user) => user.run().await,
    };
    outcome.unwrap_or_else(|error| {
        eprintln!("error: {error:#}");
        ExitCode::FAILURE
    })
}
