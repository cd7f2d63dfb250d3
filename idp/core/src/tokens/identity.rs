//! What clients are told about a user: ID tokens, UserInfo and logout tokens.

use aws_lc_rs::digest;
use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use chrono::TimeDelta;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use super::{AccessClaims, PLAIN_TYPE, verify_own};
use crate::access::Principal;
use crate::authorizations::Terms;
use crate::clients::Client;
use crate::clock::Timestamp;
use crate::issuer::Issuer;
use crate::keys::{Algorithm, KeyRing};
use crate::scopes::{self, Scopes};
use crate::{random, sessions};

const LOGOUT_TOKEN_LIFETIME: TimeDelta = TimeDelta::minutes(2);

/// Each claim about a user, with the scope that releases it (OpenID Connect Core §5.4).
pub const USER_CLAIMS: [(&str, &str); 11] = [
    ("name", scopes::PROFILE),
    ("family_name", scopes::PROFILE),
    ("preferred_username", scopes::PROFILE),
    ("locale", scopes::PROFILE),
    ("updated_at", scopes::PROFILE),
    ("email", scopes::EMAIL),
    ("email_verified", scopes::EMAIL),
    ("groups", scopes::GROUPS),
    ("phone_number", scopes::PHONE),
    ("phone_number_verified", scopes::PHONE),
    ("address", scopes::ADDRESS),
];

pub fn scope_of_claim(claim: &str) -> Option<&'static str> {
    USER_CLAIMS.iter().find(|(name, _)| *name == claim).map(|(_, scope)| *scope)
}

/// The claims that `granted` releases or that were asked for singly, as far as the client still may see them.
pub fn user_claims(principal: &Principal, client: &Client, granted: &Scopes, singly: &[String]) -> Map<String, Value> {
    let user = &principal.user;
    let released = |claim: &str| {
        let scope = scope_of_claim(claim).filter(|scope| client.settings.scopes.contains(scope));
        scope.is_some_and(|scope| granted.contains(scope) || singly.iter().any(|name| name == claim))
    };
    let surnames: Vec<_> = user.first_surname.iter().chain(&user.second_surname).cloned().collect();
    let claims = [
        ("name", json!(Some(&user.name).filter(|name| !name.is_empty()))),
        ("family_name", json!((!surnames.is_empty()).then(|| surnames.join(" ")))),
        // The address is the only user name there is, so it must not slip out under `profile` alone.
        ("preferred_username", json!(released("email").then_some(&user.email))),
        ("locale", json!(user.locale)),
        ("updated_at", json!(user.updated_at.timestamp())),
        ("email", json!(Some(&user.email).filter(|email| !crate::federation::is_stand_in(email)))),
        ("email_verified", json!(user.email_verified_at.is_some())),
        ("groups", json!(groups(principal, client))),
        ("phone_number", json!(user.phone_number)),
        ("phone_number_verified", json!(user.phone_number.as_ref().map(|_| user.phone_verified_at.is_some()))),
        ("address", json!(user.address.as_ref().map(|address| json!({ "formatted": address })))),
    ];
    let claims = claims.into_iter().filter(|(name, value)| released(name) && !value.is_null());
    claims.map(|(name, value)| (name.to_owned(), value)).collect()
}

/// Always `<workspace>:<role or group>`, so that no workspace can assert another's group, or `system:masters`.
fn groups(principal: &Principal, client: &Client) -> Vec<String> {
    let workspaces = principal.workspaces().filter(|workspace| {
        let served = client.workspace_id.as_ref().is_none_or(|own| *own == workspace.id);
        let factors_suffice = !workspace.settings.require_mfa || principal.session.is_multi_factor();
        served && factors_suffice && workspace.id != "system"
    });
    let mut groups = Vec::new();
    for workspace in workspaces {
        groups.push(format!("{}:{}", workspace.id, workspace.role));
        let released = workspace.groups.iter().filter(|group| crate::federation::groups::may_be_released(group));
        groups.extend(released.map(|group| format!("{}:{group}", workspace.id)));
    }
    groups
}

#[derive(Debug, Serialize)]
pub struct IdClaims<'a> {
    iss: &'a str,
    sub: &'a str,
    aud: &'a str,
    exp: i64,
    iat: i64,
    auth_time: i64,
    #[serde(skip_serializing_if = "Option::is_none")]
    nonce: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    at_hash: Option<String>,
    sid: &'a str,
    amr: &'a [String],
    acr: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    tid: Option<&'a str>,
    #[serde(flatten)]
    user: Map<String, Value>,
}

impl<'a> IdClaims<'a> {
    /// The ID token that goes with an access token.
    pub fn beside(access: &'a AccessClaims, principal: &'a Principal, client: &Client, terms: &'a Terms) -> Self {
        Self {
            iss: &access.iss,
            sub: &access.sub,
            aud: &access.client_id,
            exp: access.exp,
            iat: access.iat,
            auth_time: terms.authenticated_at.timestamp(),
            nonce: None,
            at_hash: None,
            sid: &principal.session.id,
            amr: &terms.amr,
            acr: sessions::acr(&terms.amr),
            tid: access.tid.as_deref(),
            user: user_claims(principal, client, &access.scope, &terms.claims.id_token),
        }
    }

    /// Ties it to its request and its access token (OpenID Connect Core §3.1.3.6).
    pub fn bound_to(self, nonce: Option<&'a str>, access_token: &str, algorithm: Algorithm) -> Self {
        let hash = match algorithm {
            Algorithm::RS256 | Algorithm::ES256 => &digest::SHA256,
            Algorithm::EdDSA => &digest::SHA512,
        };
        let digest = digest::digest(hash, access_token.as_bytes());
        let at_hash = BASE64_URL_SAFE_NO_PAD.encode(&digest.as_ref()[..hash.output_len() / 2]);
        Self { nonce, at_hash: Some(at_hash), ..self }
    }
}

/// An ID token of ours that a client sent back to say whom it means. It may have expired.
#[derive(Debug, Deserialize)]
pub struct IdTokenHint {
    iss: String,
    pub sub: String,
    pub aud: String,
    pub sid: String,
    /// Only an access token has this.
    client_id: Option<String>,
}

impl IdTokenHint {
    pub fn verify(token: &str, issuer: &Issuer, keys: &KeyRing, now: Timestamp) -> Option<Self> {
        let hint: Self = verify_own(token, &[PLAIN_TYPE], keys, now)?;
        (hint.iss == issuer.as_str() && hint.client_id.is_none()).then_some(hint)
    }
}

/// OpenID Connect Back-Channel Logout §2.4.
#[derive(Debug, Serialize)]
pub struct LogoutClaims<'a> {
    iss: &'a str,
    sub: &'a str,
    aud: &'a str,
    sid: &'a str,
    iat: i64,
    exp: i64,
    jti: String,
    events: Value,
}

impl<'a> LogoutClaims<'a> {
    pub fn new(issuer: &'a Issuer, client_id: &'a str, user_id: &'a str, session_id: &'a str, now: Timestamp) -> Self {
        Self {
            iss: issuer.as_str(),
            sub: user_id,
            aud: client_id,
            sid: session_id,
            iat: now.timestamp(),
            exp: (now + LOGOUT_TOKEN_LIFETIME).timestamp(),
            jti: random::token(),
            events: json!({ "http://schemas.openid.net/event/backchannel-logout": {} }),
        }
    }
}
