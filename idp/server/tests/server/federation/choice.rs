//! A login that would replace another user's session, or is not of the person who typed their address.

use serde_json::json;

use super::post::Post;
use super::{Scene, assert_page, person};
use crate::harness::{Browser, Call, Reply};

const ADA: &str = "ada@mercy.example";
const BO: &str = "bo@mercy.example";

async fn with_routed_domain() -> Scene {
    let scene = Scene::start().await;
    scene.declare("staff", |provider| provider.settings.domains = vec!["mercy.example".into()]).await;
    scene
}

/// Types the address on the login page, and the provider answers for `subject` at `answered`.
async fn type_address(scene: &Scene, browser: &mut Browser<'_>, typed: &str, subject: &str, answered: &str) -> Reply {
    let login = browser.open("/login").await;
    let departure = browser.submit(&login, &[("email", typed)]).await;
    browser.open(&scene.upstream.approve(&departure, person(subject, answered))).await
}

#[tokio::test]
async fn another_users_session_is_replaced_only_after_they_agree() {
    let scene = Scene::start().await;
    scene.idp.add_user("own@home.example").await;
    scene.declare("staff", |_| {}).await;
    let mut browser = scene.idp.browser();
    browser.sign_in_at("/login", "own@home.example").await;

    let question = scene.travel(&mut browser, "staff", person("u1", ADA)).await;
    assert_page(&question, 200, "You are signed in as own@home.example");
    browser.open(&format!("{}&decision=continue", question.url)).await;
    let (action, mut form) = question.form(&["decision"]);
    form.insert("decision".into(), "continue".into());
    form.remove("csrf");
    browser.send(scene.idp.post(&action).form(&form)).await.expect(403);
    scene.idp.browser().open(question.url.as_str()).await.expect(400);
    assert_page(&browser.submit(&question, &[("decision", "stay")]).await, 200, "Signed in as own@home.example");
    browser.submit(&question, &[("decision", "continue")]).await.expect(400);
    assert_eq!(scene.idp.events("user.registered").await.len(), 1);

    let question = scene.travel(&mut browser, "staff", person("u1", ADA)).await;
    assert_page(&browser.submit(&question, &[("decision", "continue")]).await, 200, "Signed in as ada@mercy.example");
    assert_page(&scene.travel(&mut browser, "staff", person("u1", ADA)).await, 200, "Signed in as ada@mercy.example");
}

#[tokio::test]
async fn a_session_that_began_while_the_browser_was_away_counts_too() {
    let scene = Scene::start().await;
    scene.idp.add_user("own@home.example").await;
    scene.declare("staff", |_| {}).await;
    scene.sign_in("staff", person("u1", ADA)).await;
    let mut browser = scene.idp.browser();
    let callback = scene.upstream.approve(&browser.open("/sso/start/staff").await, person("u1", "own@home.example"));

    browser.sign_in_at("/login", "own@home.example").await;

    assert_page(&browser.open(&callback).await, 200, "opens a different account");
}

#[tokio::test]
async fn opening_someone_elses_mailed_link_replaces_no_session() {
    let (post, scene) = Post::with_scene().await;
    let idp = &scene.idp;
    for email in [ADA, BO] {
        idp.add_user(email).await;
    }
    let mut browser = idp.browser();
    browser.sign_in_at("/login", ADA).await;
    for kind in ["magic-link", "forgot-password"] {
        idp.post(&format!("/api/v1/auth/{kind}")).json(&json!({"email": BO})).reply().await.expect(202);
        assert_page(&browser.open(&post.last_link(idp, BO).await).await, 200, BO);
        assert_page(&browser.open("/").await, 200, "Signed in as ada@mercy.example");
    }
}

#[tokio::test]
async fn an_answer_for_another_address_than_was_typed_lets_the_user_choose() {
    let scene = with_routed_domain().await;
    scene.sign_in("staff", person("a", ADA)).await;
    let mut browser = scene.idp.browser();

    let question = type_address(&scene, &mut browser, BO, "a", ADA).await;
    assert_page(&question, 200, "You entered bo@mercy.example, but The staff directory answered for ada@mercy.example");
    assert!(!browser.cookies.contains_key("id-session"));
    let departure = browser.submit(&question, &[("decision", "switch")]).await;
    let asked = departure.redirect_query();
    assert_eq!([&asked["login_hint"], &asked["prompt"]], [BO, "login"]);
    browser.submit(&question, &[("decision", "continue")]).await.expect(400);
    let home = browser.open(&scene.upstream.approve(&departure, person("b", BO))).await;
    assert_page(&home, 200, "Signed in as bo@mercy.example");

    let mut browser = scene.idp.browser();
    let question = type_address(&scene, &mut browser, "alias@mercy.example", "a", ADA).await;
    assert_page(&browser.submit(&question, &[("decision", "continue")]).await, 200, "Signed in as ada@mercy.example");
}

#[tokio::test]
async fn the_identitys_address_or_its_accounts_needs_no_question() {
    let scene = with_routed_domain().await;
    for (typed, answered) in [("Ada@Mercy.example", ADA), (ADA, "renamed@mercy.example")] {
        let home = type_address(&scene, &mut scene.idp.browser(), typed, "a", answered).await;
        assert_page(&home, 200, "Signed in as ada@mercy.example");
    }
}

#[tokio::test]
async fn someone_whom_the_provider_takes_for_a_refused_user_can_still_switch() {
    let scene = with_routed_domain().await;
    scene.sign_in("staff", person("a", ADA)).await;
    scene.idp.sql("UPDATE users SET status = 'suspended'").await;
    let question = type_address(&scene, &mut scene.idp.browser(), BO, "a", ADA).await;
    assert_page(&question, 200, "Sign in as bo@mercy.example");
}

#[tokio::test]
async fn a_providers_button_compares_the_typed_address_without_passing_it_on() {
    let scene = with_routed_domain().await;
    scene.declare("social", |provider| provider.workspace_id = None).await;
    let mut browser = scene.idp.browser();
    let first = browser.open("/login").await;
    let second = browser.submit(&first, &[("email", "bo@home.example")]).await;
    let button = second.text.split('"').find(|part| part.starts_with("/sso/start/social")).unwrap();

    let departure = browser.send(scene.idp.post(&button.replace("&#38;", "&"))).await;

    assert!(!departure.header("location").contains("home.example"));
    let question = browser.open(&scene.upstream.approve(&departure, person("s1", "ada@home.example"))).await;
    assert_page(&question, 200, "You entered bo@home.example");
}
