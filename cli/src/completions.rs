//! `keystead completions`.

use std::process::ExitCode;

use clap_complete::Shell;

pub fn run(shell: Shell, mut cli: clap::Command) -> anyhow::Result<ExitCode> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut cli, "keystead", &mut script);
    crate::manifests::show(String::from_utf8(script)?);
    Ok(ExitCode::SUCCESS)
}
