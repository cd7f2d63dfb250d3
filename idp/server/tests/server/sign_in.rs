//! The login page, and sessions through the JSON API.

use chrono::TimeDelta;
use serde_json::json;

use crate::harness::{Browser, Call, Idp, PASSWORD, Reply, claims};

const ADA: &str = "ada@example.com";

async fn me(idp: &Idp, login: &Reply) -> Reply {
    idp.get("/api/v1/users/me").bearer_auth(login.string("accessToken")).reply().await
}

async fn refresh(idp: &Idp, login: &Reply, query: &str) -> Reply {
    idp.post(&format!("/api/v1/auth/refresh{query}")).bearer_auth(login.string("refreshToken")).reply().await
}

#[tokio::test]
async fn the_login_page_sets_a_guarded_cookie_and_returns_only_to_our_own_pages() {
    let idp = Idp::start().await;
    idp.add_user(ADA).await;
    let mut browser: Browser = idp.browser();
    let page = browser.open("/login?return_to=https://elsewhere.example/").await.expect(200);
    assert!(page.header("content-security-policy").starts_with("default-src 'none'"));

    let (_, mut form) = page.form(&["password"]);
    form.extend(
        [("email", " ADA@example.com"), ("password", PASSWORD), ("return_to", "//a.example")]
            .map(|(a, b)| (a.into(), b.into())),
    );
    let cookie = format!("id-csrf={}", browser.cookies["id-csrf"]);
    let reply = idp.post("/login").header("cookie", cookie).form(&form).reply().await.expect(303);
    assert_eq!(reply.header("location"), "/");
    let set = reply.header("set-cookie");
    assert!(set.starts_with("id-session=") && set.contains("HttpOnly") && set.contains("SameSite=Lax"), "{set}");
    assert_eq!(idp.events("user.logged_in").await[0]["amr"], json!(["pwd"]));
}

#[tokio::test]
async fn a_form_from_elsewhere_signs_nobody_in() {
    let idp = Idp::start().await;
    idp.add_user(ADA).await;
    let (mut browser, mut other) = (idp.browser(), idp.browser());
    let page = browser.open("/login").await;
    other.open("/login").await;
    other.submit(&page, &[("email", ADA), ("password", PASSWORD)]).await.expect(403);

    let form = [("email", ADA), ("password", PASSWORD), ("csrf", &page.form(&[]).1["csrf"])];
    browser.send(idp.post("/login").header("origin", "https://sibling.example").form(&form)).await.expect(403);
    assert!(idp.events("session.created").await.is_empty());
    browser.send(idp.post("/login").header("origin", &idp.issuer).form(&form)).await.expect(200);
}

