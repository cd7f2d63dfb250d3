//! `keystead cluster`: the steps that the chart's Jobs run, in an image that has no shell.

use std::process::ExitCode;

use keystead_operator::cluster::Cluster;

#[derive(clap::Subcommand)]
pub enum ClusterCommand {
    /// Make a Secret with random values, unless one of that name exists
    GenerateSecret {
        /// The Secret's name
        name: String,

        /// A key to fill; may be repeated
        #[arg(long = "key", value_name = "KEY", required = true)]
        keys: Vec<String>,

        /// The platform namespace
        #[arg(long, env = "KEYSTEAD_NAMESPACE", value_name = "NAME", default_value = "keystead")]
        namespace: String,
    },
    /// Install or upgrade the CustomResourceDefinitions
    ApplyCrds,
    /// Take the finalizer off every resource, once the operator is gone
    RemoveFinalizers {
        /// Namespaces to do it in [default: all]
        #[arg(value_name = "NAMESPACE")]
        namespaces: Vec<String>,
    },
}

impl ClusterCommand {
    pub async fn run(self) -> anyhow::Result<ExitCode> {
        let cluster = Cluster::connect().await?;
        match self {
            Self::GenerateSecret { name, keys, namespace } => {
                let made = cluster.generate_secret(&namespace, &name, &keys).await?;
                println!("Secret {namespace}/{name} {}.", if made { "was made" } else { "exists, and stays as it is" });
            }
            Self::ApplyCrds => {
                cluster.apply_definitions().await?;
                println!("The definitions are up to date.");
            }
            Self::RemoveFinalizers { namespaces } => {
                let mut removed = if namespaces.is_empty() { cluster.remove_finalizers(None).await? } else { 0 };
                for namespace in &namespaces {
                    removed += cluster.remove_finalizers(Some(namespace)).await?;
                }
                println!("Finalizers removed: {removed}.");
            }
        }
        Ok(ExitCode::SUCCESS)
    }
}
