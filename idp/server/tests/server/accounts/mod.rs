//! Accounts, mail and second factors. Mail arrives at a local server that imitates Resend.

mod abuse;
mod administration;
mod broker;
mod credentials;
mod discretion;
mod erasure;
mod factors;
mod form_binding;
mod keys;
mod late_requests;
mod mail;
mod pending_sources;
mod registration;
mod self_service;
pub mod service;
mod shared_addresses;
mod sign_out;
mod step_up;
mod upstream;

use std::ops::Deref;

use chrono::TimeDelta;
use serde_json::{Value, json};
use service::Service;

use crate::harness::{Browser, Call, Idp, Reply, eventually};

const ADA: &str = "ada@example.com";
const NEW_PASSWORD: &str = "quartz-lantern-meadow-83";
const OPEN: &str = "--registration-mode=open";
const AUTHORIZE: &str = "/oidc/authorize?client_id=web&response_type=code&redirect_uri=https://web.example/cb";

/// A provider that can send mail, with the client `web`.
struct Scene {
    idp: Idp,
    resend: Service,
}

impl Deref for Scene {
    type Target = Idp;

    fn deref(&self) -> &Idp {
        &self.idp
    }
}

struct Mail(Value);

impl Mail {
    fn part(&self, name: &str) -> &str {
        self.0[name].as_str().unwrap()
    }

    fn link(&self) -> &str {
        self.part("text").lines().find(|line| line.starts_with("http")).unwrap()
    }

    fn token(&self) -> &str {
        self.link().split_once("token=").unwrap().1
    }
}

impl Scene {
    async fn new(flags: &[&str]) -> Self {
        let resend = Service::start(|_| (200, json!({ "id": "sent" }).to_string())).await;
        let url = format!("--resend-url={}", resend.url);
        let mail = [url.as_str(), "--resend-api-key=re_key", "--mail-from=Example <id@example.com>"];
        let idp = Idp::with_flags(&[&mail, flags].concat()).await;
        idp.add_client("web", |client| {
            client.settings.pkce_optional = true;
            client.settings.scopes = "openid keystead:admin".into();
        })
        .await;
        Self { idp, resend }
    }

    /// With Ada as its user, whose id it returns too.
    async fn with_ada(flags: &[&str]) -> (Self, String) {
        let scene = Self::new(flags).await;
        let id = scene.add_user(ADA).await;
        (scene, id)
    }

    /// Takes all the mail to this address, once the queue is empty.
    async fn mail_to(&self, email: &str) -> Vec<Mail> {
        let waiting = "SELECT (SELECT count(*) FROM mail_queue) + (SELECT count(*) FROM due_invitations)
            + (SELECT count(*) FROM invited_members WHERE NOT mailed)
            + (SELECT count(*) FROM member_invitations WHERE mailed_for IS NULL)";
        eventually("all mail is sent", async || self.count(waiting).await == 0).await;
        let taken = self.resend.take(|request| request.json()["to"] == json!([email]));
        taken.iter().map(|request| Mail(request.json())).collect()
    }

    async fn last_mail(&self, email: &str) -> Mail {
        self.mail_to(email).await.pop().unwrap_or_else(|| panic!("no mail came for {email}"))
    }

    async fn count(&self, query: &str) -> i64 {
        let query = sqlx::query_scalar(sqlx::AssertSqlSafe(query.to_owned()));
        query.fetch_one(&mut *self.store.conn().await.unwrap()).await.unwrap()
    }

    /// Posts under `/api/v1/auth`.
    async fn auth(&self, path: &str, body: Value) -> Reply {
        self.post(&format!("/api/v1/auth/{path}")).json(&body).reply().await
    }

    async fn login_with(&self, email: &str, password: &str) -> Reply {
        self.auth("login", json!({ "email": email, "password": password })).await
    }

    async fn signup(&self, email: &str, password: &str) -> Reply {
        self.auth("signup", json!({ "email": email, "password": password, "name": "Ada" })).await
    }

