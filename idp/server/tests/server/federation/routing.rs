use keystead_core::providers::{Provider, Vendor};
use serde_json::json;

use super::{Scene, assert_page, oidc, person};
use crate::harness::{Call, PASSWORD};

fn enforced(provider: &mut Provider) {
    provider.settings.domains = vec!["mercy.example".into()];
    provider.settings.enforce = true;
    provider.settings.break_glass_accounts = vec!["spare@mercy.example".into()];
}

#[tokio::test]
async fn the_email_comes_first_and_decides_between_provider_and_password() {
    let scene = Scene::start().await;
    scene.idp.add_user("ada@home.example").await;
    scene.declare("staff", enforced).await;
    let mut browser = scene.idp.browser();
    let first = browser.open("/login").await;
    assert!(!first.text.contains(r#"type="password""#) && !first.text.contains("The staff directory"));

    let departure = browser.submit(&first, &[("email", "Grace@mercy.example")]).await;
    assert_eq!(departure.redirect_query()["login_hint"], "Grace@mercy.example");
    let second = browser.submit(&first, &[("email", "ada@home.example")]).await;
    let home = browser.submit(&second, &[("email", "ada@home.example"), ("password", PASSWORD)]).await;
    assert_page(&home, 200, "ada@home.example");
}

#[tokio::test]
async fn enforce_closes_passwords_and_other_providers_except_for_break_glass_accounts() {
    let scene = Scene::with_flags(&["--break-glass-accounts", "root@mercy.example"]).await;
    for name in ["ada", "spare", "root"] {
        scene.idp.add_user(&format!("{name}@mercy.example")).await;
    }
    scene.declare("staff", enforced).await;
    scene.declare("social", |provider| provider.workspace_id = None).await;

    scene.idp.login("ADA@mercy.example").await.expect_error(403, "SSO_REQUIRED");
    scene.idp.login("nobody@mercy.example").await.expect_error(403, "SSO_REQUIRED");
    scene.idp.browser().sign_in_at("/login?method=password", "ada@mercy.example").await.expect(403);
    assert_page(&scene.attempt("social", person("s1", "new@mercy.example")).await, 403, "enforced");
    scene.idp.login("spare@mercy.example").await.expect(200);
    scene.idp.browser().sign_in_at("/login?method=password", "root@mercy.example").await.expect(200);
}

#[tokio::test]
async fn enforce_closes_every_link_by_mail() {
    let mail = ["--resend-url=http://127.0.0.1:9", "--resend-api-key=unused", "--mail-from=id@example.com"];
    let scene = Scene::with_flags(&mail).await;
    scene.declare("staff", enforced).await;
    for path in ["signup", "forgot-password", "magic-link"] {
        let body = json!({"email": "ada@mercy.example", "password": PASSWORD, "name": "Ada"});
        scene.idp.post(&format!("/api/v1/auth/{path}")).json(&body).reply().await.expect_error(403, "SSO_REQUIRED");
    }
}

#[tokio::test]
async fn a_login_for_one_workspace_offers_its_providers_and_no_others() {
    let scene = Scene::start().await;
    scene.declare("staff", enforced).await;
    scene.declare("contractors", |_| {}).await;
    scene.declare("theirs", |provider| provider.workspace_id = Some("other".into())).await;
    scene.declare("social", |provider| provider.workspace_id = None).await;
    scene.idp.add_client("app", |client| client.settings.pkce_optional = true).await;

    let request = "/oidc/authorize?response_type=code&client_id=app&scope=openid&redirect_uri=https://app.example/cb";
    let page = scene.idp.browser().open(&format!("{request}&workspace_id=mercy")).await;

    let offered =
        ["staff", "contractors", "social", "theirs"].map(|id| page.text.contains(&format!("The {id} directory")));
    assert_eq!(offered, [true, true, true, false]);
}

#[tokio::test]
async fn an_address_without_a_provider_of_its_own_goes_to_the_broker() {
    let scene = Scene::with_flags(&["--auth-backend", "keycloak_broker"]).await;
    scene.declare("staff", enforced).await;
    scene.declare("broker", |provider| (provider.workspace_id, oidc(provider).vendor) = (None, Vendor::Keycloak)).await;
    let mut browser = scene.idp.browser();
    let page = browser.open("/login").await;
    let departure = browser.submit(&page, &[("email", "ada@home.example")]).await;
    assert_eq!(departure.redirect_query()["redirect_uri"], format!("{}/sso/callback", scene.idp.issuer));
}

#[tokio::test]
async fn with_external_providers_only_no_password_is_asked_for_or_taken() {
    let scene = Scene::with_flags(&["--auth-backend", "external_oidc_only"]).await;
    scene.idp.add_user("ada@home.example").await;
    scene.declare("social", |provider| provider.workspace_id = None).await;

    let page = scene.idp.browser().open("/login").await;
    assert!(page.text.contains("The social directory") && !page.text.contains("password"));
    scene.idp.login("ada@home.example").await.expect_error(403, "SSO_REQUIRED");
    assert_eq!(scene.sign_in("social", person("s1", "new@home.example")).await["email"], "new@home.example");
}

#[tokio::test]
async fn a_password_for_an_enforced_domain_counts_against_the_networks_limit() {
    let scene = Scene::with_flags(&["--ip-limit=2"]).await;
    scene.declare("staff", enforced).await;
    for (status, code) in [(403, "SSO_REQUIRED"), (403, "SSO_REQUIRED"), (429, "RATE_LIMITED")] {
        scene.idp.login("ada@mercy.example").await.expect_error(status, code);
    }
}
