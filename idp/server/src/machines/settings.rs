//! What users may put on their keys and service accounts.

use keystead_core::api_keys::Allowance;
use keystead_core::scopes;

#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Machine credentials")]
#[group(id = "machine-credentials")]
pub struct Settings {
    /// Scopes of your own APIs that users may put on their keys, and workspaces' admins on service accounts
    #[arg(long, env = "KEYSTEAD_MACHINE_SCOPES", value_delimiter = ',', value_parser = machine_scope, value_name = "SCOPE")]
    pub machine_scopes: Vec<String>,

    /// Audiences that they may put on them
    #[arg(long, env = "KEYSTEAD_MACHINE_AUDIENCES", value_delimiter = ',', value_name = "AUDIENCE")]
    pub machine_audiences: Vec<String>,
}

impl Settings {
    pub(crate) fn allowance(&self) -> Allowance<'_> {
        Allowance { scopes: &self.machine_scopes, audiences: &self.machine_audiences }
    }
}

fn machine_scope(text: &str) -> Result<String, &'static str> {
    match text.trim() {
        scope if scope.contains(char::is_whitespace) => Err("separate the scopes with commas"),
        scope if scopes::is_platform(scope) && scope != scopes::SCIM => {
            Err("of Keystead's own scopes, only keystead:scim stays within one workspace and may be listed")
        }
        scope => Ok(scope.into()),
    }
}
