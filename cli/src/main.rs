//! The `keystead` command.

mod apply;
mod break_glass;
mod cluster;
mod completions;
mod crds;
mod dev;
mod doctor;
mod logs;
mod manifests;
mod migrate;
mod operator;
mod plan;
mod process;
mod reference;
mod serve;
mod settings;
mod traces;
mod user;
mod validate;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

/// A Kubernetes-native identity platform
#[derive(Parser)]
#[command(name = "keystead", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Run everything on this machine, over a folder of manifests
    Dev(Box<dev::Dev>),
    /// Run the OpenID Connect provider
    Serve(Box<serve::Serve>),
    /// Reconcile the resources of a cluster
    Operator(Box<operator::Operator>),
    /// Bring the database's schema up to date
    Migrate(migrate::Migrate),
    /// Print the CustomResourceDefinitions
    Crds,
    /// Check manifests without a cluster or a database
    Validate(validate::Validate),
    /// Show what `apply` would change; ends with 2 if that is anything
    Plan(Box<plan::Plan>),
    /// Make a database match manifests, without a cluster
    Apply(Box<apply::Apply>),
    /// Prepare a cluster for Keystead, or tidy it afterwards
    #[command(subcommand)]
    Cluster(cluster::ClusterCommand),
    /// Print every setting, as Markdown
    Settings,
    /// Manage users
    #[command(subcommand)]
    User(user::UserCommand),
    /// Print a single-use link that signs a platform admin in, for an emergency
    BreakGlass(break_glass::BreakGlass),
    /// Check an installation, and say how to mend each fault
    Doctor(Box<doctor::Doctor>),
    /// Print a script with which a shell completes these commands
    Completions {
        /// The shell that is to read the script
        shell: clap_complete::Shell,
    },
}

#[tokio::main]
async fn main() -> ExitCode {
    // Several libraries bring a TLS back end, so rustls cannot choose by itself.
    let _ = rustls::crypto::aws_lc_rs::default_provider().install_default();
    let command = match Cli::try_parse() {
        Ok(cli) => cli.command,
        Err(error) => return plan::usage_error(&error),
    };
    let outcome = match command {
        Command::Dev(dev) => dev.run().await,
        Command::Serve(serve) => serve.run().await,
        Command::Operator(operator) => operator.run().await,
        Command::Migrate(migrate) => migrate.run().await,
        Command::Crds => crds::run(),
        Command::Validate(validate) => validate.run(),
        Command::Plan(plan) => plan.run().await,
        Command::Apply(apply) => apply.run().await,
        Command::Cluster(cluster) => cluster.run().await,
        Command::Settings => reference::run(&Cli::command()),
        Command::User(user) => user.run().await,
        Command::BreakGlass(break_glass) => break_glass.run().await,
        Command::Doctor(doctor) => doctor.run().await,
        Command::Completions { shell } => completions::run(shell, Cli::command()),
    };
    traces::flush().await;
    logs::finish(&outcome.as_ref().err().map(|error| format!("error: {error:#}\n")).unwrap_or_default());
    outcome.unwrap_or(ExitCode::FAILURE)
}
