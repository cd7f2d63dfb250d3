//! What the commands that read manifests share.

pub mod report;

use std::fmt::Display;
use std::io::Write;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use keystead_core::issuer::Issuer;
use keystead_operator::manifests::{Manifests, read_files};
use keystead_operator::{NamespacePolicy, Prune, Settings};

use crate::settings::{Database, MasterKey};

#[derive(clap::Args)]
pub struct Paths {
    /// YAML or JSON files, folders of them, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Namespaces")]
pub struct Namespaces {
    /// The platform namespace, which is also that of a manifest that names none
    #[arg(long, env = "KEYSTEAD_NAMESPACE", default_value = "keystead", value_name = "NAME")]
    namespace: String,

    /// File of rules on what other namespaces may ask for [default: they may ask for anything]
    #[arg(long, env = "KEYSTEAD_NAMESPACE_POLICY", value_name = "PATH")]
    namespace_policy: Option<PathBuf>,
}

/// The settings that `plan` and `apply` have in common.
#[derive(clap::Args)]
pub struct Change {
    #[command(flatten)]
    paths: Paths,

    /// Delete every declared resource that the files lack
    #[arg(long)]
    prune: bool,

    /// The provider's public URL, which goes into the clients' Secrets
    #[arg(long, env = "KEYSTEAD_ISSUER", value_name = "URL")]
    issuer: Issuer,

    #[command(flatten)]
    namespaces: Namespaces,
    #[command(flatten)]
    pub database: Database,
    #[command(flatten)]
    pub master_key: MasterKey,
}

impl Paths {
    pub fn read(&self, settings: &Settings) -> Manifests {
        Manifests::read(&read_files(&self.paths), settings)
    }
}

impl Namespaces {
    pub fn settings(&self, issuer: Issuer) -> Result<Settings> {
        let policy = self.namespace_policy.as_deref().map(NamespacePolicy::load).transpose()?;
        let policy = policy.unwrap_or_else(NamespacePolicy::unrestricted);
        Ok(Settings { issuer, platform_namespace: self.namespace.clone(), policy })
    }
}

impl Change {
    /// Fails unless every file is right, so that a broken one can never lead to a deletion.
    pub fn read(&self) -> Result<(Manifests, Settings, Prune)> {
        let settings = self.namespaces.settings(self.issuer.clone())?;
        let manifests = self.paths.read(&settings);
        require_valid(&manifests)?;
        let all_would_go = self.prune && manifests.resources().len() == 0;
        ensure!(
            !all_would_go,
            "the files hold none of Keystead's resources, so --prune would delete all; check the paths"
        );
        Ok((manifests, settings, if self.prune { Prune::Missing } else { Prune::Nothing }))
    }
}

/// Prints the findings, and fails if one is an error or if there was nothing to read.
pub fn require_valid(manifests: &Manifests) -> Result<()> {
    let findings: String = manifests.findings().iter().map(|finding| format!("{finding}\n")).collect();
    let _ = std::io::stderr().write_all(findings.as_bytes());
    ensure!(manifests.errors() == 0, "the manifests have {}", report::count(manifests.errors(), "error"));
    let objects = manifests.resources().len() + manifests.other_objects();
    ensure!(objects > 0, "no manifests were found; give files with apiVersion and kind, or a folder of .yaml files");
    Ok(())
}

/// Unlike `print!`, does not panic when the reader has gone, as `head` does.
pub fn show(text: impl Display) {
    let mut output = std::io::stdout().lock();
    let _ = write!(output, "{text}").and_then(|()| output.flush());
}
