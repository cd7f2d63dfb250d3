//! A key's life is four timestamps, so that every replica switches at the same moment with nobody telling it to.

use serde::{Deserialize, Serialize};

use crate::clock::Timestamp;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct KeyTimes {
    pub published_at: Timestamp,
    /// Unset for a standby whose turn is not fixed yet.
    pub signs_from: Option<Timestamp>,
    /// Set together with the successor's `signs_from`. Until then the key signs, however overdue.
    pub signs_until: Option<Timestamp>,
    /// When it leaves the JWKS.
    pub expires_at: Option<Timestamp>,
}

/// In the order of the JWKS.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, strum::Display)]
pub enum Phase {
    Signing,
    Standby,
    Retiring,
    Expired,
}

impl KeyTimes {
    pub fn phase(&self, now: Timestamp) -> Phase {
        let reached = |time: Option<Timestamp>| time.is_some_and(|time| time <= now);
        if reached(self.expires_at) {
            Phase::Expired
        } else if reached(self.signs_until) {
            Phase::Retiring
        } else if reached(self.signs_from) {
            Phase::Signing
        } else {
            Phase::Standby
        }
    }

    pub fn next_change(&self, now: Timestamp) -> Option<Timestamp> {
        [self.signs_from, self.signs_until, self.expires_at].into_iter().flatten().filter(|time| *time > now).min()
    }
}
