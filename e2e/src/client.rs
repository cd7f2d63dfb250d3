//! An OAuth client by hand, for requests that a library would not send, and for tests that need no browser.

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};
use aws_lc_rs::digest::{SHA256, digest};
use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};
use reqwest::RequestBuilder;
use serde_json::Value;
use url::Url;

use crate::polling::TIMEOUT;
use crate::{User, Visitor, eventually, keep_secret, random_text, secrets};

/// A plain HTTP client that follows no redirect and uses no proxy.
pub fn http() -> Result<reqwest::Client> {
    // Without roots, because reading the system's takes longer than most requests do.
    let builder = reqwest::Client::builder().no_proxy().tls_certs_only([]).timeout(TIMEOUT);
    Ok(builder.redirect(reqwest::redirect::Policy::none()).build()?)
}

/// A JSON answer.
#[derive(Debug)]
pub struct Reply {
    pub status: u16,
    pub body: Value,
    has_retry_after: bool,
}

impl Reply {
    pub async fn to(request: RequestBuilder) -> Result<Self> {
        let response = request.send().await?;
        let has_retry_after = response.headers().contains_key(reqwest::header::RETRY_AFTER);
        let (status, text) = (response.status().as_u16(), response.text().await?);
        let body = serde_json::from_str(&text).unwrap_or(Value::String(text));
        secrets::note_reply(&body);
        Ok(Self { status, body, has_retry_after })
    }

    /// Whether it is a 429 or a 503 that says when to try again.
    pub fn asks_to_retry(&self) -> bool {
        matches!(self.status, 429 | 503) && self.has_retry_after
    }

    /// A string field of a successful answer.
    pub fn text(&self, field: &str) -> Result<String> {
        ensure!(self.status < 300, "the request failed: {self:?}");
        Ok(self.body[field].as_str().with_context(|| format!("no {field} in {self:?}"))?.to_owned())
    }

    /// The status and the `error` field.
    pub fn refusal(&self) -> (u16, &str) {
        (self.status, self.body["error"].as_str().unwrap_or_default())
    }
}

/// An authorization code, and what it takes to spend it.
#[derive(Clone)]
pub struct Code {
    pub value: String,
    pub verifier: String,
    pub redirect_uri: String,
}

#[derive(Clone)]
pub struct Client {
    pub id: String,
    /// Sent in Basic authentication as it is, like curl does. Without one, the id goes in the form.
    pub password: Option<String>,
    /// The whole Secret that the client was made from.
    pub secret: BTreeMap<String, String>,
    url: String,
    scope: &'static str,
    http: reqwest::Client,
}

impl Client {
    pub fn from_secret(secret: BTreeMap<String, String>) -> Result<Self> {
        keep_secret("a client secret", secret.get("client-secret").map_or("", String::as_str));
        Ok(Self {
            id: secret.get("client-id").context("the Secret has no client-id")?.clone(),
            password: secret.get("client-secret").cloned(),
            url: secret.get("issuer").context("the Secret has no issuer")?.clone(),
            secret,
            scope: "openid profile email",
            http: http()?,
        })
    }

    /// The same client, talking to one replica.
    pub fn at(&self, url: &str) -> Self {
        Self { url: url.into(), ..self.clone() }
    }

    /// The same client, asking for these scopes when it signs a user in.
    pub fn asking_for(self, scope: &'static str) -> Self {
        Self { scope, ..self }
    }

    pub fn with_password(&self, password: &str) -> Self {
        keep_secret("a client secret", password);
        Self { password: Some(password.into()), ..self.clone() }
    }

    /// Waits until the news of this client and its secret has reached the replica.
    pub async fn wait_until_known(&self) -> Result<()> {
        eventually(&format!("{} knows {}", self.url, self.id), async || {
            let reply = self.refresh("unknown").await?;
            ensure!(reply.status == 400 && reply.refusal().1 != "invalid_client", "{reply:?}");
            Ok(())
        })
        .await
    }

    /// Posts a form to a path such as `/oidc/token`, authenticated as this client.
    pub async fn post(&self, path: &str, form: &[(&str, &str)]) -> Result<Reply> {
        let request = self.http.post(format!("{}{path}", self.url));
        Reply::to(match &self.password {
            Some(password) => request.basic_auth(&self.id, Some(password)).form(form),
            None => request.form(&[form, &[("client_id", &self.id)]].concat()),
        })
        .await
    }

    /// Gets a path such as `/api/v1/users/me` with an access token.
    pub async fn get(&self, path: &str, access_token: &str) -> Result<Reply> {
        Reply::to(self.http.get(format!("{}{path}", self.url)).bearer_auth(access_token)).await
    }

    pub async fn client_credentials(&self) -> Result<Reply> {
        self.post("/oidc/token", &[("grant_type", "client_credentials")]).await
    }

    pub async fn refresh(&self, refresh_token: &str) -> Result<Reply> {
        self.post("/oidc/token", &[("grant_type", "refresh_token"), ("refresh_token", refresh_token)]).await
    }

    pub async fn redeem(&self, code: &Code) -> Result<Reply> {
        let form = [
            ("grant_type", "authorization_code"),
            ("code", &code.value),
            ("code_verifier", &code.verifier),
            ("redirect_uri", &code.redirect_uri),
        ];
        self.post("/oidc/token", &form).await
    }

    pub fn authorization_url(&self, redirect_uri: &str, verifier: &str) -> Result<Url> {
        let parameters = [
            ("response_type", "code"),
            ("client_id", &self.id),
            ("redirect_uri", redirect_uri),
            ("scope", self.scope),
            ("code_challenge", &BASE64_URL_SAFE_NO_PAD.encode(digest(&SHA256, verifier.as_bytes()))),
            ("code_challenge_method", "S256"),
        ];
        Ok(Url::parse_with_params(&format!("{}/oidc/authorize", self.url), parameters)?)
    }

    /// Takes a user through the login page, and the consent page if there is one.
    pub async fn authorize(&self, user: &User, redirect_uri: &str) -> Result<Code> {
        let verifier = random_text()? + &random_text()?;
        let mut visitor = Visitor::new()?;
        let login = visitor.open(self.authorization_url(redirect_uri, &verifier)?).await?;
        let mut page = visitor.sign_in(&login, user).await?;
        if page.leaves_for.is_none() {
            page = visitor.press(&page, "Allow", &[]).await?;
        }
        let callback = page.leaves_for.with_context(|| format!("no redirect to the client:\n{}", page.html))?;
        let code = callback.query_pairs().find(|(name, _)| name == "code");
        let value = code.with_context(|| format!("no code in {callback}"))?.1.into_owned();
        keep_secret("an authorization code", &value);
        keep_secret("a PKCE verifier", &verifier);
        Ok(Code { value, verifier, redirect_uri: redirect_uri.into() })
    }

    /// The whole code flow. Returns the token endpoint's answer.
    pub async fn log_in(&self, user: &User, redirect_uri: &str) -> Result<Reply> {
        self.redeem(&self.authorize(user, redirect_uri).await?).await
    }
}
