//! A workspace's provider opens by itself only the accounts that the workspace owns.

use serde_json::{Value, json};

use super::post::Post;
use super::{SIGN_IN_FIRST, Scene, assert_page, person, with};
use crate::harness::{Browser, Call, PASSWORD, Reply};
use crate::scim::Directory;

const ADA: &str = "ada@mercy.example";

/// Ada's address, with the provider's word for a second factor.
fn as_ada() -> Value {
    with(person("u1", ADA), json!({"amr": ["mfa"]}))
}

/// Ada is in the domain of `mercy`, and belongs only to `private`.
async fn add_outsider(scene: &Scene) -> String {
    let user_id = scene.idp.add_user(ADA).await;
    scene.idp.add_workspace("private", &[(&user_id, "owner")]).await;
    user_id
}

async fn enforce(scene: &Scene) {
    scene
        .declare("staff", |provider| {
            provider.settings.domains = vec!["mercy.example".into()];
            provider.settings.enforce = true;
        })
        .await;
}

/// Asks for the mail, and opens its link.
async fn open_mailed_link(scene: &Scene, post: &Post, browser: &mut Browser<'_>) -> Reply {
    let offer = scene.travel(browser, "staff", as_ada()).await;
    assert_page(&browser.submit(&offer, &[]).await, 200, "Check your email");
    assert_page(&browser.open(offer.url.as_str()).await, 200, "Send the link");
    browser.open(&post.last_link(&scene.idp, ADA).await).await.expect(200)
}

#[tokio::test]
async fn an_account_that_belongs_elsewhere_is_linked_only_by_its_user_with_their_factor() {
    let (post, scene) = Post::with_scene().await;
    let idp = &scene.idp;
    let user_id = add_outsider(&scene).await;
    let secret = scene.add_totp(&idp.login(ADA).await).await;
    scene.declare_for_exchange("staff", |_| {}).await;
    post.take(idp, ADA).await;
    let mut browser = idp.browser();

    let offer = scene.travel(&mut browser, "staff", as_ada()).await;
    assert_page(&offer, 200, SIGN_IN_FIRST);
    assert_page(&scene.exchange(as_ada()).await, 400, "must sign in to it");
    let challenge = browser.sign_in_at("/login", ADA).await;
    assert_page(&browser.open(offer.url.as_str()).await, 200, SIGN_IN_FIRST);
    assert!(!browser.cookies.contains_key("id-session"));
    assert!(idp.events("external_identity.linked").await.is_empty());

    browser.submit(&challenge, &[("code", &idp.next_code(&secret))]).await.expect(200);
    let question = browser.open(offer.url.as_str()).await;
    browser.submit(&question, &[]).await.expect(200);

    let tokens = scene.sign_in("staff", as_ada()).await;
    assert_eq!((&tokens["sub"], &tokens["tids"]), (&json!(user_id), &json!(["mercy"])));
    scene.exchange(as_ada()).await.expect(200);
    assert_eq!(post.take(idp, ADA).await.len(), 1);
}

#[tokio::test]
async fn neither_scim_nor_an_invitation_makes_a_workspace_the_owner_of_an_account() {
    let scene = Scene::start().await;
    let idp = &scene.idp;
    add_outsider(&scene).await;
    let stranger = idp.add_user("bo@home.example").await;
    scene.declare("staff", |_| {}).await;
    let owner = scene.owner().await;
    let directory = Directory::of(idp, Some("mercy"), "keystead:scim").await;

    for email in [ADA, "bo@home.example"] {
        scene.invite(&owner, email).await;
        directory.add("Users", json!({"userName": email})).await;
    }

    assert_page(&scene.attempt("staff", as_ada()).await, 200, SIGN_IN_FIRST);
    assert_ne!(scene.sign_in("staff", person("u2", "bo@home.example")).await["sub"], stranger);
}

#[tokio::test]
async fn a_link_that_was_rightly_made_outlasts_the_users_joining_another_workspace() {
    let scene = Scene::start().await;
    let user_id = scene.idp.add_user(ADA).await;
    scene.declare("staff", |_| {}).await;
    scene.sign_in("staff", as_ada()).await;
    scene.idp.add_workspace("private", &[(&user_id, "owner")]).await;
    assert_eq!(scene.sign_in("staff", as_ada()).await["sub"], user_id);
}

