//! Keycloak by `start --optimized`, on PostgreSQL, with refresh tokens that rotate.

use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use keystead_e2e::{Database, Reply, cache, http, run};
use serde_json::{Value, json};
use tempfile::TempDir;
use url::Url;

use crate::load::{Load, Request};
use crate::server::{Server, free_address};
use crate::work::{
    CONNECTIONS, ES256_CLIENT, Endpoints, Grant, PASSWORD, Provider, RS256_CLIENT, SECRET, USERS_CLIENT, Work,
    as_client,
};

const DISCOVERY: &str = "/realms/bench/.well-known/openid-configuration";
const TOKEN: &str = "/realms/bench/protocol/openid-connect/token";
/// Java's compiler shares the one core with the requests.
const WARM_UP_STEP: Duration = Duration::from_secs(10);

pub struct Keycloak {
    server: Server,
    grants: Vec<Grant>,
    _database: Database,
    _home: TempDir,
}

fn realm() -> Value {
    let service = |id, algorithm| {
        json!({
            "clientId": id, "secret": SECRET, "serviceAccountsEnabled": true, "standardFlowEnabled": false,
            "attributes": {"access.token.signed.response.alg": algorithm},
        })
    };
    // It introspects only for a client in the token's audience.
    let audience = json!({
        "name": "audience", "protocol": "openid-connect", "protocolMapper": "oidc-audience-mapper",
        "config": {"included.client.audience": USERS_CLIENT, "access.token.claim": "true", "introspection.token.claim": "true"},
    });
    let app = json!({
        "clientId": USERS_CLIENT, "secret": SECRET, "directAccessGrantsEnabled": true, "protocolMappers": [audience],
    });
    let user = |number| {
        json!({
            "username": format!("user{number}"), "email": format!("user{number}@example.com"), "emailVerified": true,
            "firstName": "A", "lastName": "User", "enabled": true, "credentials": [{"type": "password", "value": PASSWORD}],
        })
    };
    json!({
        "realm": "bench", "enabled": true, "revokeRefreshToken": true, "accessTokenLifespan": 3600,
        "ssoSessionIdleTimeout": 7200, "passwordPolicy": "hashAlgorithm(argon2) and hashIterations(3)",
        "clients": [service(RS256_CLIENT, "RS256"), service(ES256_CLIENT, "ES256"), app],
        "users": (0..CONNECTIONS).map(user).collect::<Vec<_>>(),
    })
}

fn login_form(number: usize) -> String {
    format!("grant_type=password&scope=openid&username=user{number}&password={}", PASSWORD.replace(' ', "+"))
}

impl Keycloak {
    pub async fn start() -> Result<Self> {
        // A copy, since the tests' own is built for a database in memory.
        let (home, database, address) = (TempDir::new()?, Database::create().await?, free_address()?);
        let mut copy = Command::new("cp");
        copy.arg("-R").arg(cache()?.join("keycloak/.")).arg(home.path());
        run(copy).await.context("Keycloak is missing: run `scripts/install keycloak`")?;
        let script = home.path().join("bin/kc.sh");
        let mut build = Command::new(&script);
        build.args(["build", "--db=postgres"]);
        run(build).await?;

        let url = Url::parse(&database.url())?;
        let jdbc =
            format!("jdbc:postgresql://{}{}", &url[url::Position::BeforeHost..url::Position::AfterPort], url.path());
        let mut command = Command::new(script);
        command
            .args(["start", "--optimized", "--cache=local", "--http-enabled=true", "--http-host=127.0.0.1"])
            .args([format!("--http-port={}", address.port()), format!("--hostname=http://{address}")])
            .args(["--spi-password-hashing--argon2--memory=65536", "--spi-password-hashing--argon2--iterations=3"])
            .envs([("KC_DB_URL", jdbc.as_str()), ("KC_DB_USERNAME", url.username())])
            .env("KC_DB_PASSWORD", url.password().unwrap_or_default())
            .envs([("KC_BOOTSTRAP_ADMIN_USERNAME", "admin"), ("KC_BOOTSTRAP_ADMIN_PASSWORD", PASSWORD)])
            .env("JAVA_OPTS_KC_HEAP", "-Xms64m -Xmx2g");
        let server = Server::start(&command, address, "/realms/master/.well-known/openid-configuration").await?;
        let mut keycloak = Self { server, grants: Vec::new(), _database: database, _home: home };
        keycloak.fill().await?;
        Ok(keycloak)
    }

    async fn fill(&mut self) -> Result<()> {
        self.admin("", Some(realm())).await?;
        let key =
            json!({"name": "p256", "providerId": "ecdsa-generated", "providerType": "org.keycloak.keys.KeyProvider"});
        self.admin("/bench/components", Some(key)).await?;

        let users = self.admin("/bench/users?max=1", None).await?;
        let id = users[0]["id"].as_str().context("no user")?;
        let credentials = self.admin(&format!("/bench/users/{id}/credentials"), None).await?;
        let cost: Value = serde_json::from_str(credentials[0]["credentialData"].as_str().context("no password")?)?;
        let is_ours = cost["hashIterations"] == 3 && cost["additionalParameters"]["memory"][0] == "65536";
        ensure!(is_ours, "Keycloak hashes passwords at another cost: {cost}");

        for number in 0..CONNECTIONS {
            let login = http()?.post(self.server.url(TOKEN)).basic_auth(USERS_CLIENT, Some(SECRET));
            let login = login.header("content-type", "application/x-www-form-urlencoded").body(login_form(number));
            self.grants.push(Grant::from(&Reply::to(login).await?)?);
        }
        Ok(())
    }

    /// Posts the body, or gets without one.
    async fn admin(&self, path: &str, body: Option<Value>) -> Result<Value> {
        let (http, url) = (http()?, self.server.url(&format!("/admin/realms{path}")));
        let form =
            [("grant_type", "password"), ("client_id", "admin-cli"), ("username", "admin"), ("password", PASSWORD)];
        let login = http.post(self.server.url("/realms/master/protocol/openid-connect/token")).form(&form);
        let token = Reply::to(login).await?.text("access_token")?;
        let request = body.map_or_else(|| http.get(&url), |body| http.post(&url).json(&body));
        let reply = Reply::to(request.bearer_auth(token).timeout(Duration::from_secs(300))).await?;
        ensure!(reply.status < 300, "Keycloak refused {path}: {reply:?}");
        Ok(reply.body)
    }
}

impl Provider for Keycloak {
    fn server(&mut self) -> &mut Server {
        &mut self.server
    }

    async fn load(&self, work: Work) -> Result<Option<Load>> {
        let endpoints = Endpoints::discover(&self.server, DISCOVERY, WARM_UP_STEP).await?;
        let login = |number| Request::post(self.server.address, TOKEN, &as_client(USERS_CLIENT), login_form(number));
        match work {
            Work::Login => endpoints.login((0..CONNECTIONS).map(login), "access_token").await.map(Some),
            _ => endpoints.standard(work, &self.grants).await,
        }
    }
}
