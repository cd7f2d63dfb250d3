//! Basic plan: when the user is asked to sign in, choose or agree.

use chrono::TimeDelta;

use super::*;
use crate::harness::claims;

fn id_claim(tokens: &Reply, name: &str) -> Value {
    claims(tokens.string("id_token"))[name].clone()
}

#[tokio::test]
async fn prompt_none_never_shows_a_page() {
    let idp = provider(|_| {}).await;
    let url = authorize_url(&[("prompt", "none")]);
    assert_eq!(error_of(&idp.browser().open(&url).await), "login_required");
    let mut browser = signed_in(&idp).await;
    code_of(&browser.open(&url).await);
    idp.add_client("web", |client| client.settings.skip_consent = false).await;
    assert_eq!(error_of(&browser.open(&url).await), "consent_required");
}

#[tokio::test]
async fn prompt_login_and_an_exceeded_max_age_need_a_new_sign_in_that_cannot_be_skipped() {
    let idp = provider(|_| {}).await;
    let mut browser = signed_in(&idp).await;
    let mut earlier = tokens(&idp, &mut browser, &[]).await;
    for demand in [("prompt", "login"), ("max_age", "1"), ("max_age", "0")] {
        idp.clock.advance(TimeDelta::seconds(2));
        let login = browser.open(&authorize_url(&[demand])).await.expect(200);
        let skipped = browser.open(&login.form(&["password"]).1["return_to"]).await.expect(200);
        assert_eq!(skipped.url.path(), "/login");

        let later = redeem(&idp, &code_of(&browser.sign_in_at(login.url.as_str(), ADA).await)).await;
        assert!(id_claim(&later, "auth_time").as_i64() > id_claim(&earlier, "auth_time").as_i64());
        assert_eq!(id_claim(&later, "sid"), id_claim(&earlier, "sid"));
        earlier = later;
    }
    let within = tokens(&idp, &mut browser, &[("max_age", "10000")]).await;
    assert_eq!(id_claim(&within, "auth_time"), id_claim(&earlier, "auth_time"));
}

#[tokio::test]
async fn a_waiting_request_cannot_be_altered_and_expires() {
    let idp = provider(|_| {}).await;
    let return_to = idp.browser().open(&authorize_url(&[])).await.form(&["password"]).1.remove("return_to").unwrap();
    let mut browser = signed_in(&idp).await;
    browser.open(&return_to.replacen("request=eyJ", "request=ICB7", 1)).await.expect(400);
    code_of(&browser.open(&return_to).await);
    idp.clock.advance(TimeDelta::hours(25));
    browser.open(&return_to).await.expect(400);
}

#[tokio::test]
async fn an_id_token_hint_admits_only_its_own_user_even_once_expired() {
    let idp = provider(|_| {}).await;
    idp.add_user("bo@example.com").await;
    let mut ada = signed_in(&idp).await;
    let tokens = tokens(&idp, &mut ada, &[]).await;
    idp.clock.advance(TimeDelta::hours(1));
    let silently = |hint| authorize_url(&[("prompt", "none"), ("id_token_hint", tokens.string(hint))]);
    code_of(&ada.open(&silently("id_token")).await);
    assert_eq!(error_of(&ada.open(&silently("access_token")).await), "invalid_request");

    let mut bo = idp.browser();
    let url = authorize_url(&[("id_token_hint", tokens.string("id_token"))]);
    assert_eq!(error_of(&bo.sign_in_at(&url, "bo@example.com").await), "login_required");
    assert_eq!(error_of(&bo.open(&silently("id_token")).await), "login_required");
}

