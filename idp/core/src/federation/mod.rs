//! Signing in through an upstream provider: what to believe of it, and whose account that opens.

pub mod breaker;
pub mod groups;
pub mod joining;
pub mod linking;
pub mod oidc;
pub mod saml;

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use crate::clock::Timestamp;
use crate::sessions::methods;
use crate::users::{Email, User, UserStatus};

/// How far a provider's clock may be from ours.
pub const CLOCK_SKEW: TimeDelta = TimeDelta::minutes(2);
/// OpenID Connect Core §2 allows 255 characters, and SAML Core §8.3.7 one more.
pub const LONGEST_SUBJECT: usize = 256;

const LONGEST_NAME: usize = 100;
/// Reserved by RFC 2606, so nobody can own it or receive its mail.
const NO_ADDRESS_DOMAIN: &str = "sso.invalid";

/// What a provider has vouched for.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Identity {
    pub issuer: String,
    pub subject: String,
    pub email: Option<String>,
    pub email_verified: bool,
    pub name: Option<String>,
    /// Unset when the provider left them out for being too many: unknown, which is not none.
    pub groups: Option<Vec<String>>,
    pub multi_factor: bool,
    /// The provider names a message or a call to a phone among the factors, and nothing stronger.
    pub by_phone: bool,
    /// When the user last proved themselves to the provider, if it says.
    pub authenticated_at: Option<Timestamp>,
}

impl Identity {
    pub fn address(&self) -> Option<Email> {
        self.email.as_deref()?.parse().ok()
    }

    /// The `amr` of a session that this starts.
    pub fn methods(&self) -> Vec<String> {
        let held = [
            (methods::FEDERATED, true),
            (methods::SMS, self.multi_factor && self.by_phone),
            (methods::MULTI_FACTOR, self.multi_factor),
        ];
        held.into_iter().filter(|(_, holds)| *holds).map(|(method, _)| method.to_owned()).collect()
    }

    /// A provider may ignore the wish for a new sign-in, and the browser may drop it (OpenID Connect Core §3.1.3.7).
    pub fn check_signed_in_since(&self, asked_at: Timestamp) -> Result<(), Rejection> {
        let is_new = self.authenticated_at.is_some_and(|at| at >= asked_at - CLOCK_SKEW);
        Rejection::unless(
            is_new,
            "a new sign-in was asked for, and the provider's auth_time or AuthnInstant shows none",
        )
    }
}

/// A provider's answer that cannot be believed. The text is for administrators, and holds no secret.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Rejection(pub String);

impl Rejection {
    pub fn new(cause: impl ToString) -> Self {
        Self(cause.to_string())
    }

    pub fn unless(holds: bool, cause: &str) -> Result<(), Self> {
        if holds { Ok(()) } else { Err(Self::new(cause)) }
    }
}

/// An active account for someone whom a provider or directory names. Without an address to claim, it gets a stand-in.
pub fn new_account(claimed: Option<&Email>, name: &str, now: Timestamp) -> User {
    let mut user = User { status: UserStatus::Active, ..User::unaddressed(&account_name(name), now) };
    user.email = claimed.map_or_else(|| format!("{}@{NO_ADDRESS_DOMAIN}", user.id), Email::to_string);
    user.email_verified_at = claimed.map(|_| now);
    user
}

pub fn account_name(given: &str) -> String {
    given.trim().chars().filter(|c| !c.is_control()).take(LONGEST_NAME).collect()
}

/// Whether the account was made without an address. Anyone can register another address in the stand-ins' domain.
pub fn has_stand_in(user: &User) -> bool {
    user.email.split_once('@') == Some((user.id.as_str(), NO_ADDRESS_DOMAIN))
}

pub fn is_stand_in(address: &str) -> bool {
    address.split_once('@').is_some_and(|(_, domain)| domain == NO_ADDRESS_DOMAIN)
}
