//! Basic plan: a code works once, for its own client and request.

use chrono::TimeDelta;

use super::*;

#[tokio::test]
async fn reuse_is_refused_and_revokes_what_the_first_use_issued() {
    let idp = provider(|_| {}).await;
    let code = code_of(&signed_in(&idp).await.open(&authorize_url(&[])).await);
    let first = redeem(&idp, &code).await.expect(200);

    let without_verifier = as_client(&idp, "web", "/oidc/token", &code_form(&code)[..3]);
    without_verifier.reply().await.expect_error(400, "invalid_grant");
    userinfo(&idp, &first).await.expect(200);

    idp.clock.advance(TimeDelta::minutes(2));
    redeem(&idp, &code).await.expect_error(400, "invalid_grant");
    userinfo(&idp, &first).await.expect(401);
    refresh(&idp, &first, &[]).await.expect_error(400, "invalid_grant");
    assert_eq!(idp.events("authorization.revoked").await[0]["reason"], "code_reused");
}

#[tokio::test]
async fn failed_client_authentication_and_other_clients_spend_nothing() {
    let idp = provider(|_| {}).await;
    idp.add_client("other", |_| {}).await;
    let code = code_of(&signed_in(&idp).await.open(&authorize_url(&[])).await);
    let form = code_form(&code);
    idp.post("/oidc/token")
        .basic_auth("web", Some("wrong"))
        .form(&form)
        .reply()
        .await
        .expect_error(401, "invalid_client");
    as_client(&idp, "other", "/oidc/token", &form).reply().await.expect_error(400, "invalid_grant");
    let in_body = [&form[..], &[("client_id", "web"), ("client_secret", "web-secret")]].concat();
    idp.post("/oidc/token").form(&in_body).reply().await.expect(200);
}

#[tokio::test]
async fn a_wrong_verifier_or_redirect_uri_burns_the_code() {
    let idp = provider(|_| {}).await;
    let mut browser = signed_in(&idp).await;
    let other_verifier = "x".repeat(43);
    for (index, wrong) in [(2, "https://web.example/other"), (3, other_verifier.as_str()), (3, "")] {
        let code = code_of(&browser.open(&authorize_url(&[])).await);
        let mut form = code_form(&code);
        form[index].1 = wrong;
        as_client(&idp, "web", "/oidc/token", &form).reply().await.expect_error(400, "invalid_grant");
        redeem(&idp, &code).await.expect_error(400, "invalid_grant");
    }
}

#[tokio::test]
async fn a_code_ends_after_a_minute_or_with_its_session() {
    let idp = provider(|_| {}).await;
    let mut browser = signed_in(&idp).await;
    let code = code_of(&browser.open(&authorize_url(&[])).await);
    idp.clock.advance(TimeDelta::seconds(61));
    redeem(&idp, &code).await.expect_error(400, "invalid_grant");

    let code = code_of(&browser.open(&authorize_url(&[])).await);
    idp.sql("UPDATE sessions SET ended_at = now()").await;
    redeem(&idp, &code).await.expect_error(400, "invalid_grant");
}

#[tokio::test]
async fn a_missing_key_is_a_503_that_spends_nothing() {
    let idp = provider(|client| client.settings.access_token.algorithm = Some(Algorithm::EdDSA)).await;
    let code = code_of(&signed_in(&idp).await.open(&authorize_url(&[])).await);
    let refusal = redeem(&idp, &code).await.expect_error(503, "temporarily_unavailable");
    assert!(refusal.string("error_description").contains("SigningKey") && !refusal.header("retry-after").is_empty());
    idp.add_client("web", |_| {}).await;
    redeem(&idp, &code).await.expect(200);
}
