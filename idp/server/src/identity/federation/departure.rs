//! What a provider is asked for when a browser leaves for it.

use chrono::TimeDelta;

pub const LIFETIME: TimeDelta = TimeDelta::minutes(15);

/// What a provider is asked for.
pub struct Departure<'a> {
    pub state: &'a str,
    pub login_hint: Option<&'a str>,
    /// The application wants fresh proof, or someone is signed in already and needs that or another account.
    pub reauthenticates: bool,
}
