//! A small OAuth client. It talks to the provider over HTTP, as any application would.

use std::sync::Arc;

use anyhow::{Context, Result, bail};
use askama::Template;
use axum::Router;
use axum::extract::{Query, State};
use axum::http::header::{CACHE_CONTROL, CONTENT_SECURITY_POLICY, CONTENT_TYPE, COOKIE, REFERRER_POLICY, SET_COOKIE};
use axum::http::{HeaderMap, HeaderName, StatusCode};
use axum::response::{AppendHeaders, Html, IntoResponse, Redirect, Response};
use axum::routing::get;
use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};
use cookie::Cookie;
use keystead_core::issuer::{Issuer, paths};
use keystead_core::proofs::pkce;
use keystead_core::random;
use keystead_core::vault::fingerprint;
use keystead_operator::Resource;
use serde::Deserialize;
use serde_json::Value;
use tokio::sync::watch;

use super::{CLIENT, EMAIL, WORKSPACE, find};
use crate::dev::address::Listeners;

pub const PATH: &str = "/demo";
const CALLBACK: &str = "/demo/callback";
const POLICY: &str = "default-src 'none'; style-src 'self'; img-src 'self'; base-uri 'none'; frame-ancestors 'none'";

const VERIFIER_COOKIE: &str = "demo-verifier";
const ACCESS_TOKEN_COOKIE: &str = "demo-access-token";
const ID_TOKEN_COOKIE: &str = "demo-id-token";

struct Application {
    issuer: Issuer,
    /// The provider's address from this process.
    provider: String,
    http: reqwest::Client,
    resources: watch::Receiver<Vec<Resource>>,
}

#[derive(Template)]
#[template(path = "demo.html")]
struct Page<'a> {
    issuer: &'a Issuer,
    email: &'a str,
    error: Option<String>,
    session: Option<Session>,
}

struct Session {
    id_token: Token,
    access_token: Token,
    context: Value,
    nodes: Vec<String>,
}

struct Token {
    header: Value,
    claims: Value,
    encoded: String,
}

#[derive(Deserialize)]
struct Parameters {
    node: Option<String>,
    code: Option<String>,
    state: Option<String>,
    error: Option<String>,
}

pub fn routes(listeners: &Listeners, resources: watch::Receiver<Vec<Resource>>) -> Result<Router> {
    let (issuer, provider) = (listeners.issuer.clone(), format!("http://{}", listeners.own_address));
    // Plain HTTP only, which must work on a machine without certificate authorities too.
    let http = reqwest::Client::builder().no_proxy().tls_certs_only([]).build()?;
    Ok(Router::new()
        .route(PATH, get(home))
        .route("/demo/login", get(login))
        .route(CALLBACK, get(callback))
        .route("/demo/logout", get(logout))
        .route("/demo/demo.css", get(async || ([(CONTENT_TYPE, "text/css")], include_str!("demo.css"))))
        .with_state(Arc::new(Application { issuer, provider, http, resources })))
}

async fn home(State(app): State<Arc<Application>>, headers: HeaderMap, Query(query): Query<Parameters>) -> Response {
    app.render(app.session(&headers, query.node).await)
}

async fn login(State(app): State<Arc<Application>>) -> Response {
    let verifier = random::token();
    let request = [
        ("response_type", "code"),
        ("client_id", CLIENT),
        ("redirect_uri", &app.issuer.url(CALLBACK)),
        ("scope", "openid profile email groups"),
        ("state", &state_of(&verifier)),
        ("code_challenge", &pkce::challenge(&verifier)),
        ("code_challenge_method", "S256"),
    ];
    ([set_cookie(VERIFIER_COOKIE, &verifier)], redirect(paths::AUTHORIZE, &request)).into_response()
}

async fn callback(
    State(app): State<Arc<Application>>,
    headers: HeaderMap,
    Query(query): Query<Parameters>,
) -> Response {
    match app.redeem(&headers, query).await {
        Ok(tokens) => {
            let keep = |cookie, name: &str| set_cookie(cookie, tokens[name].as_str().unwrap_or_default());
            let cookies = [
                keep(ACCESS_TOKEN_COOKIE, "access_token"),
                keep(ID_TOKEN_COOKIE, "id_token"),
                set_cookie(VERIFIER_COOKIE, ""),
            ];
            (AppendHeaders(cookies), Redirect::to(PATH)).into_response()
        }
        Err(error) => app.render(Err(error)),
    }
}

async fn logout(headers: HeaderMap) -> Response {
    let hint = read_cookie(&headers, ID_TOKEN_COOKIE).unwrap_or_default();
    let request = [("id_token_hint", hint.as_str())];
    let cookies = [ACCESS_TOKEN_COOKIE, ID_TOKEN_COOKIE].map(|name| set_cookie(name, ""));
    (AppendHeaders(cookies), redirect(paths::LOGOUT, &request)).into_response()
}

