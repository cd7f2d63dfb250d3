//! Many people at one address: behind a proxy that is not trusted, or in an office.

use chrono::TimeDelta;
use reqwest::RequestBuilder;
use serde_json::json;

use super::{ADA, NEW_PASSWORD, OPEN, Scene, says};
use crate::admin::at_console;
use crate::harness::{Call, Idp, PASSWORD, Party, column};

const STRANGER: &str = "198.51.100.7";
const VISITOR: &str = "203.0.113.9";
const BO: &str = "bo@example.com";

fn login(idp: &Idp, email: &str, password: &str) -> RequestBuilder {
    idp.post("/api/v1/auth/login").json(&json!({ "email": email, "password": password }))
}

fn reset(idp: &Idp, email: &str) -> RequestBuilder {
    idp.post("/api/v1/auth/forgot-password").json(&json!({ "email": email }))
}

async fn forwarded(request: RequestBuilder, hops: &str) -> u16 {
    request.header("x-forwarded-for", hops.as_bytes()).reply().await.status
}

#[tokio::test]
async fn behind_an_untrusted_proxy_a_stranger_holds_up_nobody_else() {
    let (scene, _) = Scene::with_ada(&["--ip-limit=2"]).await;
    // More than the proxy's own ceiling, and with a new forged hop before the one that the proxy adds.
    for n in 0..25 {
        let hops = format!("192.0.2.{n}, {STRANGER}");
        let email = format!("u{n}@example.com");
        assert_eq!(forwarded(login(&scene, &email, "wrong"), &hops).await, if n < 2 { 401 } else { 429 });
        assert_eq!(forwarded(reset(&scene, &email), &hops).await, if n < 2 { 202 } else { 429 });
    }
    assert_eq!(forwarded(login(&scene, ADA, PASSWORD), STRANGER).await, 429);
    assert_eq!(forwarded(login(&scene, ADA, PASSWORD), VISITOR).await, 200);
    assert_eq!(forwarded(reset(&scene, ADA), VISITOR).await, 202);
    scene.redeem(ADA, NEW_PASSWORD).await.expect(200);
    assert_eq!(scene.count("SELECT count(*) FROM sessions WHERE ip <> '127.0.0.1'").await, 0);
}

#[tokio::test]
async fn forging_the_whole_header_meets_the_accounts_lock_and_the_proxys_ceiling() {
    let (scene, _) = Scene::with_ada(&["--ip-limit=1"]).await;
    let guess = async |n: usize, email: &str| forwarded(login(&scene, email, "wrong"), &format!("192.0.2.{n}")).await;
    for n in 0..6 {
        assert_eq!(guess(n, ADA).await, if n < 5 { 401 } else { 429 });
    }
    for n in 6..12 {
        assert_eq!(guess(n, &format!("u{n}@example.com")).await, if n < 10 { 401 } else { 429 });
    }

    let ask = async |n: usize| forwarded(reset(&scene, &format!("u{n}@example.com")), &format!("192.0.2.{n}")).await;
    for n in 0..11 {
        assert_eq!(ask(n).await, if n < 10 { 202 } else { 429 });
    }
    let rows = scene.count("SELECT count(*) FROM counters").await;
    assert_eq!((ask(11).await, guess(12, BO).await), (429, 429));
    assert_eq!(scene.count("SELECT count(*) FROM counters").await, rows);
}

#[tokio::test]
async fn once_a_proxy_is_listed_another_peers_header_gains_nothing() {
    let scene = Scene::new(&["--ip-limit=1", "--trusted-proxies=10.0.0.0/8"]).await;
    assert_eq!(forwarded(login(&scene, ADA, "wrong"), STRANGER).await, 401);
    assert_eq!(forwarded(login(&scene, BO, "wrong"), VISITOR).await, 429);
}

#[tokio::test]
async fn the_console_and_the_api_name_a_proxy_that_is_not_trusted() {
    for (proxies, expected) in [("10.0.0.0/8", vec!["untrusted_proxy"]), ("127.0.0.1", vec![])] {
        let idp = Idp::with_flags(&["--trusted-proxies", proxies]).await;
        let admin = Party::admin(&idp).await;
        let concerns = async || column(&admin.get("/admin/overview").await.expect(200)["attention"], "kind");
        assert_eq!(concerns().await, [""; 0]);
        assert_eq!(forwarded(login(&idp, ADA, "wrong"), STRANGER).await, 401);
        assert_eq!(concerns().await, expected);
        let page = at_console(&admin).await.open("/admin").await.expect(200);
        assert_eq!(page.text.contains("A proxy is not trusted: 127.0.0.1 sends"), !expected.is_empty());
    }
}

#[tokio::test]
async fn an_office_that_has_registered_its_people_can_still_sign_in_and_reset() {
    let (scene, _) = Scene::with_ada(&[OPEN, "--ip-limit=2"]).await;
    for (n, status) in [202, 202, 429].into_iter().enumerate() {
        scene.signup(&format!("u{n}@example.com"), PASSWORD).await.expect(status);
    }
    scene.login(ADA).await.expect(200);
    scene.auth("resend-verification", json!({ "email": "u0@example.com" })).await.expect(202);
    reset(&scene, ADA).reply().await.expect(202);
}

#[tokio::test]
async fn a_known_browser_is_not_held_up_by_others_failures() {
    let (scene, _) = Scene::with_ada(&["--ip-limit=6", "--risk-threshold=30"]).await;
    scene.add_user(BO).await;
    let mut adas = scene.signed_in(ADA).await;
    let mut bos = scene.signed_in(BO).await;
    for _ in 0..5 {
        scene.login_with(ADA, "wrong").await.expect(401);
    }
    bos.send(login(&scene, ADA, PASSWORD)).await.expect_error(429, "ACCOUNT_LOCKED");
    bos.send(login(&scene, ADA, PASSWORD)).await.expect_error(429, "RATE_LIMITED");
    let made_up = login(&scene, ADA, PASSWORD).header("cookie", "id-browser=made-up");
    made_up.reply().await.expect_error(429, "RATE_LIMITED");

    adas.cookies.remove("id-session");
    adas.send(login(&scene, ADA, "a typo")).await.expect_error(401, "INVALID_CREDENTIALS");
    says(&adas.sign_in_at("/login", ADA).await.expect(200), "You are signed in");
}

#[tokio::test]
async fn known_browsers_share_one_lock_that_an_admin_sees_and_a_reset_lifts() {
    let (scene, id) = Scene::with_ada(&[]).await;
    let mut browsers = [scene.signed_in(ADA).await, scene.signed_in(ADA).await];
    for n in 0..5 {
        browsers[n % 2].send(login(&scene, ADA, "wrong")).await.expect(401);
    }
    browsers[1].send(login(&scene, ADA, PASSWORD)).await.expect_error(429, "ACCOUNT_LOCKED");
    scene.clock.advance(TimeDelta::minutes(1));
    browsers[1].send(login(&scene, ADA, "wrong")).await.expect(401);
    let user = scene.call(&scene.admin().await, &format!("GET /admin/users/{id}"), json!({})).await.expect(200);
    assert!(user["lockedUntil"].is_string(), "{}", user.text);

    reset(&scene, ADA).reply().await.expect(202);
    scene.redeem(ADA, NEW_PASSWORD).await.expect(200);
    browsers[0].send(login(&scene, ADA, NEW_PASSWORD)).await.expect(200);
}
