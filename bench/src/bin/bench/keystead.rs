//! `keystead serve` with its default settings, the access log among them.

use std::net::SocketAddr;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use anyhow::Result;
use jsonwebtoken::Algorithm;
use keystead_e2e::{Installation, Reply, http};
use serde_json::json;

use crate::load::{Load, Request};
use crate::population::{InUse, Population};
use crate::server::{Server, free_address};
use crate::work::{
    DISCOVERY, ES256_CLIENT, Endpoints, Grant, PASSWORD, Provider, RS256_CLIENT, SECRET, USERS_CLIENT, Work,
};

const WARM_UP_STEP: Duration = Duration::from_secs(1);
/// The sessions whose access tokens are introspected, where there are that many.
const MOST_INTROSPECTED: usize = 2_000;

pub struct Keystead {
    server: Server,
    in_use: InUse,
    grants: Vec<Grant>,
    _installation: Installation,
}

fn manifests() -> String {
    let resource = |kind, name: &str, spec| {
        let metadata = json!({"name": name, "namespace": "keystead"});
        json!({"apiVersion": "keystead.dev/v1alpha1", "kind": kind, "metadata": metadata, "spec": spec}).to_string()
    };
    let key = |name, algorithm| resource("SigningKey", name, json!({"algorithm": algorithm}));
    let service = |id, algorithm| {
        let token = json!({"algorithm": algorithm, "audiences": ["api"]});
        let spec =
            json!({"clientId": id, "grantTypes": ["client_credentials"], "scopes": ["read"], "accessToken": token});
        resource("OAuthClient", id, spec)
    };
    let app = json!({
        "clientId": USERS_CLIENT, "scopes": ["openid", "offline_access"], "redirectUris": ["https://app.example/"],
    });
    [
        key("rsa", "RS256"),
        key("p256", "ES256"),
        service(RS256_CLIENT, "RS256"),
        service(ES256_CLIENT, "ES256"),
        resource("OAuthClient", USERS_CLIENT, app),
    ]
    .join("\n---\n")
}

impl Keystead {
    pub async fn start(population: Population) -> Result<Self> {
        Self::start_build(population, None).await
    }

    /// With a `program`, that build serves what this one has set up.
    pub async fn start_build(population: Population, program: Option<&Path>) -> Result<Self> {
        let installation = Installation::new().await?;
        installation.apply(&manifests()).await?;
        let mut in_use = population.write(&installation).await?;

        let address = SocketAddr::from(([127, 0, 0, 1], installation.port));
        let mut command = installation.command(&["serve"])?;
        command.env("KEYSTEAD_LISTEN", address.to_string()).env("KEYSTEAD_OPS_LISTEN", free_address()?.to_string());
        if let Some(program) = program {
            let settings = command.get_envs().filter_map(|(name, value)| Some((name, value?)));
            let mut other = Command::new(program);
            other.arg("serve").envs(settings);
            command = other;
        }
        let server = Server::start(&command, address, DISCOVERY).await?;

        let (http, mut grants) = (http()?, Vec::new());
        for token in in_use.refresh_tokens.iter_mut().take(MOST_INTROSPECTED) {
            let form = [("grant_type", "refresh_token"), ("refresh_token", token.as_str())];
            let request = http.post(server.url("/oidc/token")).basic_auth(USERS_CLIENT, Some(SECRET)).form(&form);
            let grant = Grant::from(&Reply::to(request).await?)?;
            token.clone_from(&grant.refresh_token);
            grants.push(grant);
        }
        Ok(Self { server, in_use, grants, _installation: installation })
    }

    fn login(&self, email: &str) -> Request {
        let body = json!({"email": email, "password": PASSWORD}).to_string();
        Request::post(self.server.address, "/api/v1/auth/login", "content-type: application/json\r\n", body)
    }
}

impl Provider for Keystead {
    fn server(&mut self) -> &mut Server {
        &mut self.server
    }

    async fn load(&self, work: Work) -> Result<Option<Load>> {
        let endpoints = Endpoints::discover(&self.server, DISCOVERY, WARM_UP_STEP).await?;
        let InUse { client_ids, emails, refresh_tokens } = &self.in_use;
        match work {
            Work::Es256 => endpoints.client_credentials(Algorithm::ES256, client_ids).await.map(Some),
            Work::Refresh => endpoints.refresh(refresh_tokens.iter()).await.map(Some),
            Work::Login => endpoints.login(emails.iter().map(|email| self.login(email)), "accessToken").await.map(Some),
            _ => endpoints.standard(work, &self.grants).await,
        }
    }
}
