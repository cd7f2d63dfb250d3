use keystead_core::clients::GrantType;
use reqwest::Method;
use serde_json::{Value, json};

use super::{Call, Idp, Reply};

/// A user or a service, with a token for the API.
#[derive(Clone)]
pub struct Party<'a> {
    pub idp: &'a Idp,
    pub id: String,
    pub email: String,
    pub token: String,
    pub refresh_token: String,
}

impl<'a> Party<'a> {
    pub async fn user(idp: &'a Idp, name: &str) -> Self {
        let email = format!("{name}@example.com");
        let id = idp.add_user(&email).await;
        let mut party = Self { idp, id, email, token: String::new(), refresh_token: String::new() };
        party.sign_in().await;
        party
    }

    /// A platform admin, signed in to a client that has `keystead:admin`.
    pub async fn admin(idp: &'a Idp) -> Self {
        let admin = Self::user(idp, "root").await;
        idp.sql(&format!("UPDATE users SET role = 'admin' WHERE id = '{}'", admin.id)).await;
        admin.through("console", "keystead:admin", None).await
    }

    /// The same user, in a new client with this scope.
    pub async fn through(&self, client_id: &str, scope: &str, workspace_id: Option<&str>) -> Self {
        let idp = self.idp;
        idp.add_client(client_id, |client| {
            client.settings.scopes = scope.into();
            client.workspace_id = workspace_id.map(Into::into);
        })
        .await;
        // The pair of RFC 7636 appendix B.
        let (verifier, challenge) =
            ("dBjftJeZ4CVP-mB92K27uhbUJU1p1r_wW1gFWFOEjXk", "E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM");
        let redirect = format!("https://{client_id}.example/cb");
        let query = format!("client_id={client_id}&redirect_uri={redirect}&scope={scope}&code_challenge={challenge}");
        let target = format!("/oidc/authorize?response_type=code&code_challenge_method=S256&{query}");
        let code = &idp.browser().sign_in_at(&target, &self.email).await.redirect_query()["code"];
        let form = [("grant_type", "authorization_code"), ("code", code), ("redirect_uri", &redirect)];
        let tokens =
            token_request(idp, client_id, &[&form[..], &[("code_verifier", verifier)]].concat()).await.expect(200);
        Self {
            token: tokens.string("access_token").into(),
            refresh_token: tokens.string("refresh_token").into(),
            ..self.clone()
        }
    }

    pub async fn service(idp: &'a Idp, id: &str, workspace_id: Option<&str>) -> Self {
        idp.add_client(id, |client| {
            client.settings.grant_types = vec![GrantType::ClientCredentials];
            client.settings.scopes = "keystead:internal".into();
            client.workspace_id = workspace_id.map(Into::into);
        })
        .await;
        let tokens =
            token_request(idp, id, &[("grant_type", "client_credentials"), ("scope", "keystead:internal")]).await;
        let token = tokens.expect(200).string("access_token").into();
        Self { idp, id: id.into(), email: String::new(), token, refresh_token: String::new() }
    }

    pub async fn sign_in(&mut self) {
        self.keep(&self.idp.login(&self.email).await.expect(200));
    }

    /// Refreshes with this query, and keeps the new tokens if there are any.
    pub async fn switch(&mut self, query: &str) -> Reply {
        let request = self.idp.post(&format!("/api/v1/auth/refresh?{query}")).bearer_auth(&self.refresh_token);
        let reply = request.reply().await;
        if reply.status == 200 {
            self.keep(&reply);
        }
        reply
    }

    fn keep(&mut self, tokens: &Reply) {
        (self.token, self.refresh_token) = (tokens.string("accessToken").into(), tokens.string("refreshToken").into());
    }

    pub async fn call(&self, method: Method, path: &str, body: Value) -> Reply {
        let request = self.idp.request(method, &format!("/api/v1{path}")).bearer_auth(&self.token);
        if body.is_null() { request } else { request.json(&body) }.reply().await
    }

    pub async fn get(&self, path: &str) -> Reply {
        self.call(Method::GET, path, Value::Null).await
    }

    pub async fn post(&self, path: &str, body: Value) -> Reply {
        self.call(Method::POST, path, body).await
    }

    pub async fn put(&self, path: &str, body: Value) -> Reply {
        self.call(Method::PUT, path, body).await
    }

    pub async fn patch(&self, path: &str, body: Value) -> Reply {
        self.call(Method::PATCH, path, body).await
    }

    pub async fn delete(&self, path: &str) -> Reply {
        self.call(Method::DELETE, path, Value::Null).await
    }

    /// Makes one of the `workspaces` or `agencies`, and returns its id.
    pub async fn found(&self, kind: &str) -> String {
        self.post(&format!("/{kind}"), json!({"name": "Acme"})).await.expect(201).string("id").into()
    }

    /// Invites `other` to the workspace or agency at `path`, who accepts.
    pub async fn enlist(&self, path: &str, other: &Party<'_>, role: &str) {
        let offer =
            self.post(&format!("{path}/members"), json!({"email": other.email, "role": role})).await.expect(202);
        other.post(&format!("/me/invitations/{}/accept", offer.string("id")), Value::Null).await.expect(204);
    }

    /// The codes that are effective at a node of the token's workspace.
    pub async fn modules_at(&self, node: &str) -> Vec<String> {
        column(&self.get(&format!("/me/access-context?node={node}")).await.expect(200)["effectiveModules"], "code")
    }
}

pub async fn token_request(idp: &Idp, client_id: &str, form: &[(&str, &str)]) -> Reply {
    idp.post("/oidc/token").basic_auth(client_id, Some(format!("{client_id}-secret"))).form(form).reply().await
}

pub fn column(rows: &Value, field: &str) -> Vec<String> {
    rows.as_array().unwrap().iter().map(|row| row[field].as_str().unwrap().into()).collect()
}
