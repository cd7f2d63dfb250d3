//! Keystead as an OpenID Connect client: the code flow, with PKCE, state and nonce.

use std::sync::Arc;

use anyhow::Context as _;
use chrono::TimeDelta;
use keystead_core::federation::oidc::{Claims, Discovery};
use keystead_core::federation::{Identity, Rejection};
use keystead_core::proofs::pkce;
use keystead_core::providers::{OidcSettings, Provider, Vendor, client_secret_context};
use keystead_store::provider_health;
use reqwest::{Method, StatusCode};
use secrecy::{ExposeSecret, SecretString};
use serde_json::Value;
use tracing::instrument;
use url::Url;
use url::form_urlencoded::byte_serialize;

use super::departure::Departure;
use super::error::{FederationError, unreachable};
use super::upstreams::check_allowed;
use crate::base::outbound::Reply;
use crate::base::remote_keys::{self, RemoteKeyError};
use crate::identity::IdentityService;

const DISCOVERY_KEPT_FOR: TimeDelta = TimeDelta::minutes(15);
/// A year. Only `max_age` obliges a provider to say when the user signed in (OpenID Connect Core §3.1.2.1).
const ANY_AGE: &str = "31536000";
/// Both are derived from the state under the hash key, so neither is stored.
const NONCE: &str = "sso-nonce";
const VERIFIER: &str = "sso-verifier";

pub async fn fetch_discovery(service: &IdentityService, settings: &OidcSettings) -> Result<Discovery, FederationError> {
    let fetched = async { service.outbound.get(&Discovery::url(&settings.issuer)).await?.json() };
    fetched.await.map_err(unreachable("its discovery document"))
}

#[instrument(name = "oidc.discover", level = "trace", skip_all)]
pub async fn discover(
    service: &IdentityService,
    provider: &Provider,
    settings: &OidcSettings,
) -> Result<Arc<Discovery>, FederationError> {
    check_allowed(service, &settings.issuer)?;
    let circuit = service.upstreams.circuit(provider);
    let kept = circuit.discovery.load_full().filter(|kept| service.now() < kept.1 && !circuit.is_tripped());
    let discovery = match kept {
        Some(kept) => kept.0.clone(),
        None => {
            let fetched = Arc::new(circuit.call(service, fetch_discovery(service, settings)).await?);
            circuit.discovery.store(Some(Arc::new((fetched.clone(), service.now() + DISCOVERY_KEPT_FOR))));
            fetched
        }
    };
    discovery.check(settings).map_err(|rejection| FederationError::Unavailable(rejection.0))?;
    Ok(discovery)
}

/// Where to send the browser.
pub async fn authorization_url(
    service: &IdentityService,
    provider: &Provider,
    settings: &OidcSettings,
    departure: &Departure<'_>,
) -> Result<Url, FederationError> {
    let discovery = discover(service, provider, settings).await?;
    let mut url = discovery.authorization_endpoint.clone().context("the provider has no authorization endpoint")?;
    let is_google = settings.vendor == Vendor::Google;
    let prompt = departure.reauthenticates.then_some(if is_google { "select_account" } else { "login" });
    let hosted_domain = settings.tenants.first().filter(|_| is_google && settings.tenants.len() == 1);
    url.query_pairs_mut()
        .append_pair("response_type", "code")
        .append_pair("client_id", &settings.client_id)
        .append_pair("redirect_uri", &service.issuer.url(&provider.callback_path()))
        .append_pair("scope", &settings.scopes.join(" "))
        .append_pair("state", departure.state)
        .append_pair("nonce", &service.vault().hash_to_text(NONCE, departure.state))
        // Whether or not discovery mentions it: Entra's does not, and it works there.
        .append_pair("code_challenge", &pkce::challenge(&service.vault().hash_to_text(VERIFIER, departure.state)))
        .append_pair("code_challenge_method", "S256")
        .extend_pairs(departure.login_hint.map(|hint| ("login_hint", hint)))
        .extend_pairs(prompt.map(|prompt| ("prompt", prompt)))
        .extend_pairs((!is_google).then_some(("max_age", if departure.reauthenticates { "0" } else { ANY_AGE })))
        .extend_pairs(hosted_domain.map(|domain| ("hd", domain)));
    Ok(url)
}

/// What a provider sends back with the browser.
pub struct Callback<'a> {
    pub state: &'a str,
    pub issuer: Option<&'a str>,
    pub code: Option<&'a str>,
    pub error: Option<&'a str>,
}

