//! Ory Hydra without `--dev`, on PostgreSQL, with JWT access tokens.

use std::net::SocketAddr;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use keystead_e2e::{Database, Reply, Visitor, http, node, random_text, run, tool};
use reqwest::Method;
use serde_json::{Value, json};
use url::Url;

use crate::load::Load;
use crate::server::{Server, free_address};
use crate::work::{
    CONNECTIONS, DISCOVERY, ES256_CLIENT, Endpoints, Grant, Provider, RS256_CLIENT, SECRET, USERS_CLIENT, Work,
};

const WARM_UP_STEP: Duration = Duration::from_secs(2);
/// Where Hydra sends the browser. The redirect is read, and never followed.
const APPLICATION: &str = "https://app.example/";
const ACCESS_TOKEN_KEYS: &str = "hydra.jwt.access-token";

pub struct Hydra {
    server: Server,
    admin: SocketAddr,
    grants: Vec<Grant>,
    _database: Database,
}

impl Hydra {
    pub async fn start() -> Result<Self> {
        let (database, address, admin) = (Database::create().await?, free_address()?, free_address()?);
        // With fewer connections than there are requests at once, it stops answering.
        let dsn = format!("{}?sslmode=disable&max_conns=100&max_idle_conns=100", database.url());
        let mut migrate = tool("hydra")?;
        migrate.args(["migrate", "sql", "up", "--read-from-env", "--yes"]).env("DSN", &dsn);
        run(migrate).await?;

        let mut command = tool("hydra")?;
        // Even opted out, it queues one report for its maker. That would leave after six hours, so it never does.
        command
            .args(["serve", "all", "--sqa-opt-out"])
            .envs([
                ("DSN", dsn),
                ("SECRETS_SYSTEM", random_text()?),
                ("URLS_SELF_ISSUER", format!("https://{address}")),
            ])
            .envs([("SERVE_PUBLIC_PORT", address.port().to_string()), ("SERVE_ADMIN_PORT", admin.port().to_string())])
            .envs([("SERVE_PUBLIC_HOST", "127.0.0.1"), ("SERVE_ADMIN_HOST", "127.0.0.1")])
            .envs([("URLS_LOGIN", APPLICATION), ("URLS_CONSENT", APPLICATION), ("STRATEGIES_ACCESS_TOKEN", "jwt")])
            // Its default of 25,000 would be most of each request. The others do not stretch a client's secret.
            .env("OAUTH2_HASHERS_PBKDF2_ITERATIONS", "1");
        let server = Server::start(&command, address, "/health/ready").await?;
        let mut hydra = Self { server, admin, grants: Vec::new(), _database: database };
        hydra.fill().await?;
        Ok(hydra)
    }

    async fn fill(&mut self) -> Result<()> {
        for set in [ACCESS_TOKEN_KEYS, "hydra.openid.id-token"] {
            self.replace_key(set, "RS256").await?;
        }
        for id in [RS256_CLIENT, ES256_CLIENT, USERS_CLIENT] {
            let client = json!({
                "client_id": id, "client_secret": SECRET, "scope": "openid offline_access", "redirect_uris": [APPLICATION],
                "grant_types": ["client_credentials", "authorization_code", "refresh_token"], "response_types": ["code"],
            });
            self.admin(Method::POST, "/clients", &client).await?;
        }
        for number in 0..CONNECTIONS {
            let grant = self.log_in(&format!("user{number}")).await?;
            self.grants.push(grant);
        }
        Ok(())
    }

    /// Hydra's own RSA keys have 4096 bits.
    async fn replace_key(&self, set: &str, algorithm: &str) -> Result<()> {
        let key = node("bench/signing-key.js", json!({"algorithm": algorithm})).await?;
        self.admin(Method::PUT, &format!("/keys/{set}"), &json!({"keys": [key]})).await.map(drop)
    }

    /// The code flow, with this program as the login and consent application.
    async fn log_in(&self, subject: &str) -> Result<Grant> {
        let query = format!("response_type=code&client_id={USERS_CLIENT}&scope=openid+offline_access&state=0123456789");
        let (mut visitor, mut next) =
            (Visitor::new()?, self.server.url(&format!("/oauth2/auth?{query}&redirect_uri={APPLICATION}")));
        let answers =
            [("login", json!({"subject": subject})), ("consent", json!({"grant_scope": ["openid", "offline_access"]}))];
        for (step, answer) in answers {
            let challenge = visit(&mut visitor, &next, &format!("{step}_challenge")).await?;
            let path = format!("/oauth2/auth/requests/{step}/accept?{step}_challenge={challenge}");
            next = self.admin(Method::PUT, &path, &answer).await?.text("redirect_to")?.replacen("https", "http", 1);
        }
        let code = visit(&mut visitor, &next, "code").await?;
        let redeem = http()?.post(self.server.url("/oauth2/token")).basic_auth(USERS_CLIENT, Some(SECRET));
        Grant::from(
            &Reply::to(redeem.form(&[
                ("grant_type", "authorization_code"),
                ("code", &code),
                ("redirect_uri", APPLICATION),
            ]))
            .await?,
        )
    }

    async fn admin(&self, method: Method, path: &str, body: &Value) -> Result<Reply> {
        let reply = Reply::to(http()?.request(method, format!("http://{}/admin{path}", self.admin)).json(body)).await?;
        ensure!(reply.status < 300, "Hydra refused {path}: {reply:?}");
        Ok(reply)
    }
}

/// A parameter of the redirect that `url` answers with.
async fn visit(visitor: &mut Visitor, url: &str, parameter: &str) -> Result<String> {
    let page = visitor.open(Url::parse(url)?).await?;
    let target = page.leaves_for.with_context(|| format!("no redirect: {}", page.html))?;
    let found = target.query_pairs().find(|(name, _)| name == parameter);
    Ok(found.with_context(|| format!("no {parameter} in {target}"))?.1.into_owned())
}

impl Provider for Hydra {
    fn server(&mut self) -> &mut Server {
        &mut self.server
    }

    async fn load(&self, work: Work) -> Result<Option<Load>> {
        if work == Work::Es256 {
            self.replace_key(ACCESS_TOKEN_KEYS, "ES256").await?;
        }
        let endpoints = Endpoints::discover(&self.server, DISCOVERY, WARM_UP_STEP).await?;
        match work {
            Work::Introspection => {
                Ok(Some(endpoints.introspection(self.admin, "/admin/oauth2/introspect", &self.grants)))
            }
            _ => endpoints.standard(work, &self.grants).await,
        }
    }
}
