//! A form that was left open while another user signed in with the same browser.

use keystead_core::clients::GrantType;

use super::{ADA, Scene, says};
use crate::admin::at_console;
use crate::harness::{Browser, Call, PASSWORD, Party, Reply};

const BO: &str = "bo@example.com";
const REFUSAL: &str = "This page was for another account";

/// Posts to `action` with the page's own token, as a button on it would.
async fn press(scene: &Scene, browser: &mut Browser<'_>, page: &Reply, action: &str) -> Reply {
    assert!(page.text.contains(&format!(r#"action="{action}""#)), "no form for {action}: {}", page.text);
    browser.send(scene.post(action).form(&page.form(&["csrf"]).1)).await
}

#[tokio::test]
async fn no_account_form_acts_on_the_user_who_signed_in_since() {
    let (scene, id) = Scene::with_ada(&[]).await;
    scene.add_user(BO).await;
    let mut browser = scene.signed_in(ADA).await;
    let mut forms = Vec::new();
    for (path, action) in [
        ("/me/profile", "/me/profile"),
        ("/me/password", "/me/password"),
        ("/me/email", "/me/email"),
        ("/me/delete", "/me/delete"),
        ("/me/factors?kind=totp", "/me/factors"),
        ("/me", "/me/export"),
        ("/oidc/logout", "/oidc/logout/confirm"),
    ] {
        forms.push((browser.open(path).await.expect(200), action));
    }
    scene.add_factor(&id).await;
    forms.push((browser.open("/me").await, "/me/recovery-codes"));
    forms.push((browser.open("/me").await, "/me/factors/remove"));

    browser.sign_in_at("/login", BO).await.expect(200);
    let events = scene.count("SELECT count(*) FROM events").await;
    for (page, action) in &forms {
        says(&press(&scene, &mut browser, page, action).await.expect(409), REFUSAL);
    }
    assert_eq!(scene.count("SELECT count(*) FROM events").await, events);

    scene.sql("DELETE FROM factors").await;
    browser.sign_in_at("/login", ADA).await.expect(200);
    browser.submit(&forms[0].0, &[("name", "Ada King")]).await.expect(200);
    assert_eq!(scene.count(&format!("SELECT count(*) FROM users WHERE name = 'Ada King' AND id = '{id}'")).await, 1);
}

#[tokio::test]
async fn allow_on_the_device_page_counts_only_for_the_user_it_showed() {
    let (scene, _) = Scene::with_ada(&[]).await;
    scene.add_user(BO).await;
    scene.add_client("tv", |client| client.settings.grant_types.push(GrantType::DeviceCode)).await;
    let as_tv = |path| scene.post(path).basic_auth("tv", Some("tv-secret"));
    let started = as_tv("/oidc/device").form(&[("scope", "openid")]).reply().await.expect(200);
    let mut browser = scene.signed_in(ADA).await;
    let page = browser.open(started.string("verification_uri_complete")).await.expect(200);

    browser.sign_in_at("/login", BO).await.expect(200);
    says(&browser.submit(&page, &[("decision", "allow")]).await.expect(409), REFUSAL);
    let grant = "urn:ietf:params:oauth:grant-type:device_code";
    let poll = as_tv("/oidc/token").form(&[("grant_type", grant), ("device_code", started.string("device_code"))]);
    poll.reply().await.expect_error(400, "authorization_pending");
}

#[tokio::test]
async fn a_console_form_is_not_sent_in_another_admins_name() {
    let scene = Scene::new(&[]).await;
    let admin = Party::admin(&scene).await;
    let other = Party::user(&scene, "other").await;
    scene.sql("UPDATE users SET role = 'admin'").await;
    let mut browser = at_console(&admin).await;
    let page = browser.open("/admin/invitations").await.expect(200);

    browser.sign_in_at("/login", &other.email).await.expect(200);
    scene.sql("UPDATE sessions SET amr = '{pwd,otp,mfa}'").await;
    says(&browser.submit(&page, &[("email", BO)]).await.expect(409), REFUSAL);
    assert_eq!(scene.count("SELECT count(*) FROM users").await, 2);
}

#[tokio::test]
async fn a_second_factor_is_not_given_for_whoever_began_to_sign_in_since() {
    let (scene, ada) = Scene::with_ada(&["--mfa-policy=required"]).await;
    scene.add_factor(&ada).await;
    scene.add_factor(&scene.add_user(BO).await).await;
    let mut browser = scene.browser();
    let for_ada = browser.sign_in_at("/login", ADA).await.expect(200);
    browser.sign_in_at("/login", BO).await.expect(200);
    says(&browser.submit(&for_ada, &[("code", "000000")]).await.expect(409), REFUSAL);
    assert_eq!(scene.count("SELECT count(*) FROM failures").await, 0);
}

#[tokio::test]
async fn a_login_form_serves_anyone_and_a_form_without_a_session_leads_to_it() {
    let (scene, _) = Scene::with_ada(&[]).await;
    scene.add_user(BO).await;
    let mut browser = scene.signed_in(ADA).await;
    let login = browser.open("/login").await;
    let profile = browser.open("/me/profile").await;
    browser.sign_in_at("/login", BO).await.expect(200);
    says(&browser.submit(&login, &[("email", ADA), ("password", PASSWORD)]).await.expect(200), ADA);

    browser.cookies.remove("id-session");
    assert_eq!(browser.submit(&profile, &[("name", "Nobody")]).await.expect(200).url.path(), "/login");
}