#[instrument(name = "oidc.identify", level = "trace", skip_all)]
pub async fn identify(
    service: &IdentityService,
    provider: &Provider,
    settings: &OidcSettings,
    callback: Callback<'_>,
) -> Result<Identity, FederationError> {
    let discovery = discover(service, provider, settings).await?;
    discovery.check_response_issuer(settings, callback.issuer)?;
    if let Some(error) = callback.error {
        return Err(Rejection(format!("the provider answered {}", error_code(error))).into());
    }
    let code = callback.code.ok_or_else(|| Rejection::new("the provider sent no code"))?;
    let (state, attributes) = (callback.state, &provider.settings.attributes);
    let (redirect_uri, verifier) =
        (service.issuer.url(&provider.callback_path()), service.vault().hash_to_text(VERIFIER, state));
    let form = vec![
        ("grant_type", "authorization_code"),
        ("code", code),
        ("redirect_uri", &redirect_uri),
        ("code_verifier", &verifier),
    ];

    let calls = async {
        let tokens = request_tokens(service, provider, settings, &discovery, form).await?;
        let id_token = tokens["id_token"].as_str().ok_or_else(|| Rejection::new("the provider sent no ID token"))?;
        let mut claims = verify(service, &discovery, id_token).await?;
        claims.check(settings, &discovery, Some(&service.vault().hash_to_text(NONCE, state)), service.now())?;
        if let (Some(endpoint), Some(token)) = (&discovery.userinfo_endpoint, tokens["access_token"].as_str())
            && claims.is_thin(settings.vendor, attributes)
        {
            let reply =
                service.outbound.send(Method::GET, endpoint.as_str(), |request| request.bearer_auth(token)).await;
            claims.add_user_info(reply.and_then(Reply::json).map_err(unreachable("its UserInfo endpoint"))?)?;
        }
        Ok(claims.identity(settings, attributes))
    };
    service.upstreams.circuit(provider).call(service, calls).await
}

/// Calls the token endpoint as the provider's client.
pub async fn request_tokens(
    service: &IdentityService,
    provider: &Provider,
    settings: &OidcSettings,
    discovery: &Discovery,
    form: Vec<(&str, &str)>,
) -> Result<Value, FederationError> {
    let endpoint = discovery.token_endpoint.as_ref().context("the provider has no token endpoint")?;
    let secret = client_secret(service, provider)?;
    let (secret, mut form) = (secret.as_ref().map(ExposeSecret::expose_secret), form);
    let in_header = secret.filter(|_| !discovery.wants_secret_in_body());
    if in_header.is_none() {
        form.push(("client_id", &settings.client_id));
        form.extend(secret.map(|secret| ("client_secret", secret)));
    }
    // RFC 6749 §2.3.1.
    let encoded = |text: &str| byte_serialize(text.as_bytes()).collect::<String>();
    let reply = service.outbound.send(Method::POST, endpoint.as_str(), |request| match in_header {
        Some(secret) => request.basic_auth(encoded(&settings.client_id), Some(encoded(secret))).form(&form),
        None => request.form(&form),
    });
    let reply = reply.await.map_err(unreachable("its token endpoint"))?;
    if !reply.status.is_client_error() || reply.status == StatusCode::TOO_MANY_REQUESTS {
        let tokens = reply.json().map_err(unreachable("its token endpoint"))?;
        provider_health::report_login(&mut *service.store.conn().await?, provider, None).await?;
        return Ok(tokens);
    }
    let body: Value = serde_json::from_slice(&reply.body).unwrap_or_default();
    let code = error_code(body["error"].as_str().unwrap_or_default());
    let mut cause = format!("its token endpoint answered {code}");
    if code == "invalid_client" || reply.status == StatusCode::UNAUTHORIZED {
        cause += ": check oidc.clientId and the client secret";
        provider_health::report_login(&mut *service.store.conn().await?, provider, Some(&cause)).await?;
    }
    Err(Rejection(cause).into())
}

fn client_secret(service: &IdentityService, provider: &Provider) -> Result<Option<SecretString>, FederationError> {
    let Some(sealed) = &provider.sealed_client_secret else { return Ok(None) };
    let opened = service.vault().sealer().open(&client_secret_context(&provider.id), sealed)?;
    Ok(Some(String::from_utf8_lossy(opened.expose_secret()).as_ref().into()))
}

pub async fn verify(service: &IdentityService, discovery: &Discovery, token: &str) -> Result<Claims, FederationError> {
    match remote_keys::verify(service, discovery.jwks_uri.as_str(), token).await {
        Ok(claims) => Ok(Claims(claims)),
        Err(RemoteKeyError::Unreachable) => Err(FederationError::Unavailable("its keys cannot be fetched".into())),
        Err(RemoteKeyError::Signature(error)) => Err(Rejection(format!("the token is not accepted: {error}")).into()),
    }
}

/// Anything but a code could put a stranger's words on our page.
fn error_code(text: &str) -> &str {
    let is_code = (1..=40).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'_');
    if is_code { text } else { "with an error" }
}