    /// Uses the newest link that this address got.
    async fn redeem(&self, email: &str, password: &str) -> Reply {
        self.auth("verify", json!({ "token": self.last_mail(email).await.token(), "password": password })).await
    }

    /// Calls `route`, such as `POST /me/password`, with a sign-in's access token.
    async fn call(&self, login: &Reply, route: &str, body: Value) -> Reply {
        let (method, path) = route.split_once(' ').unwrap();
        let token = login["accessToken"].as_str().unwrap_or_else(|| login.string("access_token"));
        self.request(method.parse().unwrap(), &format!("/api/v1{path}")).bearer_auth(token).json(&body).reply().await
    }

    /// Redeems the code that a redirect to `web` carries.
    async fn tokens(&self, redirect: &Reply) -> Reply {
        let code = &redirect.redirect_query()["code"];
        let form = [("grant_type", "authorization_code"), ("code", code), ("redirect_uri", "https://web.example/cb")];
        self.post("/oidc/token").basic_auth("web", Some("web-secret")).form(&form).reply().await.expect(200)
    }

    async fn admin(&self) -> Reply {
        let id = self.add_user("root@example.com").await;
        self.sql(&format!("UPDATE users SET role = 'admin' WHERE id = '{id}'")).await;
        let target = format!("{AUTHORIZE}&scope=keystead:admin");
        self.tokens(&self.browser().sign_in_at(&target, "root@example.com").await).await
    }

    async fn signed_in(&self, email: &str) -> Browser<'_> {
        let mut browser = self.browser();
        browser.sign_in_at("/login", email).await.expect(200);
        browser
    }

    /// Returns the key and the recovery codes.
    async fn add_totp(&self, login: &Reply) -> (String, Vec<String>) {
        let begun = self.call(login, "POST /me/factors", json!({ "kind": "totp" })).await.expect(200);
        let answer = json!({ "kind": "totp", "state": begun["state"], "code": self.next_code(begun.string("secret")) });
        let confirmed = self.call(login, "POST /me/factors/confirm", answer).await.expect(200);
        (begun.string("secret").into(), serde_json::from_value(confirmed["recoveryCodes"].clone()).unwrap())
    }

    async fn add_device(&self, user_id: &str, name: &str) {
        self.sql(&format!(
            "INSERT INTO devices (id, user_id, name, public_key, fingerprint, trusted, created_at, last_seen_at)
             VALUES ('dev_1', '{user_id}', '{name}', '', '', true, now(), now())"
        ))
        .await;
    }

    async fn answer(&self, refusal: &Reply, kind: &str, code: &str) -> Reply {
        self.auth("mfa", json!({ "token": refusal["challenge"]["token"], "kind": kind, "code": code })).await
    }

    async fn reasons(&self, event: &str) -> Vec<String> {
        self.events(event).await.iter().map(|data| data["reason"].as_str().unwrap().to_owned()).collect()
    }
}

impl Idp {
    /// What an authenticator app with this key shows half a minute from now, when that time has come.
    pub fn next_code(&self, secret: &str) -> String {
        self.clock.advance(TimeDelta::seconds(30));
        let app = totp_rs::Totp::from_url(format!("otpauth://totp/a?secret={secret}")).unwrap();
        app.generate(self.clock.now().timestamp() as u64).to_string()
    }
}

fn secret_on(page: &Reply) -> &str {
    page.text.split_once(r#"id="secret">"#).unwrap().1.split_once('<').unwrap().0
}

/// The target of the page's link with these words.
#[track_caller]
fn link(page: &Reply, words: &str) -> String {
    let pattern = regex::Regex::new(&format!(r#"href="([^"]*)">{}</a>"#, regex::escape(words))).unwrap();
    pattern.captures(&page.text).unwrap_or_else(|| panic!("no link {words:?} in {}", page.text))[1]
        .replace("&#38;", "&")
}

#[track_caller]
fn says(page: &Reply, words: &str) {
    assert!(page.text.contains(words), "{} does not say {words:?}: {}", page.url, page.text);
}