#[tokio::test]
async fn a_wrong_password_and_an_unknown_address_look_alike_and_input_stays_text() {
    let idp = Idp::start().await;
    idp.add_user(ADA).await;
    let attempt = async |email: &str| {
        idp.post("/api/v1/auth/login").json(&json!({ "email": email, "password": "x" })).reply().await
    };
    let known = attempt(ADA).await.expect_error(401, "INVALID_CREDENTIALS");
    let unknown = attempt("nobody@example.com").await.expect_error(401, "INVALID_CREDENTIALS");
    assert_eq!(known["message"], unknown["message"]);
    assert_eq!(known.string("requestId"), known.header("x-request-id"));

    let mut browser = idp.browser();
    let page = browser.open("/login?ui_locales=es").await;
    let page = browser.submit(&page, &[("email", r#""><b>x</b>"#), ("password", "x")]).await.expect(401);
    assert!(page.text.contains("no son correctos") && !page.text.contains("<b>"), "{}", page.text);
}

#[tokio::test]
async fn logout_takes_effect_on_the_next_call() {
    let idp = Idp::start().await;
    let id = idp.add_user(ADA).await;
    let [first, second, third] = [idp.login(ADA).await, idp.login(ADA).await, idp.login(ADA).await];
    assert_eq!(me(&idp, &first).await.expect(200)["id"], id);
    assert_eq!(claims(first.string("accessToken"))["aud"], idp.issuer);

    idp.delete("/api/v1/auth/logout").bearer_auth(first.string("accessToken")).reply().await.expect(204);
    me(&idp, &first).await.expect_error(401, "UNAUTHORIZED");
    refresh(&idp, &first, "").await.expect_error(401, "INVALID_REFRESH_TOKEN");
    me(&idp, &third).await.expect(200);

    idp.delete("/api/v1/auth/logout?everywhere=true")
        .bearer_auth(second.string("accessToken"))
        .reply()
        .await
        .expect(204);
    me(&idp, &third).await.expect(401);
}

#[tokio::test]
async fn a_suspended_user_loses_access_at_once() {
    let idp = Idp::start().await;
    idp.add_user(ADA).await;
    let login = idp.login(ADA).await;
    idp.sql("UPDATE users SET status = 'suspended'").await;
    me(&idp, &login).await.expect(401);
    idp.login(ADA).await.expect_error(403, "ACCOUNT_INACTIVE");
}

#[tokio::test]
async fn the_cookie_refreshes_only_from_our_own_origins() {
    let idp = Idp::with_flags(&["--api-origins=https://app.example"]).await;
    idp.add_user(ADA).await;
    let mut browser = idp.browser();
    browser.sign_in_at("/login", ADA).await;
    let from = |origin: &str| idp.post("/api/v1/auth/refresh").header("origin", origin);

    browser.send(from("https://other.example")).await.expect_error(403, "ORIGIN_NOT_ALLOWED");
    browser.open("/api/v1/auth/refresh").await.expect_error(403, "ORIGIN_NOT_ALLOWED");
    let first = browser.send(from(&idp.issuer)).await.expect(200);
    let listed = browser.send(from("https://app.example")).await.expect(200);
    assert_eq!(listed.header("access-control-allow-credentials"), "true");
    browser.send(idp.get("/api/v1/auth/refresh").header("sec-fetch-site", "same-origin")).await.expect(200);

    idp.clock.advance(TimeDelta::minutes(5));
    refresh(&idp, &first, "").await.expect(200);
}

#[tokio::test]
async fn a_session_ends_when_idle_or_old_and_a_workspace_may_tighten_that() {
    let idp = Idp::with_flags(&["--session-idle-timeout=10d", "--session-max-lifetime=20d"]).await;
    let id = idp.add_user(ADA).await;
    let (idle, mut busy) = (idp.login(ADA).await, idp.login(ADA).await);
    for _ in 0..2 {
        idp.clock.advance(TimeDelta::days(9));
        busy = refresh(&idp, &busy, "").await.expect(200);
    }
    refresh(&idp, &idle, "").await.expect(401);
    idp.clock.advance(TimeDelta::days(3));
    refresh(&idp, &busy, "").await.expect(401);

    idp.add_workspace("strict", &[(&id, "member")]).await;
    idp.sql(r#"UPDATE workspaces SET settings = '{"sessions": {"idleSeconds": 600, "concurrent": 1}}'"#).await;
    let (older, newer) = (idp.login(ADA).await, idp.login(ADA).await);
    me(&idp, &older).await.expect(401);
    me(&idp, &newer).await.expect(200);
    idp.clock.advance(TimeDelta::minutes(11));
    idp.sql("UPDATE workspaces SET settings = '{}'").await;
    refresh(&idp, &newer, "").await.expect(401);
}

#[tokio::test]
async fn one_session_too_many_ends_the_one_used_longest_ago() {
    let idp = Idp::with_flags(&["--session-max-concurrent=2"]).await;
    idp.add_user(ADA).await;
    let (first, second) = (idp.login(ADA).await, idp.login(ADA).await);
    let first = refresh(&idp, &first, "").await;
    idp.login(ADA).await.expect(200);
    me(&idp, &first).await.expect(200);
    me(&idp, &second).await.expect(401);
    assert_eq!(idp.events("session.revoked").await[0]["reason"], "too_many_sessions");
}

#[tokio::test]
async fn an_applications_refresh_token_is_no_way_around_its_authentication() {
    let idp = Idp::start().await;
    idp.add_user(ADA).await;
    idp.add_client("web", |client| client.settings.pkce_optional = true).await;
    let authorize = "/oidc/authorize?client_id=web&response_type=code&redirect_uri=https://web.example/cb&scope=openid";
    let code = idp.browser().sign_in_at(authorize, ADA).await.redirect_query().remove("code").unwrap();
    let form = [("grant_type", "authorization_code"), ("code", &code), ("redirect_uri", "https://web.example/cb")];
    let tokens = idp.post("/oidc/token").basic_auth("web", Some("web-secret")).form(&form).reply().await.expect(200);

    idp.post("/api/v1/auth/refresh").bearer_auth(tokens.string("refresh_token")).reply().await.expect(401);
    let everywhere = idp.delete("/api/v1/auth/logout?everywhere=true").bearer_auth(tokens.string("access_token"));
    everywhere.reply().await.expect_error(403, "INSUFFICIENT_SCOPE");
    let me = idp.get("/api/v1/users/me").bearer_auth(tokens.string("access_token")).reply().await.expect(200);
    assert!(me["email"].is_null(), "the token has no email scope");
}

#[tokio::test]
async fn mistakes_are_answered_in_the_apis_own_format_and_counted() {
    let idp = Idp::start().await;
    let login = || idp.post("/api/v1/auth/login");
    let missing = login().json(&json!({ "email": ADA })).reply().await.expect_error(400, "VALIDATION_FAILED");
    assert_eq!(missing["fields"], json!({ "password": "it is required" }));
    login().form(&[("email", ADA)]).reply().await.expect_error(415, "NOT_JSON");
    login().json(&json!({ "email": "x".repeat(70_000) })).reply().await.expect_error(413, "TOO_LARGE");
    idp.get("/api/v1/auth/login").reply().await.expect_error(405, "METHOD_NOT_ALLOWED");
    idp.get("/api/v1/nothing").reply().await.expect_error(404, "NOT_FOUND");

    let metrics = idp.get(&format!("{}/metrics", idp.ops_url)).reply().await.text;
    assert!(
        metrics.contains(r#"keystead_http_requests_total{route="/api/v1/auth/login",status="415"} 1"#),
        "{metrics}"
    );
}
