//! Upstream providers, against a local server that follows each vendor's documentation.

mod choice;
mod exchange;
mod health;
mod linking;
mod login;
mod ownership;
pub mod post;
mod removal;
mod resets;
mod revocation;
mod role_cap;
mod routing;
mod saml;
mod saml_accounts;
mod saml_provider;
mod upgrade;
mod upstream;
mod vendors;

use keystead_core::clients::GrantType;
use keystead_core::providers::{Attributes, OidcSettings, Protocol, Provider, ProviderSettings, client_secret_context};
use keystead_core::workspaces::MemberRole;
use serde_json::{Value, json};
use upstream::Upstream;

use crate::harness::{Browser, Call, Idp, Reply, claims};

const SIGN_IN_FIRST: &str = "Sign in to your account the way you usually do";
const TURNED_OFF: &str = "Your sign-in provider has been turned off";

/// A provider with the workspace `mercy`, which owns `mercy.example`, and one upstream.
pub struct Scene {
    pub idp: Idp,
    pub upstream: Upstream,
}

impl Scene {
    pub async fn start() -> Self {
        Self::with_flags(&[]).await
    }

    pub async fn with_flags(flags: &[&str]) -> Self {
        let idp = Idp::with_flags(&[&["--outbound-allow", "127.0.0.1"], flags].concat()).await;
        for id in ["mercy", "other"] {
            idp.add_workspace(id, &[]).await;
            idp.sql(&format!("INSERT INTO workspace_domains VALUES ('{id}.example', '{id}')")).await;
        }
        Self { upstream: Upstream::start(idp.clock.clone()).await, idp }
    }

    /// Declares the upstream as a provider of `mercy`.
    pub async fn declare(&self, id: &str, customise: impl FnOnce(&mut Provider)) {
        let oidc = OidcSettings {
            issuer: self.upstream.issuer.clone(),
            client_id: "keystead".into(),
            scopes: vec!["openid".into()],
            ..OidcSettings::default()
        };
        let secret = self.idp.vault.sealer().seal(&client_secret_context(id), upstream::SECRET.as_bytes());
        let mut provider = Provider {
            id: id.into(),
            workspace_id: Some("mercy".into()),
            enabled: true,
            settings: ProviderSettings {
                display_name: format!("The {id} directory"),
                domains: Vec::new(),
                enforce: false,
                break_glass_accounts: Vec::new(),
                just_in_time: true,
                role: MemberRole::Member,
                group_roles: Default::default(),
                attributes: Attributes { email: "email".into(), name: "name".into(), groups: "groups".into() },
                protocol: Protocol::Oidc(oidc),
            },
            sealed_client_secret: Some(secret.unwrap()),
            owner: None,
        };
        customise(&mut provider);
        keystead_store::providers::put(&mut self.idp.store.conn().await.unwrap(), &provider, self.idp.clock.now())
            .await
            .unwrap();
        self.idp.caught_up().await;
    }

    /// As [`Self::declare`], and the client `mobile` may exchange its tokens.
    pub async fn declare_for_exchange(&self, id: &str, customise: impl FnOnce(&mut Provider)) {
        self.idp.add_client("mobile", |client| client.settings.grant_types.push(GrantType::TokenExchange)).await;
        self.declare(id, |provider| {
            oidc(provider).exchange_clients = vec!["mobile".into()];
            customise(provider);
        })
        .await;
    }

    /// Exchanges an upstream token with these claims.
    pub async fn exchange(&self, claims: Value) -> Reply {
        let form = [
            ("grant_type", "urn:ietf:params:oauth:grant-type:token-exchange"),
            ("subject_token_type", "urn:ietf:params:oauth:token-type:id_token"),
            ("subject_token", &self.upstream.token(claims)),
            ("scope", "openid"),
        ];
        self.idp.post("/oidc/token").basic_auth("mobile", Some("mobile-secret")).form(&form).reply().await
    }

    /// Signs in with the password, and connects the identity by hand.
    pub async fn connect(&self, email: &str, id: &str, claims: Value) {
        let mut browser = self.idp.browser();
        browser.sign_in_at("/login?method=password", email).await.expect(200);
        let question = self.travel(&mut browser, &format!("{id}?intent=link"), claims).await;
        browser.submit(&question, &[]).await.expect(200);
    }

    /// The sign-in of a new owner of `mercy`.
    pub async fn owner(&self) -> Reply {
        let id = self.idp.add_user("owner@home.example").await;
        self.idp.sql(&format!("INSERT INTO members VALUES ('mercy', '{id}', 'owner', false, '{{}}', now())")).await;
        self.idp.login("owner@home.example").await.expect(200)
    }

    pub async fn invite(&self, owner: &Reply, email: &str) {
        let request = self.idp.post("/api/v1/workspaces/mercy/members").bearer_auth(owner.string("accessToken"));
        request.json(&json!({"email": email, "role": "member"})).reply().await.expect(202);
    }

    /// Goes to the provider, which vouches for `claims`, and back.
    pub async fn travel(&self, browser: &mut Browser<'_>, id: &str, claims: Value) -> Reply {
        let departure = browser.open(&format!("/sso/start/{id}")).await.expect(303);
        browser.open(&self.upstream.approve(&departure, claims)).await
    }

    /// The last page of a login in a new browser.
    pub async fn attempt(&self, id: &str, claims: Value) -> Reply {
        self.travel(&mut self.idp.browser(), id, claims).await
    }

    /// The claims of our tokens after a login in a new browser.
    pub async fn sign_in(&self, id: &str, claims: Value) -> Value {
        let mut browser = self.idp.browser();
        self.travel(&mut browser, id, claims).await.expect(200);
        self.tokens(&mut browser).await
    }

    /// The claims of the access and ID tokens that the browser's session yields.
    pub async fn tokens(&self, browser: &mut Browser<'_>) -> Value {
        let scope = "openid profile email groups";
        self.idp
            .add_client("app", |client| {
                client.settings.scopes = scope.into();
                client.settings.pkce_optional = true;
            })
            .await;
        let redirect_uri = "https://app.example/cb";
        let request =
            format!("/oidc/authorize?response_type=code&client_id=app&scope={scope}&redirect_uri={redirect_uri}");
        let code = browser.open(&request).await.redirect_query().remove("code").expect("a code");
        let form = [("grant_type", "authorization_code"), ("code", &code), ("redirect_uri", redirect_uri)];
        let tokens = browser.send(self.idp.post("/oidc/token").basic_auth("app", Some("app-secret")).form(&form)).await;
        let mut all = claims(tokens.string("access_token"));
        all.as_object_mut().unwrap().append(claims(tokens.string("id_token")).as_object_mut().unwrap());
        all
    }
}

pub fn oidc(provider: &mut Provider) -> &mut OidcSettings {
    match &mut provider.settings.protocol {
        Protocol::Oidc(settings) => settings,
        Protocol::Saml(_) => panic!("the provider speaks SAML"),
    }
}

/// Someone with a verified address.
pub fn person(subject: &str, email: &str) -> Value {
    json!({"sub": subject, "email": email, "email_verified": true, "name": "Grace"})
}

/// `base` with these members set, or removed where they are null.
pub fn with(mut base: Value, changes: Value) -> Value {
    let members = base.as_object_mut().unwrap();
    members.extend(changes.as_object().unwrap().clone());
    members.retain(|_, value| !value.is_null());
    base
}

#[track_caller]
pub fn assert_page(reply: &Reply, status: u16, text: &str) {
    assert!(
        reply.status == status && reply.text.contains(text),
        "no {status} with {text:?}: {} {}",
        reply.status,
        reply.text
    );
}