#[tokio::test]
async fn a_link_of_unknown_origin_works_only_while_the_workspace_owns_the_account_or_once_it_is_confirmed() {
    let scene = Scene::start().await;
    let user_id = scene.idp.add_user(ADA).await;
    scene.declare_for_exchange("staff", |_| {}).await;
    scene.sign_in("staff", as_ada()).await;
    scene.idp.sql("UPDATE identities SET origin = NULL").await;
    scene.sign_in("staff", as_ada()).await;

    scene.idp.add_workspace("private", &[(&user_id, "owner")]).await;
    assert_page(&scene.attempt("staff", as_ada()).await, 200, SIGN_IN_FIRST);
    scene.exchange(as_ada()).await.expect(400);
    assert_page(&scene.idp.browser().sign_in_at("/me", ADA).await, 200, "Suspended");

    scene.connect(ADA, "staff", as_ada()).await;
    assert_eq!(scene.sign_in("staff", as_ada()).await["sub"], user_id);
}

#[tokio::test]
async fn under_enforce_the_user_confirms_by_mail_in_the_same_browser() {
    let (post, scene) = Post::with_scene().await;
    let user_id = add_outsider(&scene).await;
    enforce(&scene).await;
    let mut browser = scene.idp.browser();

    let question = open_mailed_link(&scene, &post, &mut browser).await;
    scene.idp.browser().open(question.url.as_str()).await.expect(400);
    assert_page(&browser.submit(&question, &[]).await, 200, "Signed in as ada@mercy.example");

    let tokens = scene.tokens(&mut browser).await;
    assert_eq!((&tokens["sub"], &tokens["tids"]), (&json!(user_id), &json!(["mercy"])));
    browser.open(question.url.as_str()).await.expect(400);
}

#[tokio::test]
async fn the_mail_does_not_stand_in_for_the_users_own_factor() {
    let (post, scene) = Post::with_scene().await;
    let idp = &scene.idp;
    let user_id = add_outsider(&scene).await;
    let secret = scene.add_totp(&idp.login(ADA).await).await;
    post.take(idp, ADA).await;
    enforce(&scene).await;
    let mut browser = idp.browser();

    let question = open_mailed_link(&scene, &post, &mut browser).await;
    let challenge = browser.submit(&question, &[]).await;
    assert_page(&challenge, 200, "Enter your code");
    assert!(!browser.cookies.contains_key("id-session"));
    assert!(idp.events("external_identity.linked").await.is_empty());

    let question = browser.submit(&challenge, &[("code", &idp.next_code(&secret))]).await;
    assert_page(&browser.submit(&question, &[]).await, 200, "Signed in as ada@mercy.example");
    assert_eq!(scene.sign_in("staff", as_ada()).await["sub"], user_id);
}

#[tokio::test]
async fn no_mail_is_offered_to_a_user_who_can_sign_in_or_for_an_unverified_address() {
    let (post, scene) = Post::with_scene().await;
    add_outsider(&scene).await;
    scene.declare("staff", |_| {}).await;
    let mut browser = scene.idp.browser();
    let (_, mut form) = browser.open("/login").await.form(&[]);

    let offer = scene.travel(&mut browser, "staff", as_ada()).await;
    form.extend(offer.url.query_pairs().into_owned());
    browser.send(scene.idp.post("/sso/link/mail").form(&form)).await.expect(400);
    enforce(&scene).await;
    let unverified = with(as_ada(), json!({"email_verified": false}));
    assert_page(&scene.attempt("staff", unverified).await, 200, SIGN_IN_FIRST);

    assert!(post.take(&scene.idp, ADA).await.is_empty());
}

#[tokio::test]
async fn the_question_connects_only_the_account_that_it_named() {
    let scene = Scene::start().await;
    let idp = &scene.idp;
    idp.add_user(ADA).await;
    idp.add_user("bo@home.example").await;
    scene.declare("social", |provider| provider.workspace_id = None).await;
    let mut browser = idp.browser();
    browser.sign_in_at("/login", ADA).await;
    let question = scene.travel(&mut browser, "social?intent=link", person("s1", "x@home.example")).await;

    let login = json!({"email": "bo@home.example", "password": PASSWORD});
    browser.send(idp.post("/api/v1/auth/login").json(&login)).await.expect(200);
    browser.submit(&question, &[]).await;

    assert!(idp.events("external_identity.linked").await.is_empty());
}

impl Scene {
    /// Returns the key.
    pub async fn add_totp(&self, login: &Reply) -> String {
        let call = |path: &str| self.idp.post(path).bearer_auth(login.string("accessToken"));
        let begun = call("/api/v1/me/factors").json(&json!({"kind": "totp"})).reply().await.expect(200);
        let code = self.idp.next_code(begun.string("secret"));
        let answer = json!({"kind": "totp", "state": begun["state"], "code": code});
        call("/api/v1/me/factors/confirm").json(&answer).reply().await.expect(200);
        begun.string("secret").into()
    }
}
