//! The protocol, case by case. The comments name the OpenID Foundation test plan that asks for the same.

mod authorize;
mod client_auth;
mod code;
mod detour;
mod device;
mod discovery;
mod dpop;
mod exchange;
mod interaction;
mod introspection;
mod logout;
mod outbound;
mod par;
mod refresh;
mod refresh_chains;
mod userinfo;

use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use keystead_core::clients::{Authentication, Client};
use keystead_core::keys::{Algorithm, PrivateKey};
use reqwest::RequestBuilder;
use serde_json::{Value, json};
use tokio::net::TcpListener;

use crate::harness::{Browser, Call, Idp, Reply};

const ADA: &str = "ada@example.com";
const VERIFIER: &str = "a-code-verifier-that-is-long-enough-0123456789";

/// A provider with the user Ada and the client `web`.
async fn provider(customise: impl FnOnce(&mut Client)) -> Idp {
    let idp = Idp::with_flags(&["--outbound-allow=127.0.0.0/8"]).await;
    idp.add_user(ADA).await;
    idp.add_client("web", customise).await;
    idp
}

fn public(client: &mut Client) {
    client.settings.authentication = Authentication::Public;
}

/// A valid request's parameters with these changes; an empty value removes one.
fn request_params(client_id: &str, changes: &[(&str, &str)]) -> Vec<(String, String)> {
    let (redirect_uri, challenge) =
        (format!("https://{client_id}.example/cb"), keystead_core::proofs::pkce::challenge(VERIFIER));
    let usual = [
        ("client_id", client_id),
        ("response_type", "code"),
        ("redirect_uri", &redirect_uri),
        ("scope", "openid"),
        ("state", "a state&more"),
        ("code_challenge", &challenge),
        ("code_challenge_method", "S256"),
    ];
    let kept = usual.iter().filter(|(name, _)| changes.iter().all(|(changed, _)| changed != name));
    kept.chain(changes)
        .filter(|(_, value)| !value.is_empty())
        .map(|(name, value)| (name.to_string(), value.to_string()))
        .collect()
}

fn authorize_url(changes: &[(&str, &str)]) -> String {
    format!("/oidc/authorize?{}", serde_urlencoded::to_string(request_params("web", changes)).unwrap())
}

async fn signed_in(idp: &Idp) -> Browser<'_> {
    let mut browser = idp.browser();
    browser.sign_in_at("/login", ADA).await.expect(200);
    browser
}

#[track_caller]
fn code_of(reply: &Reply) -> String {
    reply.redirect_query().remove("code").unwrap_or_else(|| panic!("no code in {}", reply.header("location")))
}

#[track_caller]
fn error_of(reply: &Reply) -> String {
    reply.redirect_query().remove("error").unwrap_or_else(|| panic!("no error in {}", reply.header("location")))
}

fn as_client(idp: &Idp, id: &str, path: &str, form: &[(&str, &str)]) -> RequestBuilder {
    idp.post(path).basic_auth(id, Some(format!("{id}-secret"))).form(form)
}

fn code_form(code: &str) -> Vec<(&str, &str)> {
    vec![
        ("grant_type", "authorization_code"),
        ("code", code),
        ("redirect_uri", "https://web.example/cb"),
        ("code_verifier", VERIFIER),
    ]
}

async fn redeem(idp: &Idp, code: &str) -> Reply {
    as_client(idp, "web", "/oidc/token", &code_form(code)).reply().await
}

/// The whole code flow, for a browser that is signed in.
async fn tokens(idp: &Idp, browser: &mut Browser<'_>, changes: &[(&str, &str)]) -> Reply {
    redeem(idp, &code_of(&browser.open(&authorize_url(changes)).await)).await.expect(200)
}

async fn refresh(idp: &Idp, tokens: &Reply, more: &[(&str, &str)]) -> Reply {
    let form = [("grant_type", "refresh_token"), ("refresh_token", tokens.string("refresh_token"))];
    as_client(idp, "web", "/oidc/token", &[&form, more].concat()).reply().await
}

async fn userinfo(idp: &Idp, tokens: &Reply) -> Reply {
    idp.get("/oidc/userinfo").bearer_auth(tokens.string("access_token")).reply().await
}

/// A key that a client or a cluster holds.
struct TheirKey(PrivateKey);

impl TheirKey {
    fn new() -> Self {
        Self(PrivateKey::generate(Algorithm::ES256).unwrap())
    }

    fn jwks(&self) -> Value {
        json!({ "keys": [self.0.public_key()] })
    }

    fn sign(&self, mut header: Value, claims: &Value) -> String {
        header["alg"] = "ES256".into();
        let signed = [&header, claims].map(|part| BASE64_URL_SAFE_NO_PAD.encode(part.to_string())).join(".");
        format!("{signed}.{}", BASE64_URL_SAFE_NO_PAD.encode(self.0.sign(signed.as_bytes()).unwrap()))
    }
}

fn changed(mut object: Value, changes: Value) -> Value {
    object.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    object
}

/// Serves `routes` on loopback until the test ends, and returns the URL.
async fn local_server(routes: axum::Router) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    tokio::spawn(async { axum::serve(listener, routes).await });
    url
}
