use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use chrono::TimeDelta;
use serde_json::json;

use super::service::Service;
use super::{ADA, NEW_PASSWORD, OPEN, Scene};
use crate::harness::{Call, Idp, eventually};

/// Waits until this many attempts have failed, and returns the seconds until the next.
async fn next_attempt(idp: &Idp, failed: u32) -> i64 {
    let line = format!(r#"keystead_mail_attempts_total{{outcome="postponed"}} {failed}"#);
    let metrics = format!("{}/metrics", idp.ops_url);
    eventually("the attempt has failed", async || idp.get(&metrics).reply().await.text.contains(&line)).await;
    let due = sqlx::query_scalar::<_, keystead_core::clock::Timestamp>("SELECT due_at FROM mail_queue");
    (due.fetch_one(&mut *idp.store.conn().await.unwrap()).await.unwrap() - idp.clock.now()).num_seconds()
}

#[tokio::test]
async fn resend_is_asked_again_with_the_same_key_when_it_says_and_the_queue_holds_no_link() {
    let (scene, _) = Scene::with_ada(&[]).await;
    scene.resend.fail_once(429, json!({ "statusCode": 429, "name": "rate_limit_exceeded", "message": "Too many" }));
    scene.resend.fail_once(500, json!({ "statusCode": 500, "name": "application_error", "message": "Oops" }));
    scene.resend.fail_once(401, json!({ "statusCode": 401, "name": "validation_error", "message": "Bad key" }));
    scene.resend.fail_once(409, json!({ "statusCode": 409, "name": "concurrent_idempotent_requests" }));
    scene.resend.fail_once(422, json!({ "statusCode": 422, "name": "invalid_from_address" }));
    scene.auth("forgot-password", json!({ "email": ADA })).await;
    assert!(next_attempt(&scene, 1).await > 60);
    let readable = "SELECT count(*) FROM mail_queue WHERE position('token='::bytea IN sealed_message) > 0";
    assert_eq!(scene.count(readable).await, 0);

    let first = scene.resend.next().await;
    assert_eq!((first.path.as_str(), &first.json()["from"]), ("/emails", &json!("Example <id@example.com>")));
    assert_eq!(first.headers["authorization"], "Bearer re_key");
    for failed in 1..=5 {
        scene.clock.advance(TimeDelta::seconds(next_attempt(&scene, failed).await + 1));
        let again = scene.resend.next().await;
        assert_eq!((&again.headers["idempotency-key"], &again.body), (&first.headers["idempotency-key"], &first.body));
    }
    assert!(scene.mail_to(ADA).await.is_empty() && scene.events("mail.failed").await.is_empty());
}

#[tokio::test]
async fn a_message_is_given_up_when_it_is_rejected_or_its_link_has_expired() {
    let (scene, _) = Scene::with_ada(&[]).await;
    scene.resend.fail_once(422, json!({ "statusCode": 422, "name": "validation_error", "message": "Invalid `to`" }));
    scene.auth("forgot-password", json!({ "email": ADA })).await;
    assert_eq!(scene.mail_to(ADA).await.len(), 1);
    scene.resend.fail_once(429, json!({ "statusCode": 429, "name": "daily_quota_exceeded", "message": "Quota" }));
    scene.auth("magic-link", json!({ "email": ADA })).await;
    next_attempt(&scene, 1).await;
    scene.clock.advance(TimeDelta::minutes(10));
    assert_eq!(scene.mail_to(ADA).await.len(), 1);
    assert_eq!(scene.reasons("mail.failed").await, ["rejected", "expired"]);
}

#[tokio::test]
async fn a_message_whose_sender_resend_refuses_is_kept_and_goes_under_a_new_key_if_the_old_is_taken() {
    let (scene, _) = Scene::with_ada(&[]).await;
    scene.resend.fail_once(422, json!({ "name": "validation_error", "message": "Invalid `from` field" }));
    scene.resend.fail_once(409, json!({ "name": "invalid_idempotent_request" }));
    scene.auth("forgot-password", json!({ "email": ADA })).await;
    let wait = next_attempt(&scene, 1).await;
    assert_eq!(scene.count("SELECT count(*) FROM mail_queue WHERE last_failure LIKE 'Resend answered 422%'").await, 1);
    scene.clock.advance(TimeDelta::seconds(wait + 1));

    let mut keys = Vec::new();
    for _ in 0..3 {
        keys.push(scene.resend.next().await.headers["idempotency-key"].clone());
    }
    assert!(keys[0] == keys[1] && keys[1] != keys[2], "{keys:?}");
    assert!(scene.mail_to(ADA).await.is_empty() && scene.events("mail.failed").await.is_empty());
}

#[tokio::test]
async fn a_wait_that_the_service_asks_for_holds_back_the_whole_queue() {
    let (scene, _) = Scene::with_ada(&[]).await;
    scene.resend.fail_once(429, json!({ "statusCode": 429, "name": "rate_limit_exceeded" }));
    scene.sql("ALTER TABLE mail_queue ADD CONSTRAINT held CHECK (attempts = 0)").await;
    for path in ["forgot-password", "magic-link"] {
        scene.auth(path, json!({ "email": ADA })).await;
    }
    scene.sql("ALTER TABLE mail_queue DROP CONSTRAINT held").await;
    let waiting = "SELECT count(*) FROM mail_queue WHERE attempts = 0 AND due_at > now() + interval '1 minute'";
    eventually("the other message waits untried", async || scene.count(waiting).await == 1).await;
    scene.clock.advance(TimeDelta::seconds(121));
    assert_eq!(scene.mail_to(ADA).await.len(), 3);
}

#[tokio::test]
async fn an_invitation_to_a_workspace_speaks_its_readers_language_or_else_its_senders() {
    let (scene, ada) = Scene::with_ada(&[]).await;
    scene.add_workspace("mercy", &[(&ada, "owner")]).await;
    scene.add_user("bo@example.com").await;
    scene.sql(&format!("UPDATE users SET locale = CASE id WHEN '{ada}' THEN 'es' ELSE 'en' END")).await;
    let login = scene.login(ADA).await;
    for (email, words) in [("bo@example.com", "You are invited"), ("new@example.com", "Te han invitado")] {
        scene.call(&login, "POST /workspaces/mercy/members", json!({ "email": email, "role": "member" })).await;
        assert!(scene.last_mail(email).await.part("text").contains(words), "{email}");
    }
}

#[tokio::test]
async fn graph_gets_mime_under_a_token_that_is_kept_until_it_is_refused() {
    let token = json!({ "token_type": "Bearer", "expires_in": 3599, "access_token": "graph-token" });
    let login = Service::start(move |request| {
        match ["grant_type", "client_id", "client_secret"].map(|name| request.form(name))
            == ["client_credentials", "c", "s"]
        {
            true => (200, token.to_string()),
            false => (400, json!({ "error": "invalid_request", "error_codes": [900144] }).to_string()),
        }
    })
    .await;
    let graph = Service::start(|_| (202, String::new())).await;
    let urls = [format!("--graph-login-url={}", login.url), format!("--graph-url={}", graph.url)];
    let names = ["--graph-tenant-id=t", "--graph-client-id=c", "--graph-client-secret=s", "--mail-from=id@example.com"];
    let idp = Idp::with_flags(&[&names[..], &[urls[0].as_str(), &urls[1]]].concat()).await;
    idp.add_user(ADA).await;
    login.fail_once(
        400,
        json!({ "error": "invalid_scope", "error_description": "AADSTS70011", "error_codes": [70011] }),
    );
    graph.fail_once(429, json!({ "error": { "code": "ApplicationThrottled", "message": "Over the limit" } }));
    graph.fail_once(401, json!({ "error": { "code": "InvalidAuthenticationToken", "message": "Expired" } }));
    let ask = async || idp.post("/api/v1/auth/forgot-password").json(&json!({ "email": ADA })).reply().await;
    ask().await;
    for failed in 1..=3 {
        let wait = next_attempt(&idp, failed).await;
        assert_eq!(wait > 60, failed == 2, "only the 429 asks for a long wait");
        idp.clock.advance(TimeDelta::seconds(wait + 1));
    }

    let (_, _, sent) = (graph.next().await, graph.next().await, graph.next().await);
    assert_eq!(sent.path, "/v1.0/users/id@example.com/sendMail");
    assert!(sent.headers["authorization"] == "Bearer graph-token" && sent.headers["content-type"] == "text/plain");
    let mime = String::from_utf8(BASE64_STANDARD.decode(&sent.body).unwrap()).unwrap();
    assert!(["To: ada@example.com", "text/plain", "text/html"].iter().all(|part| mime.contains(part)), "{mime}");
    let asked = login.take(|_| true);
    assert_eq!((asked.len(), asked[0].path.as_str()), (3, "/t/oauth2/v2.0/token"));
    assert_eq!(asked[0].form("scope"), format!("{}/.default", graph.url));

    graph.fail_once(400, json!({ "error": { "code": "ErrorInvalidUser", "message": "The sender is invalid" } }));
    graph.fail_once(400, json!({ "error": { "code": "ErrorInvalidRecipients", "message": "Invalid" } }));
    ask().await;
    let wait = next_attempt(&idp, 4).await;
    assert!(idp.events("mail.failed").await.is_empty());
    idp.clock.advance(TimeDelta::seconds(wait + 1));
    eventually("the message is given up", async || idp.events("mail.failed").await.len() == 1).await;
}

#[tokio::test]
async fn the_old_address_is_told_when_a_directory_changes_it() {
    let scene = Scene::new(&[]).await;
    scene.add_workspace("mercy", &[]).await;
    scene.sql("INSERT INTO workspace_domains VALUES ('example.com', 'mercy')").await;
    let scim = crate::scim::Directory::of(&scene, Some("mercy"), "keystead:scim").await;
    let path = scim.add("Users", json!({ "userName": ADA })).await;
    scene.auth("magic-link", json!({ "email": ADA })).await;
    let by_mail = scene.redeem(ADA, "").await.expect(200);

    scim.set_address(&path, "augusta@example.com").await.expect(200);

    assert!(scene.last_mail(ADA).await.part("text").contains("now uses augusta@example.com"));
    scene.call(&by_mail, "GET /me", json!({})).await.expect(401);
}

#[tokio::test]
async fn a_name_brings_no_link_or_number_to_an_address_that_is_not_verified() {
    let scene = Scene::new(&[OPEN]).await;
    for (name, greeting) in
        [("Ada J. King", "Hello Ada J. King,"), ("see evil.example", "Hello,"), ("call 5550142", "Hello,")]
    {
        scene.auth("signup", json!({ "email": ADA, "password": NEW_PASSWORD, "name": name })).await.expect(202);
        assert_eq!(scene.last_mail(ADA).await.part("text").lines().next(), Some(greeting));
    }
}
