//! The gate for tokens, through every way that leads to it.

mod password_change;
mod revocation;
mod rules;
mod signing;
mod upgrade;

use keystead_core::clients::GrantType;
use reqwest::RequestBuilder;
use serde_json::json;
use strum::VariantNames;

use crate::federation::{Scene, oidc, person};
use crate::harness::{Browser, Call, Idp, PASSWORD, Reply};

const ADA: &str = "ada@example.com";
const SCOPE: &str = "keystead:admin keystead:account";
const EXCHANGE: &str = "urn:ietf:params:oauth:grant-type:token-exchange";
const REDIRECT: &str = "https://web.example/cb";

/// A way to get a token, or to use one.
#[derive(Clone, Copy, Debug, PartialEq, strum::EnumIter)]
enum Way {
    Code,
    DeviceCode,
    Refresh,
    Exchange,
    KeyExchange,
    UpstreamExchange,
    ClientCredentials,
    ServiceAccount,
    ApiLogin,
    ApiRefresh,
    CookieRefresh,
    KeyToken,
    UseToken,
    UseKey,
    UseKeyToken,
    Introspect,
    IntrospectRefreshToken,
}

/// A new grant type does not compile until it is named here, and its way not until it has its row in `rules`.
fn way_of(grant: GrantType) -> Way {
    match grant {
        GrantType::AuthorizationCode => Way::Code,
        GrantType::DeviceCode => Way::DeviceCode,
        GrantType::RefreshToken => Way::Refresh,
        GrantType::TokenExchange => Way::Exchange,
        GrantType::ClientCredentials => Way::ClientCredentials,
    }
}

fn grant_types() -> Vec<GrantType> {
    GrantType::VARIANTS.iter().map(|name| name.parse().unwrap()).collect()
}

/// Ada is a platform admin and a member of `mercy`. The client `web` has every grant, and `api` introspects.
async fn scene(flags: &[&str]) -> Scene {
    let scene = Scene::with_flags(flags).await;
    let idp = &scene.idp;
    let id = idp.add_user(ADA).await;
    idp.sql(&format!(
        "UPDATE users SET role = 'admin';
         INSERT INTO members (workspace_id, user_id, role, created_at) VALUES ('mercy', '{id}', 'owner', now())"
    ))
    .await;
    add_web(idp, "web").await;
    idp.add_client("api", |_| {}).await;
    scene.declare("staff", |provider| oidc(provider).exchange_clients = vec!["web".into()]).await;
    scene
}

async fn add_web(idp: &Idp, id: &str) {
    idp.add_client(id, |client| {
        client.settings.grant_types = grant_types();
        client.settings.scopes = format!("openid keystead:scim {SCOPE}").into();
        client.settings.pkce_optional = true;
        client.settings.access_token.audiences = vec![idp.issuer.clone()];
    })
    .await;
}

fn as_client(idp: &Idp, id: &str, path: &str, form: &[(&str, &str)]) -> RequestBuilder {
    idp.post(path).basic_auth(id, Some(format!("{id}-secret"))).form(form)
}

fn exchange(idp: &Idp, client_id: &str, token: &str, scope: &str) -> RequestBuilder {
    let form = [
        ("grant_type", EXCHANGE),
        ("subject_token_type", "urn:ietf:params:oauth:token-type:jwt"),
        ("subject_token", token),
        ("scope", scope),
    ];
    as_client(idp, client_id, "/oidc/token", &form)
}

fn introspect(idp: &Idp, token: &str) -> RequestBuilder {
    as_client(idp, "api", "/oidc/introspect", &[("token", token)])
}

fn refresh(idp: &Idp, tokens: &Reply) -> RequestBuilder {
    let form = [("grant_type", "refresh_token"), ("refresh_token", tokens.string("refresh_token"))];
    as_client(idp, "web", "/oidc/token", &form)
}

/// Ada's signed-in browser.
struct Holder<'a> {
    scene: &'a Scene,
    browser: Browser<'a>,
    /// From signing in through the JSON API.
    login: Reply,
}

impl<'a> Holder<'a> {
    async fn new(scene: &'a Scene) -> Self {
        let mut browser = scene.idp.browser();
        let login = browser.send(Self::log_in(&scene.idp)).await.expect(200);
        Self { scene, browser, login }
    }

    fn log_in(idp: &Idp) -> RequestBuilder {
        idp.post("/api/v1/auth/login?workspace_id=mercy").json(&json!({"email": ADA, "password": PASSWORD}))
    }

    fn with_cookie(&self, request: RequestBuilder, name: &str) -> RequestBuilder {
        request.header("cookie", format!("{name}={}", self.browser.cookies[name]))
    }

