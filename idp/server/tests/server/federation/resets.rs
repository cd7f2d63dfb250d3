//! A new way in is told by mail, and a reset suspends the links that were made by hand.

use keystead_core::events::Cause;
use serde_json::{Value, json};

use super::post::Post;
use super::{SIGN_IN_FIRST, Scene, assert_page, person, with};
use crate::harness::Call;
use crate::machines::account_key;

const ADA: &str = "ada@mercy.example";

fn intruder() -> Value {
    with(person("s1", "x@home.example"), json!({"amr": ["mfa"]}))
}

async fn reset_factors(scene: &Scene, user_id: &str) {
    let mut tx = scene.idp.store.begin().await.unwrap();
    keystead_store::mfa::reset(&mut tx, &Cause::new("test", scene.idp.clock.now()), user_id).await.unwrap();
    tx.commit().await.unwrap();
}

#[tokio::test]
async fn each_new_way_into_an_account_is_told_once_and_a_new_account_is_told_nothing() {
    let (post, scene) = Post::with_scene().await;
    let idp = &scene.idp;
    idp.add_user(ADA).await;
    scene.declare_for_exchange("staff", |_| {}).await;
    scene.declare("social", |provider| provider.workspace_id = None).await;
    let is_told = async |words: &str| {
        let mail = post.take(idp, ADA).await;
        assert!(mail.len() == 1 && mail[0].contains(words), "{words:?} in {mail:?}");
    };

    scene.connect(ADA, "social", intruder()).await;
    scene.sign_in("social", intruder()).await;
    is_told("“The social directory (x@home.example)” can now sign in").await;
    scene.sign_in("staff", person("u1", ADA)).await;
    is_told("The staff directory").await;
    scene.exchange(person("u2", ADA)).await.expect(200);
    is_told("The staff directory").await;

    let login = idp.login(ADA).await;
    let call = |path: &str| idp.post(path).bearer_auth(login.string("accessToken"));
    let key = call("/api/v1/me/tokens").json(&account_key()).reply().await.expect(201);
    is_told("personal access token").await;
    call(&format!("/api/v1/me/tokens/{}/rotate", key.string("id"))).json(&json!({})).reply().await.expect(201);
    is_told("personal access token").await;
    idp.sql("UPDATE members SET role = 'admin'").await;
    let accounts = "/api/v1/workspaces/mercy/service-accounts";
    let account = call(accounts).json(&json!({"name": "sync"})).reply().await.expect(201);
    is_told(account.string("id")).await;
    call(&format!("{accounts}/{}/rotate", account.string("id"))).json(&json!({})).reply().await.expect(200);
    is_told("has a new secret").await;
    scene.add_totp(&login).await;
    is_told("second factor").await;

    scene.sign_in("staff", person("u3", "new@mercy.example")).await;
    assert!(post.take(idp, "new@mercy.example").await.is_empty());
}

#[tokio::test]
async fn a_password_reset_stops_a_hand_made_link_and_its_sessions_until_the_user_confirms_it() {
    let (post, scene) = Post::with_scene().await;
    let idp = &scene.idp;
    let user_id = idp.add_user(ADA).await;
    scene.declare_for_exchange("social", |provider| provider.workspace_id = None).await;
    scene.connect(ADA, "social", intruder()).await;
    let mut theirs = idp.browser();
    scene.travel(&mut theirs, "social", intruder()).await.expect(200);
    let tokens = scene.exchange(intruder()).await.expect(200);

    let login = post.reset_password(idp, ADA).await;

    assert_eq!(theirs.open("/me").await.url.path(), "/login");
    idp.get("/oidc/userinfo").bearer_auth(tokens.string("access_token")).reply().await.expect(401);
    assert_page(&scene.travel(&mut theirs, "social", intruder()).await, 200, SIGN_IN_FIRST);
    assert_page(&scene.exchange(intruder()).await, 400, "suspended link");
    assert_eq!(idp.events("external_identity.suspended").await, [json!({"userId": user_id, "providerId": "social"})]);
    let listed = idp.get("/api/v1/me/identities").bearer_auth(login.string("accessToken")).reply().await;
    assert_eq!(listed["items"][0]["suspended"], true);

    let mut own = idp.browser();
    let me = own.sign_in_at("/me", ADA).await;
    assert_page(&me, 200, "Suspended");
    assert_page(&me, 200, "/sso/start/social?return_to=%2Fme&#38;intent=link");
    let question = scene.travel(&mut own, "social?return_to=/me&intent=link", intruder()).await;
    let me = own.submit(&question, &[]).await;
    assert!(me.url.path() == "/me" && !me.text.contains("Suspended"), "{}", me.text);
    assert_eq!(scene.sign_in("social", intruder()).await["sub"], user_id);
}

