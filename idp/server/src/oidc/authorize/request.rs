//! Reading and checking the parameters of an authorization request.

use std::collections::BTreeMap;

use keystead_core::access::Context;
use keystead_core::authorizations::RequestedClaims;
use keystead_core::authorize::{Prompt, SecondFactor};
use keystead_core::clients::{Client, GrantType};
use keystead_core::proofs::pkce;
use keystead_core::scopes::Scopes;
use keystead_core::sessions::{ACR_MULTI_FACTOR, ACR_SINGLE_FACTOR};
use keystead_core::tokens::{IdTokenHint, scope_of_claim};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::Reply;
use crate::base::Base;
use crate::oidc::client_auth::require_grant;
use crate::oidc::error::{Code, OAuthError};
use crate::web::Params;

/// For the parameters that travel on with the request.
const LONGEST_VALUE: usize = 512;
const BOUNDED: [&str; 7] = ["nonce", "login_hint", "ui_locales", "dpop_jkt", "workspace_id", "agency_id", "node_id"];

#[derive(Clone, Serialize, Deserialize)]
pub struct AuthorizationRequest {
    pub client_id: String,
    pub reply: Reply,
    pub scopes: Scopes,
    pub resources: Vec<String>,
    pub claims: RequestedClaims,
    pub context: Context,
    pub nonce: Option<String>,
    pub code_challenge: Option<String>,
    pub dpop_key: Option<String>,
    pub prompts: Vec<Prompt>,
    pub signup_hint: bool,
    pub max_age: Option<u32>,
    /// The only user who may answer.
    pub subject: Option<String>,
    pub second_factor: SecondFactor,
    pub login_hint: Option<String>,
    pub ui_locales: Option<String>,
}

/// OpenID Connect Core §5.5.
#[derive(Default, Deserialize)]
#[serde(default)]
struct ClaimsParameter {
    id_token: BTreeMap<String, Value>,
    userinfo: BTreeMap<String, Value>,
}

fn invalid(description: &'static str) -> OAuthError {
    Code::InvalidRequest.because(description)
}

impl AuthorizationRequest {
    pub fn read(base: &Base, client: &Client, params: &Params, reply: Reply) -> Result<Self, OAuthError> {
        check_shape(params)?;
        require_grant(client, GrantType::AuthorizationCode)?;
        let claims = params.get("claims").map(serde_json::from_str::<ClaimsParameter>).transpose();
        let claims =
            claims.map_err(|_| invalid("claims must be a JSON object with id_token or userinfo"))?.unwrap_or_default();
        let releasable = |requested: &BTreeMap<String, Value>| {
            let allowed =
                |claim: &&String| scope_of_claim(claim).is_some_and(|scope| client.settings.scopes.contains(scope));
            requested.keys().filter(allowed).cloned().collect()
        };
        let max_age = params.get("max_age").map(str::parse::<u64>).transpose();
        let max_age = max_age.map_err(|_| invalid("max_age must be a whole number of seconds"))?;

        Ok(Self {
            client_id: client.id.clone(),
            reply,
            code_challenge: code_challenge(client, params)?,
            scopes: requested_scopes(client, params)?,
            resources: requested_resources(client, params)?,
            claims: RequestedClaims { id_token: releasable(&claims.id_token), userinfo: releasable(&claims.userinfo) },
            context: params.context(),
            nonce: params.owned("nonce"),
            dpop_key: params.owned("dpop_jkt"),
            prompts: prompts(params)?,
            signup_hint: params.get("screen_hint") == Some("signup"),
            max_age: max_age.map(|seconds| u32::try_from(seconds).unwrap_or(u32::MAX)),
            subject: subject(base, client, params, &claims)?,
            second_factor: second_factor(params, &claims)?,
            login_hint: params.owned("login_hint"),
            ui_locales: params.owned("ui_locales"),
        })
    }

    pub fn prompts(&self, prompt: Prompt) -> bool {
        self.prompts.contains(&prompt)
    }

    /// What the user is asked to allow: the scopes, and those of claims that are requested singly.
    pub fn exposure(&self) -> Scopes {
        let singly = self.claims.id_token.iter().chain(&self.claims.userinfo);
        self.scopes.iter().chain(singly.filter_map(|claim| -> Option<&str> { scope_of_claim(claim) })).collect()
    }
}

