//! What making an API key, a service account and a device have in common.

use chrono::TimeDelta;
use keystead_core::api_keys::Allowance;
use keystead_core::clock::Timestamp;
use keystead_core::scopes;
use serde::Deserialize;
use utoipa::ToSchema;

use crate::api::ApiError;

const USUAL_OVERLAP: TimeDelta = TimeDelta::hours(24);
const LONGEST_OVERLAP: TimeDelta = TimeDelta::days(30);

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

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Rotation {
    /// How long the earlier secret still works; a day by default.
    #[schema(maximum = 2_592_000)]
    pub overlap_seconds: Option<u32>,
}

impl Rotation {
    pub fn overlap_ends_at(&self, now: Timestamp) -> Result<Timestamp, ApiError> {
        let overlap = self.overlap_seconds.map_or(USUAL_OVERLAP, |seconds| TimeDelta::seconds(seconds.into()));
        let too_long = || ApiError::invalid_field("overlapSeconds", "give at most 2592000, which is 30 days");
        (overlap <= LONGEST_OVERLAP).then(|| now + overlap).ok_or_else(too_long)
    }
}

pub fn beyond_allowance(what: &str, name: &str) -> ApiError {
    let setting = format!("KEYSTEAD_MACHINE_{}S", what.to_uppercase());
    let message =
        format!("you cannot give this credential the {what} {name}; the platform lists what you can in {setting}");
    ApiError::forbidden("NOT_GRANTABLE", message)
}