#[tokio::test]
async fn a_reset_of_the_factors_suspends_what_may_be_hand_made_and_spares_what_the_provider_may_open() {
    let scene = Scene::start().await;
    let user_id = scene.idp.add_user(ADA).await;
    scene.declare("staff", |_| {}).await;
    scene.declare("social", |provider| provider.workspace_id = None).await;
    let founder = scene.sign_in("social", person("s9", "bo@home.example")).await;
    scene.connect(ADA, "staff", person("by-hand", "x@home.example")).await;
    scene.connect(ADA, "social", person("old-by-hand", "y@home.example")).await;
    for subject in ["by-address", "old-by-address"] {
        scene.sign_in("staff", person(subject, ADA)).await;
    }
    scene.idp.sql("UPDATE identities SET origin = NULL WHERE subject LIKE 'old-%'").await;

    reset_factors(&scene, &user_id).await;
    reset_factors(&scene, founder["sub"].as_str().unwrap()).await;

    assert_page(&scene.attempt("staff", person("by-hand", ADA)).await, 200, SIGN_IN_FIRST);
    assert_page(&scene.attempt("social", person("old-by-hand", "y@home.example")).await, 200, SIGN_IN_FIRST);
    for subject in ["by-address", "old-by-address"] {
        assert_eq!(scene.sign_in("staff", person(subject, ADA)).await["sub"], user_id);
    }
    assert_eq!(scene.sign_in("social", person("s9", "bo@home.example")).await["sub"], founder["sub"]);
}

#[tokio::test]
async fn a_login_that_is_under_way_during_a_reset_gets_no_session() {
    let scene = Scene::start().await;
    let idp = &scene.idp;
    let user_id = idp.add_user(ADA).await;
    scene.declare("social", |provider| provider.workspace_id = None).await;
    scene.connect(ADA, "social", intruder()).await;
    let mut browser = idp.browser();

    let mut reset = idp.store.begin().await.unwrap();
    keystead_store::accounts::lock(&mut reset, &user_id).await.unwrap();
    let resetting = async {
        idp.until_blocked("the login waits for the account").await;
        keystead_store::mfa::reset(&mut reset, &Cause::new("test", idp.clock.now()), &user_id).await.unwrap();
        reset.commit().await.unwrap();
    };
    let (reply, ()) = tokio::join!(scene.travel(&mut browser, "social", intruder()), resetting);

    assert!(!browser.cookies.contains_key("id-session"), "{}", reply.text);
}

#[tokio::test]
async fn a_suspended_link_does_not_count_as_a_way_in_when_the_last_is_removed() {
    let scene = Scene::start().await;
    for id in ["first", "social"] {
        scene.declare(id, |provider| provider.workspace_id = None).await;
    }
    let mut browser = scene.idp.browser();
    scene.travel(&mut browser, "first", person("s0", "ada@home.example")).await.expect(200);
    let question = scene.travel(&mut browser, "social?intent=link", intruder()).await;
    browser.submit(&question, &[]).await.expect(200);
    scene.idp.sql("UPDATE identities SET suspended_at = now() WHERE provider_id = 'social'").await;

    let (_, mut form) = browser.open("/me").await.form(&["id"]);
    for (id, status) in [("first", 409), ("social", 200)] {
        form.insert("id".into(), id.into());
        browser.send(scene.idp.post("/me/identities/unlink").form(&form)).await.expect(status);
    }
}
