//! What is measured, and the requests for it, which are the same for every provider.

use std::time::Duration;

use anyhow::{Context, Result, ensure};
use base64::prelude::{BASE64_STANDARD, BASE64_URL_SAFE_NO_PAD, Engine};
use jsonwebtoken::{Algorithm, DecodingKey, Validation};
use keystead_e2e::{Reply, http};
use serde_json::Value;
use url::Url;

use crate::load::{Load, Request};
use crate::server::Server;

pub const CONNECTIONS: usize = 32;
/// One core hashes one password at a time, so a few keep it busy.
const LOGIN_CONNECTIONS: usize = 4;
pub const RSA_BITS: usize = 2048;
pub const PASSWORD: &str = "a passphrase for measuring only";
pub const SECRET: &str = "a-client-secret-for-measuring-only-0123456789";
pub const FORM: &str = "content-type: application/x-www-form-urlencoded\r\n";
pub const DISCOVERY: &str = "/.well-known/openid-configuration";

/// The clients that every provider has, all with [`SECRET`].
pub const RS256_CLIENT: &str = "rs256";
pub const ES256_CLIENT: &str = "es256";
pub const USERS_CLIENT: &str = "app";

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Work {
    Rs256,
    Es256,
    Refresh,
    Introspection,
    Login,
    Jwks,
    Discovery,
}

impl Work {
    /// In the order of running: a refresh ends Hydra's access tokens, and ES256 replaces its key.
    pub const ALL: [Self; 7] =
        [Self::Rs256, Self::Introspection, Self::Refresh, Self::Login, Self::Jwks, Self::Discovery, Self::Es256];
    pub const AT_SCALE: [Self; 4] = [Self::Es256, Self::Introspection, Self::Refresh, Self::Login];

    pub fn name(self) -> &'static str {
        match self {
            Self::Rs256 => "Client credentials, RS256",
            Self::Es256 => "Client credentials, ES256",
            Self::Refresh => "Refresh",
            Self::Introspection => "Introspection",
            Self::Login => "Password login",
            Self::Jwks => "JWKS",
            Self::Discovery => "Discovery",
        }
    }
}

pub trait Provider {
    fn server(&mut self) -> &mut Server;

    /// None for work that the provider does not do.
    async fn load(&self, work: Work) -> Result<Option<Load>>;
}

/// What makes a reply valid.
#[derive(Clone, Default)]
pub struct Expected {
    /// Every reply holds this text.
    pub marker: String,
    /// Every reply holds an ID token and a new refresh token.
    pub rotates: bool,
    /// A sample's access token is in this field, signed in this way by one of these keys.
    token: Option<(&'static str, Algorithm, Value)>,
}

impl Expected {
    pub fn examine(&self, reply: &str) -> Result<()> {
        let reply: Value = serde_json::from_str(reply)?;
        let Some((field, algorithm, jwks)) = &self.token else { return Ok(()) };
        let token = reply[field].as_str().context("no access token")?;
        let kid = jsonwebtoken::decode_header(token)?.kid.context("no kid")?;
        let mut keys = jwks["keys"].as_array().into_iter().flatten();
        let key = keys.find(|key| key["kid"] == kid.as_str()).context("the token's key is not published")?;
        if let Some(modulus) = key["n"].as_str() {
            ensure!(BASE64_URL_SAFE_NO_PAD.decode(modulus)?.len() * 8 == RSA_BITS, "the key has another size");
        }
        let mut validation = Validation::new(*algorithm);
        validation.validate_aud = false;
        let key = DecodingKey::from_jwk(&serde_json::from_value(key.clone())?)?;
        jsonwebtoken::decode::<Value>(token, &key, &validation).context("the access token does not verify")?;
        Ok(())
    }
}

/// A user's tokens, held by [`USERS_CLIENT`].
pub struct Grant {
    pub access_token: String,
    pub refresh_token: String,
}

impl Grant {
    pub fn from(reply: &Reply) -> Result<Self> {
        Ok(Self { access_token: reply.text("access_token")?, refresh_token: reply.text("refresh_token")? })
    }
}

/// Makes the loads of one provider, from its discovery document.
pub struct Endpoints<'a> {
    server: &'a Server,
    discovery_path: &'static str,
    document: Value,
    warm_up_step: Duration,
}

