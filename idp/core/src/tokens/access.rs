//! Access tokens (RFC 9068).

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{ACCESS_TOKEN_TYPE, PLAIN_TYPE, verify_own};
use crate::access::{Context, Membership, Principal, Role};
use crate::authorizations::Authorization;
use crate::clients::Client;
use crate::clock::Timestamp;
use crate::issuer::Issuer;
use crate::keys::KeyRing;
use crate::random;
use crate::scopes::Scopes;
use crate::sessions;
use crate::users::{PlatformRole, UserStatus};

/// Keeps a token within the header limits of common proxies.
const MOST_LISTED_WORKSPACES: usize = 50;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct AccessClaims {
    pub iss: String,
    pub sub: String,
    #[serde(default, skip_serializing_if = "Audience::is_empty")]
    pub aud: Audience,
    pub exp: i64,
    pub iat: i64,
    pub jti: String,
    pub client_id: String,
    pub scope: Scopes,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cnf: Option<Confirmation>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub act: Option<Actor>,
    /// The [generation](crate::clients::ServedClient::generation) of its client, unless that was 0, and of each client
    /// whose token was exchanged for it. The token is revoked with any of them.
    #[serde(default, rename = "client_gen", skip_serializing_if = "BTreeMap::is_empty")]
    pub client_generations: BTreeMap<String, i64>,

    #[serde(skip_serializing_if = "Option::is_none")]
    pub sid: Option<String>,
    /// The authorization that the token was issued under, and is revoked with.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub azid: Option<String>,
    /// The API key or personal access token that the token stands for, and is revoked with.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub api_key_id: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub amr: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub acr: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tid: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tids: Option<Vec<String>>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub tids_truncated: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub context_node_id: Option<String>,

    #[serde(skip_serializing_if = "Option::is_none")]
    pub role: Option<PlatformRole>,
    #[serde(rename = "accountStatus", skip_serializing_if = "Option::is_none")]
    pub account_status: Option<UserStatus>,
    #[serde(rename = "workspaceId", skip_serializing_if = "Option::is_none")]
    pub workspace_id: Option<String>,
    #[serde(rename = "workspaceRole", skip_serializing_if = "Option::is_none")]
    pub workspace_role: Option<Role>,
    #[serde(rename = "agencyId", skip_serializing_if = "Option::is_none")]
    pub agency_id: Option<String>,
    #[serde(rename = "agencyRole", skip_serializing_if = "Option::is_none")]
    pub agency_role: Option<Role>,
}

/// The DPoP key that the holder must prove (RFC 9449 §6.1).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Confirmation {
    pub jkt: String,
}

/// Who acts for the subject, and who did before (RFC 8693 §4.1).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Actor {
    pub sub: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub act: Option<Box<Actor>>,
}

/// One name is written as a string, several as an array (RFC 7519 §4.1.3).
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Audience(pub Vec<String>);

impl Audience {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn contains(&self, name: &str) -> bool {
        self.0.iter().any(|audience| audience == name)
    }
}

impl Serialize for Audience {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match &self.0[..] {
            [only] => only.serialize(serializer),
            several => several.serialize(serializer),
        }
    }
}

impl<'de> Deserialize<'de> for Audience {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        #[serde(untagged)]
        enum Written {
            One(String),
            Several(Vec<String>),
        }
        Ok(match Written::deserialize(deserializer)? {
            Written::One(only) => Self(vec![only]),
            Written::Several(several) => Self(several),
        })
    }
}

impl AccessClaims {
    /// A token for the client itself. `resources` must be among its audiences; none means all of them.
    pub fn for_client(issuer: &Issuer, client: &Client, scope: Scopes, resources: &[String], now: Timestamp) -> Self {
        let aud = match resources {
            // A token that opens Keystead's API is of no use to any other, so no other ever holds one.
            _ if scope.opens_platform_api() => vec![issuer.to_string()],
            [] if client.settings.access_token.omit_audience => Vec::new(),
            [] => client.audiences().to_vec(),
            resources => resources.to_vec(),
        };
        Self {
            iss: issuer.to_string(),
            sub: client.id.clone(),
            aud: Audience(aud),
            exp: (now + client.token_lifetime()).timestamp(),
            iat: now.timestamp(),
            jti: random::token_id(),
            client_id: client.id.clone(),
            scope,
            tid: client.workspace_id.clone(),
            ..Self::default()
        }
    }

