//! Replacing a secret, with a time in which both work.

use chrono::TimeDelta;
use keystead_core::clock::Timestamp;
use serde::Deserialize;
use utoipa::ToSchema;

use super::MachineError;

const USUAL_OVERLAP: TimeDelta = TimeDelta::hours(24);
const LONGEST_OVERLAP: TimeDelta = TimeDelta::days(30);

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Rotation {
    /// How long the earlier secret still works; a day by default.
    #[schema(maximum = 2_592_000)]
    pub overlap_seconds: Option<u32>,
}

impl Rotation {
    pub fn overlap_ends_at(&self, now: Timestamp) -> Result<Timestamp, MachineError> {
        let overlap = self.overlap_seconds.map_or(USUAL_OVERLAP, |seconds| TimeDelta::seconds(seconds.into()));
        let too_long = || MachineError::invalid_field("overlapSeconds", "give at most 2592000, which is 30 days");
        (overlap <= LONGEST_OVERLAP).then(|| now + overlap).ok_or_else(too_long)
    }
}