fn check_shape(params: &Params) -> Result<(), OAuthError> {
    params.refuse_repeats()?;
    for (name, code) in [
        ("request", Code::RequestNotSupported),
        ("request_uri", Code::RequestUriNotSupported),
        ("registration", Code::RegistrationNotSupported),
    ] {
        if params.get(name).is_some() {
            return Err(
                code.because(format!("{name} is not supported; send plain parameters, or push them to /oidc/par"))
            );
        }
    }
    if params.require("response_type")? != "code" {
        return Err(Code::UnsupportedResponseType.because("response_type must be code"));
    }
    if !matches!(params.get("response_mode"), None | Some("query" | "form_post")) {
        return Err(invalid("response_mode must be query or form_post"));
    }
    match BOUNDED.iter().find(|name| params.field(name).len() > LONGEST_VALUE) {
        Some(name) => Err(Code::InvalidRequest.because(format!("{name} is longer than {LONGEST_VALUE} bytes"))),
        None => Ok(()),
    }
}

/// The request's scopes, cut down to the client's.
pub fn requested_scopes(client: &Client, params: &Params) -> Result<Scopes, OAuthError> {
    let requested = params.get("scope").map(Scopes::from);
    let granted = client.grantable_scopes(requested.as_ref());
    if granted.is_empty() && requested.is_some() {
        return Err(Code::InvalidScope.because("none of these scopes is among the client's scopes"));
    }
    Ok(granted)
}

/// RFC 8707.
pub fn requested_resources(client: &Client, params: &Params) -> Result<Vec<String>, OAuthError> {
    if params.all("resource").any(|resource| !client.audiences().iter().any(|audience| audience == resource)) {
        return Err(Code::InvalidTarget.because("resource must be among the client's accessToken.audiences"));
    }
    Ok(client.audiences().iter().filter(|own| params.all("resource").any(|wanted| wanted == *own)).cloned().collect())
}

fn code_challenge(client: &Client, params: &Params) -> Result<Option<String>, OAuthError> {
    match (params.get("code_challenge"), params.get("code_challenge_method")) {
        (Some(challenge), Some("S256")) if pkce::is_challenge(challenge) => Ok(Some(challenge.to_owned())),
        (Some(_), Some("S256")) => Err(invalid("code_challenge must be a SHA-256 hash in 43 base64url characters")),
        (Some(_), _) => Err(invalid("code_challenge_method must be S256")),
        (None, None) if !client.requires_pkce() => Ok(None),
        (None, _) => Err(invalid(
            "code_challenge is required; a confidential client that cannot send one needs pkce: Optional in its OAuthClient",
        )),
    }
}

fn prompts(params: &Params) -> Result<Vec<Prompt>, OAuthError> {
    // A scope list is a set of words too.
    let prompts = Scopes::from(params.field("prompt")).iter().map(str::parse).collect::<Result<Vec<Prompt>, _>>();
    let prompts = prompts.map_err(|_| invalid("prompt takes none, login, consent, select_account and create"))?;
    if prompts.contains(&Prompt::None) && prompts.len() > 1 {
        return Err(invalid("prompt=none cannot stand with another value"));
    }
    Ok(prompts)
}

fn subject(
    base: &Base,
    client: &Client,
    params: &Params,
    claims: &ClaimsParameter,
) -> Result<Option<String>, OAuthError> {
    let Some(hint) = params.get("id_token_hint") else {
        let named = claims.id_token.get("sub").and_then(|sub| sub["value"].as_str());
        return Ok(named.map(|sub| sub.chars().take(LONGEST_VALUE).collect()));
    };
    let hint =
        IdTokenHint::verify(hint, &base.issuer, &base.catalog.keys(), base.now()).filter(|hint| hint.aud == client.id);
    Ok(Some(
        hint.ok_or_else(|| invalid("id_token_hint is not an ID token that this client got from this provider"))?.sub,
    ))
}

fn second_factor(params: &Params, claims: &ClaimsParameter) -> Result<SecondFactor, OAuthError> {
    let acr = claims.id_token.get("acr").unwrap_or(&Value::Null);
    let listed = acr["values"].as_array().into_iter().flatten().chain([&acr["value"]]);
    let listed: Vec<&str> = listed.filter_map(Value::as_str).collect();
    if acr["essential"] == true && !listed.is_empty() {
        return match (listed.contains(&ACR_SINGLE_FACTOR), listed.contains(&ACR_MULTI_FACTOR)) {
            (true, _) => Ok(SecondFactor::Indifferent),
            (false, true) => Ok(SecondFactor::Essential),
            (false, false) => {
                Err(Code::UnmetAuthenticationRequirements.because("none of these acr values is supported"))
            }
        };
    }
    let mut wishes = listed.into_iter().chain(params.field("acr_values").split(' '));
    let first_known = wishes.find(|acr| [ACR_SINGLE_FACTOR, ACR_MULTI_FACTOR].contains(acr));
    Ok(if first_known == Some(ACR_MULTI_FACTOR) { SecondFactor::Preferred } else { SecondFactor::Indifferent })
}
