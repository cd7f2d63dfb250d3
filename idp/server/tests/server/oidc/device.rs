use chrono::TimeDelta;
use keystead_core::clients::GrantType;

use super::*;

async fn with_device_client() -> Idp {
    provider(|client| client.settings.grant_types.push(GrantType::DeviceCode)).await
}

async fn start(idp: &Idp) -> Reply {
    as_client(idp, "web", "/oidc/device", &[("scope", "openid email")]).reply().await
}

async fn poll(idp: &Idp, started: &Reply) -> Reply {
    let form = [
        ("grant_type", "urn:ietf:params:oauth:grant-type:device_code"),
        ("device_code", started.string("device_code")),
    ];
    as_client(idp, "web", "/oidc/token", &form).reply().await
}

#[tokio::test]
async fn a_device_waits_until_its_user_allows_it_and_gets_tokens_once() {
    let idp = with_device_client().await;
    let started = start(&idp).await.expect(200);
    poll(&idp, &started).await.expect_error(400, "authorization_pending");
    // So that the second poll is too early however slow the machine is.
    idp.clock.advance(TimeDelta::minutes(-1));
    poll(&idp, &started).await.expect_error(400, "slow_down");
    idp.clock.advance(TimeDelta::minutes(1));

    let mut browser = idp.browser();
    let sloppy = started.string("user_code").to_lowercase().replace('-', "+");
    let page = browser.sign_in_at(&format!("/device?user_code={sloppy}"), ADA).await.expect(200);
    assert!(page.text.contains(started.string("user_code")));
    poll(&idp, &started).await.expect_error(400, "authorization_pending");
    browser.submit(&page, &[("decision", "allow")]).await.expect(200);
    browser.open(started.string("verification_uri_complete")).await.expect(400);

    let tokens = poll(&idp, &started).await.expect(200);
    assert_eq!(userinfo(&idp, &tokens).await["email"], ADA);
    poll(&idp, &started).await.expect_error(400, "invalid_grant");
}

#[tokio::test]
async fn a_denied_an_expired_and_an_unentitled_request_each_say_so() {
    let idp = with_device_client().await;
    let (started, mut browser) = (start(&idp).await, signed_in(&idp).await);
    let page = browser.open(started.string("verification_uri_complete")).await;
    browser.submit(&page, &[("decision", "deny")]).await.expect(200);
    poll(&idp, &started).await.expect_error(400, "access_denied");

    let forgotten = start(&idp).await;
    idp.clock.advance(TimeDelta::minutes(10));
    poll(&idp, &forgotten).await.expect_error(400, "expired_token");
    browser.open(forgotten.string("verification_uri_complete")).await.expect(400);
    idp.add_client("web", |_| {}).await;
    start(&idp).await.expect_error(400, "unauthorized_client");
}

#[tokio::test]
async fn guessing_user_codes_is_cut_off() {
    let idp = with_device_client().await;
    let (started, mut browser) = (start(&idp).await, signed_in(&idp).await);
    for _ in 0..10 {
        browser.open("/device?user_code=AAAA-AAAA").await.expect(400);
    }
    browser.open(started.string("verification_uri_complete")).await.expect(429);
    idp.clock.advance(TimeDelta::minutes(15));
    browser.open(start(&idp).await.string("verification_uri_complete")).await.expect(200);
}