impl Application {
    async fn redeem(&self, headers: &HeaderMap, query: Parameters) -> Result<Value> {
        let verifier = read_cookie(headers, VERIFIER_COOKIE).filter(|verifier| query.state == Some(state_of(verifier)));
        let verifier = verifier.context("This sign-in was not started here, or was finished already. Start again.")?;
        let code =
            query.code.with_context(|| format!("The sign-in ended with {}.", query.error.unwrap_or_default()))?;
        let request = [
            ("grant_type", "authorization_code"),
            ("client_id", CLIENT),
            ("redirect_uri", &self.issuer.url(CALLBACK)),
            ("code", &code),
            ("code_verifier", &verifier),
        ];
        answer(self.http.post(format!("{}{}", self.provider, paths::TOKEN)).form(&request).send().await?).await
    }

    /// `None` before a sign-in, and once the provider no longer takes the token.
    async fn session(&self, headers: &HeaderMap, node: Option<String>) -> Result<Option<Session>> {
        let token = |cookie| read_cookie(headers, cookie).and_then(Token::decode);
        let Some((access_token, id_token)) = token(ACCESS_TOKEN_COOKIE).zip(token(ID_TOKEN_COOKIE)) else {
            return Ok(None);
        };
        let request = self.http.get(format!("{}/api/v1/me/access-context", self.provider)).query(&[("node", node)]);
        let response = request.bearer_auth(&access_token.encoded).send().await?;
        if response.status() == StatusCode::UNAUTHORIZED {
            return Ok(None);
        }
        let context = answer(response).await?;
        Ok(Some(Session { id_token, access_token, nodes: self.nodes(&context), context }))
    }

    fn nodes(&self, context: &Value) -> Vec<String> {
        let resources = self.resources.borrow();
        let workspace = find(&resources, "Workspace", WORKSPACE).filter(|_| context["workspaceId"] == WORKSPACE);
        let below = workspace.and_then(|workspace| workspace.spec["nodes"].as_array()).into_iter().flatten();
        let root = workspace.map(|_| WORKSPACE);
        root.into_iter().chain(below.filter_map(|node| node["id"].as_str())).map(String::from).collect()
    }

    fn render(&self, session: Result<Option<Session>>) -> Response {
        let status = if session.is_ok() { StatusCode::OK } else { StatusCode::BAD_REQUEST };
        let error = session.as_ref().err().map(|error| format!("{error:#}"));
        let page = Page { issuer: &self.issuer, email: EMAIL, error, session: session.unwrap_or_default() };
        let headers =
            [(CONTENT_SECURITY_POLICY, POLICY), (CACHE_CONTROL, "no-store"), (REFERRER_POLICY, "no-referrer")];
        (status, headers, page.render().map(Html).map_err(|_| StatusCode::INTERNAL_SERVER_ERROR)).into_response()
    }
}

impl Session {
    fn modules(&self) -> impl Iterator<Item = [&str; 3]> {
        let modules = self.context["effectiveModules"].as_array().into_iter().flatten();
        modules.map(|module| ["code", "state", "sourceNode"].map(|field| module[field].as_str().unwrap_or("always on")))
    }

    fn who(&self) -> &str {
        self.id_token.claims["email"].as_str().or(self.id_token.claims["sub"].as_str()).unwrap_or_default()
    }

    fn is_at(&self, node: &str) -> bool {
        self.context["nodeId"] == node
    }
}

impl Token {
    /// For showing only: the signature is not checked.
    fn decode(encoded: String) -> Option<Self> {
        let mut parts =
            encoded.split('.').map(|part| serde_json::from_slice(&BASE64_URL_SAFE_NO_PAD.decode(part).ok()?).ok());
        let (header, claims) = (parts.next()??, parts.next()??);
        Some(Self { header, claims, encoded })
    }
}

async fn answer(response: reqwest::Response) -> Result<Value> {
    let (status, path) = (response.status(), response.url().path().to_owned());
    let body: Value = response.json().await.with_context(|| format!("{path} answered {status}"))?;
    if !status.is_success() {
        let reason = ["error_description", "message", "error"].into_iter().find_map(|field| body[field].as_str());
        bail!("{path} answered {status}: {}", reason.unwrap_or_default());
    }
    Ok(body)
}

/// Ties the answer to the browser that holds the verifier (RFC 6749, section 10.12).
fn state_of(verifier: &str) -> String {
    fingerprint(format!("state:{verifier}"))
}

fn redirect(path: &str, query: &[(&str, &str)]) -> Redirect {
    Redirect::to(&format!("{path}?{}", serde_urlencoded::to_string(query).unwrap_or_default()))
}

/// An empty value removes the cookie.
fn set_cookie(name: &str, value: &str) -> (HeaderName, String) {
    let life = if value.is_empty() { "; Max-Age=0" } else { "" };
    (SET_COOKIE, format!("{name}={value}; Path={PATH}; HttpOnly; SameSite=Lax{life}"))
}

fn read_cookie(headers: &HeaderMap, name: &str) -> Option<String> {
    let mut cookies = Cookie::split_parse(String::from_utf8_lossy(headers.get(COOKIE)?.as_bytes())).flatten();
    cookies.find(|cookie| cookie.name() == name).map(|cookie| cookie.value().to_owned())
}