    async fn code(&mut self, scope: &str) -> RequestBuilder {
        let target = format!("/oidc/authorize?response_type=code&client_id=web&redirect_uri={REDIRECT}&scope={scope}");
        let code = &self.browser.open(&target).await.redirect_query()["code"];
        let form = [("grant_type", "authorization_code"), ("code", code), ("redirect_uri", REDIRECT)];
        as_client(&self.scene.idp, "web", "/oidc/token", &form)
    }

    async fn tokens(&mut self, scope: &str) -> Reply {
        self.code(scope).await.reply().await.expect(200)
    }

    async fn make(&mut self, path: &str, wish: serde_json::Value) -> Reply {
        let tokens = self.tokens(SCOPE).await;
        self.scene.idp.post(path).bearer_auth(tokens.string("access_token")).json(&wish).reply().await.expect(201)
    }

    async fn key(&mut self) -> String {
        let wish = json!({"name": "cli", "scopes": ["keystead:admin"]});
        self.make("/api/v1/me/tokens", wish).await.string("secret").into()
    }

    /// The last request of this way, with all that comes before it done.
    async fn prepare(&mut self, way: Way) -> RequestBuilder {
        let scene = self.scene;
        let idp = &scene.idp;
        let key_token = |key: &str| idp.post("/api/v1/auth/token?workspace_id=mercy").bearer_auth(key);
        let as_admin = |token: &str| idp.get("/api/v1/admin/users").bearer_auth(token);
        match way {
            Way::Code => self.code(SCOPE).await,
            Way::DeviceCode => {
                let started = as_client(idp, "web", "/oidc/device", &[("scope", SCOPE)]).reply().await;
                let page = self.browser.open(started.string("verification_uri_complete")).await;
                self.browser.submit(&page, &[("decision", "allow")]).await.expect(200);
                let form =
                    [("grant_type", GrantType::DeviceCode.into()), ("device_code", started.string("device_code"))];
                as_client(idp, "web", "/oidc/token", &form)
            }
            Way::Refresh => refresh(idp, &self.tokens(SCOPE).await),
            Way::Exchange => exchange(idp, "web", self.tokens(SCOPE).await.string("access_token"), SCOPE),
            Way::KeyExchange => exchange(idp, "web", &self.key().await, "keystead:admin"),
            Way::UpstreamExchange => {
                let token = scene.upstream.token(person("g1", "grace@mercy.example"));
                exchange(idp, "web", &token, SCOPE).reply().await.expect(200);
                exchange(idp, "web", &token, SCOPE)
            }
            Way::ClientCredentials => as_client(idp, "web", "/oidc/token", &[("grant_type", "client_credentials")]),
            Way::ServiceAccount => {
                let account = self.make("/api/v1/admin/service-accounts", json!({"name": "sync"})).await;
                let request = idp.post("/oidc/token").basic_auth(account.string("id"), Some(account.string("secret")));
                request.form(&[("grant_type", "client_credentials")])
            }
            Way::ApiLogin => self.with_cookie(Self::log_in(idp), "id-browser"),
            Way::ApiRefresh => idp.post("/api/v1/auth/refresh").bearer_auth(self.login.string("refreshToken")),
            Way::CookieRefresh => {
                self.with_cookie(idp.post("/api/v1/auth/refresh").header("origin", &idp.issuer), "id-session")
            }
            Way::KeyToken => key_token(&self.key().await),
            Way::UseToken => as_admin(self.tokens(SCOPE).await.string("access_token")),
            Way::UseKey => as_admin(&self.key().await),
            Way::UseKeyToken => as_admin(key_token(&self.key().await).reply().await.string("accessToken")),
            Way::Introspect => introspect(idp, self.tokens(SCOPE).await.string("access_token")),
            Way::IntrospectRefreshToken => as_client(
                idp,
                "web",
                "/oidc/introspect",
                &[("token", self.tokens(SCOPE).await.string("refresh_token"))],
            ),
        }
    }
}

/// Whether the request gets through. A fault is no refusal.
async fn passes(request: RequestBuilder) -> bool {
    let reply = request.reply().await;
    assert!([200, 400, 401, 403].contains(&reply.status), "{}: {}", reply.url.path(), reply.text);
    reply.status == 200 && reply["active"] != false
}

/// Empties the pool that the provider uses.
async fn all_connections(idp: &Idp) -> Vec<keystead_store::Pooled> {
    let mut held = Vec::new();
    while let Ok(conn) = idp.store.conn().await {
        held.push(conn);
    }
    held
}