    /// Makes it a user's token. The user must have been let into the authorization's context.
    pub fn on_behalf_of(mut self, principal: &Principal, client: &Client, authorization: &Authorization) -> Self {
        self.sid = Some(principal.session.id.clone());
        self.azid = Some(authorization.id.clone());
        self.amr = Some(authorization.terms.amr.clone());
        self.acr = Some(sessions::acr(&authorization.terms.amr).to_owned());
        self.about(principal, client, &authorization.context)
    }

    /// Says who the user is, and where they act.
    pub(crate) fn about(mut self, principal: &Principal, client: &Client, context: &Context) -> Self {
        let reachable = principal.workspaces().map(|workspace| &workspace.id);
        let mut reachable = reachable.filter(|id| client.workspace_id.as_ref().is_none_or(|own| own == *id));
        self.tids = Some(reachable.by_ref().take(MOST_LISTED_WORKSPACES).cloned().collect());
        self.tids_truncated = reachable.next().is_some();
        self.sub = principal.user.id.clone();
        self.tid = context.workspace_id.clone();
        self.context_node_id = context.node_id.clone().or_else(|| context.workspace_id.clone());

        if !client.settings.access_token.identity_claims_only {
            self.role = Some(principal.clone().through(client).platform_role());
            self.account_status = Some(principal.user.status);
            self.workspace_id = context.workspace_id.clone();
            self.workspace_role = context.workspace_id.as_ref().and_then(|id| Some(principal.workspace(id)?.role));
            self.agency_id = context.agency_id.clone();
            self.agency_role = context.agency_id.as_ref().and_then(|id| Some(principal.agency(id)?.role));
        }
        self
    }

    /// Restates what the token says of the user's standing. It gains no claim and no workspace.
    pub(crate) fn bring_up_to_date(&mut self, principal: &Principal) {
        let role_in = |membership: Option<&Membership>| membership.map(|membership| membership.role);
        self.tids.iter_mut().for_each(|tids| tids.retain(|id| principal.workspace(id).is_some()));
        self.role = self.role.map(|_| principal.platform_role());
        self.workspace_role = self.workspace_id.as_ref().and_then(|id| role_in(principal.workspace(id)));
        self.agency_role = self.agency_id.as_ref().and_then(|id| role_in(principal.agency(id)));
    }

    /// Leaves what a client that is bound to the token's workspace may know of the user.
    pub(crate) fn confine(&mut self) {
        self.tids = self.tids.as_ref().map(|_| Vec::from_iter(self.tid.clone()));
        self.tids_truncated = false;
        self.role = self.role.map(|_| PlatformRole::User);
    }

    /// Leaves out what `claims: Identity` does.
    pub(crate) fn drop_tenancy(&mut self) {
        self.role = None;
        self.account_status = None;
        self.workspace_id = None;
        self.workspace_role = None;
        self.agency_id = None;
        self.agency_role = None;
    }

    /// The workspace or agency that the token acts in.
    pub(crate) fn context(&self) -> Context {
        Context { workspace_id: self.tid.clone(), agency_id: self.agency_id.clone(), node_id: None }
    }

    pub fn is_a_users(&self) -> bool {
        self.azid.is_some() || self.api_key_id.is_some()
    }

    /// The ids of the other clients whose tokens were exchanged for this one. An id may come twice.
    pub fn earlier_clients(&self) -> impl Iterator<Item = &str> {
        let subject = Some(&self.sub).filter(|_| !self.is_a_users());
        self.client_generations.keys().chain(subject).map(String::as_str).filter(|id| *id != self.client_id)
    }

    /// Whether it has one of Keystead's own scopes, and is for Keystead alone: no other API may have seen it.
    pub fn opens(&self, scope: &str) -> bool {
        self.scope.contains(scope) && self.aud.0 == [self.iss.as_str()]
    }

    /// The `Authorization` scheme to present it with.
    pub fn scheme(&self) -> &'static str {
        if self.cnf.is_some() { "DPoP" } else { "Bearer" }
    }

    pub fn token_type(client: &Client) -> &'static str {
        if client.settings.access_token.plain_jwt_type { PLAIN_TYPE } else { ACCESS_TOKEN_TYPE }
    }

    /// An ID token cannot pass: it has no `client_id`, `scope` or `jti`.
    pub fn verify(token: &str, issuer: &Issuer, keys: &KeyRing, now: Timestamp) -> Option<Self> {
        let claims: Self = verify_own(token, &[ACCESS_TOKEN_TYPE, PLAIN_TYPE], keys, now)?;
        (claims.iss == issuer.as_str() && now.timestamp() < claims.exp).then_some(claims)
    }
}
