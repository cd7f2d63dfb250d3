//! The documents that describe the provider. They come from memory, so they outlast the database.

use std::sync::Arc;

use arc_swap::ArcSwapOption;
use axum::Router;
use axum::body::Bytes;
use axum::extract::State;
use axum::http::HeaderMap;
use axum::response::Response;
use axum::routing::get;
use keystead_core::authorize::Prompt;
use keystead_core::clients::GrantType;
use keystead_core::clock::Timestamp;
use keystead_core::issuer::paths;
use keystead_core::keys::{Algorithm, KeyRing};
use keystead_core::sessions::{ACR_MULTI_FACTOR, ACR_SINGLE_FACTOR};
use keystead_core::tokens::USER_CLAIMS;
use keystead_core::{proofs, scopes};
use serde_json::{Value, json};
use strum::VariantNames;

use super::OidcState;
use crate::base::Base;
use crate::base::i18n::Locale;
use crate::web::Tagged;

const OAUTH_METADATA_PATH: &str = "/.well-known/oauth-authorization-server";

pub fn routes() -> Router<OidcState> {
    Router::new()
        .route(paths::DISCOVERY, get(metadata))
        .route(OAUTH_METADATA_PATH, get(metadata))
        .route(paths::JWKS, get(jwks))
}

/// RFC 8414 §3.1 puts an issuer's path after the well-known part, where OpenID puts it before.
pub fn routes_for_path(base_path: &str) -> Router<OidcState> {
    Router::new().route(&format!("{OAUTH_METADATA_PATH}{base_path}"), get(metadata))
}

async fn metadata(State(state): State<OidcState>, headers: HeaderMap) -> Response {
    documents(&state.identity, &state.documents).metadata.respond(&headers)
}

async fn jwks(State(state): State<OidcState>, headers: HeaderMap) -> Response {
    documents(&state.identity, &state.documents).jwks.respond(&headers)
}

#[derive(Default)]
pub struct DocumentCache(ArcSwapOption<Documents>);

struct Documents {
    keys: Arc<KeyRing>,
    current_until: Option<Timestamp>,
    jwks: Tagged,
    metadata: Tagged,
}

fn documents(base: &Base, cache: &DocumentCache) -> Arc<Documents> {
    let (keys, now) = (base.catalog.keys(), base.now());
    let is_current =
        |cached: &Arc<Documents>| Arc::ptr_eq(&cached.keys, &keys) && cached.current_until.is_none_or(|end| now < end);
    if let Some(cached) = cache.0.load_full().filter(is_current) {
        return cached;
    }
    let published = keys.published(now);
    let caching = format!("public, max-age={}", published.max_age.num_seconds());
    let documents = Arc::new(Documents {
        jwks: Tagged::json(Bytes::from(published.document), &caching),
        metadata: Tagged::json(describe(base, keys.algorithms(now)).to_string().into(), &caching),
        current_until: published.current_until,
        keys,
    });
    cache.0.store(Some(documents.clone()));
    documents
}

fn describe(base: &Base, signing_algorithms: Vec<Algorithm>) -> Value {
    let url = |path| base.issuer.url(path);
    let with_credentials = ["client_secret_basic", "client_secret_post", "private_key_jwt"];
    let any_client = [&with_credentials[..], &["none"]].concat();
    let token_claims = ["iss", "sub", "aud", "exp", "iat", "auth_time", "nonce", "at_hash", "sid", "amr", "acr", "tid"];
    json!({
        "issuer": base.issuer.as_str(),
        "authorization_endpoint": url(paths::AUTHORIZE),
        "token_endpoint": url(paths::TOKEN),
        "userinfo_endpoint": url(paths::USERINFO),
        "jwks_uri": url(paths::JWKS),
        "introspection_endpoint": url(paths::INTROSPECT),
        "revocation_endpoint": url(paths::REVOKE),
        "end_session_endpoint": url(paths::LOGOUT),
        "device_authorization_endpoint": url(paths::DEVICE),
        "pushed_authorization_request_endpoint": url(paths::PAR),
        "scopes_supported": scopes::STANDARD,
        "claims_supported": token_claims.into_iter().chain(USER_CLAIMS.map(|(claim, _)| claim)).collect::<Vec<_>>(),
        "response_types_supported": ["code"],
        "response_modes_supported": ["query", "form_post"],
        "grant_types_supported": GrantType::VARIANTS,
        "subject_types_supported": ["public"],
        "code_challenge_methods_supported": ["S256"],
        "prompt_values_supported": Prompt::VARIANTS,
        "acr_values_supported": [ACR_SINGLE_FACTOR, ACR_MULTI_FACTOR],
        "ui_locales_supported": Locale::VARIANTS,
        "id_token_signing_alg_values_supported": signing_algorithms,
        "token_endpoint_auth_methods_supported": any_client,
        "token_endpoint_auth_signing_alg_values_supported": proofs::ALGORITHMS,
        "revocation_endpoint_auth_methods_supported": any_client,
        "revocation_endpoint_auth_signing_alg_values_supported": proofs::ALGORITHMS,
        "introspection_endpoint_auth_methods_supported": with_credentials,
        "introspection_endpoint_auth_signing_alg_values_supported": proofs::ALGORITHMS,
        "dpop_signing_alg_values_supported": proofs::ALGORITHMS,
        "claims_parameter_supported": true,
        "request_parameter_supported": false,
        "request_uri_parameter_supported": false,
        "authorization_response_iss_parameter_supported": true,
        "backchannel_logout_supported": true,
        "backchannel_logout_session_supported": true,
    })
}