impl<'a> Endpoints<'a> {
    pub async fn discover(server: &'a Server, discovery_path: &'static str, warm_up_step: Duration) -> Result<Self> {
        let document = Reply::to(http()?.get(server.url(discovery_path))).await?.body;
        Ok(Self { server, discovery_path, document, warm_up_step })
    }

    /// Any work but a login, for which there is no standard.
    pub async fn standard(&self, work: Work, grants: &[Grant]) -> Result<Option<Load>> {
        Ok(Some(match work {
            Work::Rs256 => self.client_credentials(Algorithm::RS256, &[RS256_CLIENT]).await?,
            Work::Es256 => self.client_credentials(Algorithm::ES256, &[ES256_CLIENT]).await?,
            Work::Refresh => self.refresh(grants.iter().map(|grant| &grant.refresh_token)).await?,
            Work::Introspection => {
                self.introspection(self.server.address, &self.path("introspection_endpoint")?, grants)
            }
            Work::Jwks => self.document(&self.path("jwks_uri")?, r#""keys""#),
            Work::Discovery => self.document(self.discovery_path, r#""token_endpoint""#),
            Work::Login => return Ok(None),
        }))
    }

    pub async fn client_credentials(&self, algorithm: Algorithm, clients: &[impl AsRef<str>]) -> Result<Load> {
        let (path, form) = (self.path("token_endpoint")?, "grant_type=client_credentials");
        let request = |id: &str| Request::post(self.server.address, &path, &as_client(id), form.into());
        let requests = clients.iter().cycle().take(clients.len().max(CONNECTIONS)).map(|id| request(id.as_ref()));
        Ok(self.load(requests, self.tokens("access_token", algorithm).await?))
    }

    pub async fn refresh(&self, tokens: impl Iterator<Item = &String>) -> Result<Load> {
        let (path, headers) = (self.path("token_endpoint")?, as_client(USERS_CLIENT));
        let forms = tokens.map(|token| format!("grant_type=refresh_token&refresh_token={token}"));
        let expected = Expected { rotates: true, ..self.tokens("access_token", Algorithm::RS256).await? };
        Ok(self.load(forms.map(|form| Request::post(self.server.address, &path, &headers, form)), expected))
    }

    pub fn introspection(&self, address: std::net::SocketAddr, path: &str, grants: &[Grant]) -> Load {
        let (headers, marker) = (as_client(USERS_CLIENT), r#""active":true"#.into());
        let forms = grants.iter().map(|grant| format!("token={}&token_type_hint=access_token", grant.access_token));
        let requests = forms.map(|form| Request::post(address, path, &headers, form));
        Load { address, ..self.load(requests, Expected { marker, ..Expected::default() }) }
    }

    /// `field` is where the reply has its access token.
    pub async fn login(&self, requests: impl Iterator<Item = Request>, field: &'static str) -> Result<Load> {
        Ok(Load { connections: LOGIN_CONNECTIONS, ..self.load(requests, self.tokens(field, Algorithm::RS256).await?) })
    }

    fn document(&self, path: &str, marker: &str) -> Load {
        let requests = (0..CONNECTIONS).map(|_| Request::get(self.server.address, path));
        self.load(requests, Expected { marker: marker.into(), ..Expected::default() })
    }

    fn load(&self, requests: impl Iterator<Item = Request>, expected: Expected) -> Load {
        let (address, warm_up_step) = (self.server.address, self.warm_up_step);
        Load { address, connections: CONNECTIONS, requests: requests.collect(), expected, warm_up_step }
    }

    async fn tokens(&self, field: &'static str, algorithm: Algorithm) -> Result<Expected> {
        let jwks = Reply::to(http()?.get(self.server.url(&self.path("jwks_uri")?))).await?.body;
        Ok(Expected { marker: format!(r#""{field}":"ey"#), rotates: false, token: Some((field, algorithm, jwks)) })
    }

    fn path(&self, endpoint: &str) -> Result<String> {
        let url = self.document[endpoint].as_str().with_context(|| format!("discovery has no {endpoint}"))?;
        Ok(Url::parse(url)?.path().into())
    }
}

/// The headers of a form from this client.
pub fn as_client(id: &str) -> String {
    format!("{FORM}authorization: Basic {}\r\n", BASE64_STANDARD.encode(format!("{id}:{SECRET}")))
}
