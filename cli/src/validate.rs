//! `keystead validate`.

use std::process::ExitCode;

use crate::manifests::report::count;
use crate::manifests::{Namespaces, Paths, require_valid, show};

/// No rule depends on the issuer.
const ANY_ISSUER: &str = "https://issuer.invalid";

#[derive(clap::Args)]
pub struct Validate {
    #[command(flatten)]
    paths: Paths,
    #[command(flatten)]
    namespaces: Namespaces,
}

impl Validate {
    pub fn run(self) -> anyhow::Result<ExitCode> {
        let settings = self.namespaces.settings(ANY_ISSUER.parse()?)?;
        let mut manifests = self.paths.read(&settings);
        manifests.check_references(&settings);
        require_valid(&manifests)?;

        let (valid, others) = (manifests.resources().len(), manifests.other_objects());
        let skipped = if others == 0 { String::new() } else { format!(", beside {}", count(others, "other object")) };
        show(format_args!("{} {} valid{skipped}.\n", count(valid, "resource"), if valid == 1 { "is" } else { "are" }));
        Ok(ExitCode::SUCCESS)
    }
}