#[tokio::test]
async fn hints_reach_the_login_page() {
    let idp = provider(|_| {}).await;
    let page = idp.browser().open(&authorize_url(&[("login_hint", ADA), ("ui_locales", "fr es")])).await.expect(200);
    assert!(page.text.contains(r#"<html lang="es">"#) && page.text.contains(ADA), "{}", page.text);
}

#[tokio::test]
async fn the_login_and_register_pages_can_be_elsewhere() {
    let idp =
        Idp::with_flags(&["--login-url=https://app.example/in?a=b", "--register-url=https://app.example/up"]).await;
    idp.add_client("web", |_| {}).await;
    for (change, start) in [
        (("nonce", "n"), "https://app.example/in?a=b&return_to="),
        (("prompt", "create"), "https://app.example/up?return_to="),
        (("screen_hint", "signup"), "https://app.example/up?return_to="),
    ] {
        let answer = idp.browser().open(&authorize_url(&[change])).await;
        assert!(answer.header("location").starts_with(start), "{}", answer.header("location"));
        assert!(answer.redirect_query()["return_to"].starts_with(&idp.issuer));
    }
}

#[tokio::test]
async fn consent_is_remembered_until_more_is_asked_for() {
    let idp = provider(|client| {
        client.settings.skip_consent = false;
        client.settings.display_name = "<b>Shop</b>".into();
    })
    .await;
    let mut browser = signed_in(&idp).await;
    let page = browser.open(&authorize_url(&[])).await.expect(200);
    assert!(page.text.contains("Shop") && !page.text.contains("<b>"));
    assert_eq!(error_of(&browser.submit(&page, &[("decision", "deny")]).await), "access_denied");
    browser.submit(&page, &[("decision", "continue")]).await.expect(200);
    browser.submit(&page, &[("decision", "allow"), ("csrf", "wrong")]).await.expect(403);
    code_of(&browser.submit(&page, &[("decision", "allow")]).await);

    code_of(&browser.open(&authorize_url(&[])).await);
    for more in [("prompt", "consent"), ("scope", "openid email"), ("claims", r#"{"userinfo": {"email": null}}"#)] {
        browser.open(&authorize_url(&[more])).await.expect(200).form(&["decision"]);
    }
}

#[tokio::test]
async fn an_answer_counts_only_for_the_user_who_was_asked() {
    let idp = provider(|client| client.settings.skip_consent = false).await;
    idp.add_user("bo@example.com").await;
    let mut browser = signed_in(&idp).await;
    let for_ada = browser.open(&authorize_url(&[])).await;
    browser.sign_in_at("/login", "bo@example.com").await;
    assert!(browser.submit(&for_ada, &[("decision", "allow")]).await.expect(200).text.contains("bo@example.com"));
}

#[tokio::test]
async fn select_account_goes_on_or_switches() {
    let idp = provider(|_| {}).await;
    let bo = idp.add_user("bo@example.com").await;
    let mut browser = signed_in(&idp).await;
    let page = browser.open(&authorize_url(&[("prompt", "select_account")])).await.expect(200);
    let as_ada = redeem(&idp, &code_of(&browser.submit(&page, &[("decision", "continue")]).await)).await;

    let login = browser.submit(&page, &[("decision", "switch")]).await;
    let as_bo = redeem(&idp, &code_of(&browser.sign_in_at(login.url.as_str(), "bo@example.com").await)).await;
    assert_eq!(id_claim(&as_bo, "sub"), bo);
    userinfo(&idp, &as_ada).await.expect(401);
}

#[tokio::test]
async fn acr_says_what_happened_and_an_essential_one_is_never_waived() {
    let idp = provider(|_| {}).await;
    let mut browser = signed_in(&idp).await;
    assert_eq!(id_claim(&tokens(&idp, &mut browser, &[("acr_values", "1 2")]).await, "acr"), "urn:keystead:acr:1fa");
    for (acr, expected) in
        [("gold", "unmet_authentication_requirements"), ("urn:keystead:acr:mfa", "interaction_required")]
    {
        let essential = json!({ "id_token": { "acr": { "essential": true, "values": [acr] } } }).to_string();
        assert_eq!(
            error_of(&browser.open(&authorize_url(&[("claims", &essential), ("prompt", "none")])).await),
            expected
        );
    }
}

#[tokio::test]
async fn what_a_confined_session_allows_counts_for_no_other() {
    let idp = provider(|client| client.settings.skip_consent = false).await;
    idp.add_workspace("mercy", &[(&idp.add_user("bo@example.com").await, "member")]).await;
    let (mut confined, mut own) = (idp.browser(), idp.browser());
    confined.sign_in_at("/login", "bo@example.com").await;
    idp.sql("UPDATE sessions SET confined_to = 'mercy'").await;
    own.sign_in_at("/login", "bo@example.com").await;

    let page = confined.open(&authorize_url(&[])).await;
    code_of(&confined.submit(&page, &[("decision", "allow")]).await);
    let silently = authorize_url(&[("prompt", "none")]);
    code_of(&confined.open(&silently).await);
    assert_eq!(error_of(&own.open(&silently).await), "consent_required");
}
