//! `keystead crds`.

use std::process::ExitCode;

pub fn run() -> anyhow::Result<ExitCode> {
    crate::manifests::show(keystead_crds::definitions_yaml()?);
    Ok(ExitCode::SUCCESS)
}
