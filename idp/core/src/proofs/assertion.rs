//! JWTs that authenticate a client: its own (RFC 7523), or its Kubernetes ServiceAccount's.

use chrono::TimeDelta;
use serde::Deserialize;

use super::CLOCK_SKEW;
use crate::clock::Timestamp;
use crate::issuer::{Issuer, paths};
use crate::tokens::Audience;

/// Bounds how long an id must be remembered. Authlib's assertions last this long.
pub const LONGEST_LIFE: TimeDelta = TimeDelta::hours(1);

#[derive(Debug, Deserialize)]
pub struct Assertion {
    pub iss: String,
    pub sub: String,
    aud: Audience,
    exp: f64,
    nbf: Option<f64>,
    jti: Option<String>,
}

impl Assertion {
    /// Only to find out which keys to verify it with.
    pub fn read_unverified(token: &str) -> Option<Self> {
        jsonwebtoken::dangerous::insecure_decode_claims(token).ok()
    }

    /// Returns the id that must not be seen again.
    pub fn check_for_client(&self, client_id: &str, issuer: &Issuer, now: Timestamp) -> Result<&str, &'static str> {
        if self.iss != client_id || self.sub != client_id {
            return Err("its iss and sub must both be the client id");
        }
        let endpoints = ["", paths::TOKEN, paths::PAR, paths::DEVICE, paths::INTROSPECT, paths::REVOKE];
        let is_ours =
            |audience: &String| audience.strip_prefix(issuer.as_str()).is_some_and(|p| endpoints.contains(&p));
        // With a second audience, that other party could replay it here.
        if self.aud.is_empty() || !self.aud.0.iter().all(is_ours) {
            return Err("its aud must be the issuer");
        }
        self.check_times(now)?;
        if self.exp > (now + LONGEST_LIFE + CLOCK_SKEW).timestamp() as f64 {
            return Err("it may be valid for an hour at most");
        }
        self.jti.as_deref().ok_or("it needs a jti")
    }

    /// A pod presents the same token until the kubelet renews it, so there is no check for replay.
    pub fn check_for_service_account(
        &self,
        namespace: &str,
        name: &str,
        issuer: &Issuer,
        now: Timestamp,
    ) -> Result<(), &'static str> {
        if self.sub != format!("system:serviceaccount:{namespace}:{name}") {
            return Err("it is for another ServiceAccount than the client's serviceAccountName");
        }
        if self.aud.0 != [issuer.as_str()] {
            return Err("project it with the issuer as its audience");
        }
        self.check_times(now)
    }

    fn check_times(&self, now: Timestamp) -> Result<(), &'static str> {
        if self.exp <= (now - CLOCK_SKEW).timestamp() as f64 {
            return Err("it has expired");
        }
        if self.nbf.is_some_and(|start| start > (now + CLOCK_SKEW).timestamp() as f64) {
            return Err("it is not valid yet");
        }
        Ok(())
    }
}
