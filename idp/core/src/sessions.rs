//! A session is one sign-in. Every token issued for a user hangs from one, and ends with it.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use crate::clock::Timestamp;

/// `amr` values (RFC 8176, where it has one).
pub mod methods {
    pub const PASSWORD: &str = "pwd";
    /// An upstream provider vouched for the user.
    pub const FEDERATED: &str = "fed";
    /// A link that was mailed to the user.
    pub const EMAIL: &str = "email";
    pub const ONE_TIME_CODE: &str = "otp";
    pub const SMS: &str = "sms";
    pub const RECOVERY_CODE: &str = "recovery";
    /// A passkey that cannot leave its authenticator.
    pub const HARDWARE_KEY: &str = "hwk";
    /// A passkey that may be copied between the user's devices.
    pub const SOFTWARE_KEY: &str = "swk";
    /// A link that `keystead break-glass` made.
    pub const BREAK_GLASS: &str = "break_glass";
    /// More than one factor was checked.
    pub const MULTI_FACTOR: &str = "mfa";
}

pub const ACR_SINGLE_FACTOR: &str = "urn:keystead:acr:1fa";
pub const ACR_MULTI_FACTOR: &str = "urn:keystead:acr:mfa";

const BREAK_GLASS_LIFETIME: TimeDelta = TimeDelta::hours(1);

/// The names are the columns of `sessions`.
#[derive(Clone, Debug, PartialEq, Deserialize)]
pub struct Session {
    pub id: String,
    pub user_id: String,
    pub amr: Vec<String>,
    pub authenticated_at: Timestamp,
    /// Set when a workspace's own provider vouched for the user: the session reaches nothing else.
    pub confined_to: Option<String>,
    /// The providers that it came through. Revoking any of them ends it.
    #[serde(default)]
    pub provider_ids: Vec<String>,
    pub ip: Option<String>,
    pub user_agent: Option<String>,
    pub created_at: Timestamp,
    pub last_seen_at: Timestamp,
    /// As of its last use. Tighter limits take effect at once; looser ones never bring a session back.
    pub expires_at: Timestamp,
    pub ended_at: Option<Timestamp>,
    /// Set while an admin has paused it.
    pub frozen_at: Option<Timestamp>,
}

impl Session {
    pub fn is_live(&self, limits: &SessionLimits, now: Timestamp) -> bool {
        let is_spent = self.is_break_glass() && now >= self.created_at + BREAK_GLASS_LIFETIME;
        let is_stopped = self.ended_at.is_some() || self.frozen_at.is_some() || is_spent;
        !is_stopped && now < self.expires_at.min(limits.expiry(self.created_at, self.last_seen_at))
    }

    pub fn is_break_glass(&self) -> bool {
        self.amr.iter().any(|method| method == methods::BREAK_GLASS)
    }

    pub fn is_multi_factor(&self) -> bool {
        acr(&self.amr) == ACR_MULTI_FACTOR
    }
}

pub fn acr(amr: &[String]) -> &'static str {
    if amr.iter().any(|method| method == methods::MULTI_FACTOR) { ACR_MULTI_FACTOR } else { ACR_SINGLE_FACTOR }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SessionLimits {
    pub idle: TimeDelta,
    pub absolute: TimeDelta,
    /// One more sign-in ends the session that was used longest ago.
    pub concurrent: u32,
}

impl Default for SessionLimits {
    fn default() -> Self {
        Self { idle: TimeDelta::days(14), absolute: TimeDelta::days(90), concurrent: 50 }
    }
}

/// A workspace's own limits, for its members' sessions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub struct SessionOverrides {
    pub idle_seconds: Option<i64>,
    pub absolute_seconds: Option<i64>,
    pub concurrent: Option<u32>,
}

impl SessionLimits {
    pub fn expiry(&self, created_at: Timestamp, last_seen_at: Timestamp) -> Timestamp {
        (last_seen_at + self.idle).min(created_at + self.absolute)
    }

    pub fn strictest(self, other: Self) -> Self {
        Self {
            idle: self.idle.min(other.idle),
            absolute: self.absolute.min(other.absolute),
            concurrent: self.concurrent.min(other.concurrent),
        }
    }

    pub fn overridden_by(&self, overrides: &SessionOverrides) -> Self {
        Self {
            idle: overrides.idle_seconds.map_or(self.idle, TimeDelta::seconds),
            absolute: overrides.absolute_seconds.map_or(self.absolute, TimeDelta::seconds),
            concurrent: overrides.concurrent.unwrap_or(self.concurrent),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, schemars::JsonSchema, strum::IntoStaticStr)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum EndReason {
    Logout,
    LogoutEverywhere,
    /// Someone else signed in with the same browser.
    Replaced,
    TooManySessions,
    Revoked,
    DeviceRevoked,
    PasswordChanged,
    AccountClosed,
    WorkspaceClosed,
    /// A provider that it came through was revoked.
    ProviderRevoked,
    /// Its device was registered through a client that was revoked.
    ClientRevoked,
}
