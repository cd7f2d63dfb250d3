//! Keystead without a cluster: `keystead apply`, and calls to the JSON API.

use anyhow::Result;
use reqwest::Method;
use serde_json::{Value, json};

use crate::{Installation, Reply, User, http, run_with_input};

impl Installation {
    /// Runs `keystead apply` on these manifests, and returns what it prints.
    pub async fn apply(&self, manifests: &str) -> Result<String> {
        let mut command = self.command(&["apply", "-", "--secrets-dir"])?;
        command.arg(self.folder().join("secrets"));
        run_with_input(command, manifests).await
    }

    pub async fn log_in(&self, user: &User) -> Result<Reply> {
        let request = http()?.post(format!("{}/api/v1/auth/login", self.issuer()));
        Reply::to(request.json(&json!({"email": user.email, "password": user.password}))).await
    }

    pub async fn api_as(&self, user: &User) -> Result<Api> {
        let token = self.log_in(user).await?.text("accessToken")?;
        Ok(Api { http: http()?, url: format!("{}/api/v1", self.issuer()), token })
    }
}

/// The JSON API, as one user.
#[derive(Clone)]
pub struct Api {
    http: reqwest::Client,
    pub url: String,
    token: String,
}

impl Api {
    pub async fn call(&self, method: Method, path: &str, body: Value) -> Result<Reply> {
        let request = self.http.request(method, format!("{}{path}", self.url)).bearer_auth(&self.token);
        Reply::to(if body.is_null() { request } else { request.json(&body) }).await
    }
}
