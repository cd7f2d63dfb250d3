use chrono::TimeDelta;
use keystead_core::events::Cause;
use keystead_core::sessions::EndReason;
use keystead_core::workspaces::MemberRole;
use serde_json::json;

use super::{SIGN_IN_FIRST, Scene, assert_page, person, with};

#[tokio::test]
async fn a_verified_address_in_an_owned_domain_joins_its_account_and_reaches_one_workspace() {
    let scene = Scene::start().await;
    let user_id = scene.idp.add_user("ada@mercy.example").await;
    scene.declare("staff", |_| {}).await;
    let mut browser = scene.idp.browser();

    scene.travel(&mut browser, "staff", person("u1", "ada@mercy.example")).await.expect(200);
    scene.idp.add_workspace("private", &[(&user_id, "owner")]).await;
    let tokens = scene.tokens(&mut browser).await;

    assert_eq!((&tokens["sub"], &tokens["tids"]), (&json!(user_id), &json!(["mercy"])));
    assert_eq!(tokens["groups"], json!(["mercy:member"]));
}

#[tokio::test]
async fn any_other_address_joins_an_account_only_after_its_user_signs_in_and_agrees() {
    let scene = Scene::start().await;
    scene.declare("staff", |_| {}).await;
    scene.declare("social", |provider| provider.workspace_id = None).await;
    for (id, email, verified) in
        [("staff", "a@mercy.example", false), ("staff", "b@home.example", true), ("social", "c@home.example", true)]
    {
        let user_id = scene.idp.add_user(email).await;
        let identity = with(person(email, email), json!({"email_verified": verified}));
        let mut browser = scene.idp.browser();

        let offer = scene.travel(&mut browser, id, identity.clone()).await;
        assert_page(&offer, 200, SIGN_IN_FIRST);
        assert!(!browser.cookies.contains_key("id-session"));
        scene.idp.browser().open(offer.url.as_str()).await.expect(400);
        browser.sign_in_at("/login", email).await.expect(200);
        let question = browser.open(offer.url.as_str()).await;
        browser.submit(&question, &[]).await.expect(200);

        assert_eq!(scene.sign_in(id, identity).await["sub"], user_id);
    }
}

#[tokio::test]
async fn neither_a_confined_nor_an_old_session_can_connect_a_provider() {
    let scene = Scene::start().await;
    scene.idp.add_user("ada@mercy.example").await;
    scene.declare("staff", |_| {}).await;
    scene.declare("social", |provider| provider.workspace_id = None).await;
    let (mut confined, mut old) = (scene.idp.browser(), scene.idp.browser());
    old.sign_in_at("/login", "ada@mercy.example").await;
    scene.idp.clock.advance(TimeDelta::minutes(11));
    scene.travel(&mut confined, "staff", person("u1", "ada@mercy.example")).await.expect(200);

    for browser in [&mut confined, &mut old] {
        assert_page(
            &scene.travel(browser, "social?intent=link", person("s1", "x@home.example")).await,
            200,
            SIGN_IN_FIRST,
        );
    }
}

#[tokio::test]
async fn a_session_that_ends_while_it_connects_a_provider_leaves_no_link() {
    let scene = Scene::start().await;
    let idp = &scene.idp;
    let user_id = idp.add_user("ada@home.example").await;
    scene.declare("social", |provider| provider.workspace_id = None).await;
    let mut browser = idp.browser();
    browser.sign_in_at("/login", "ada@home.example").await;
    let question = scene.travel(&mut browser, "social?intent=link", person("s1", "x@home.example")).await;

    let (cause, mut reset) = (Cause::new("test", idp.clock.now()), idp.store.begin().await.unwrap());
    sqlx::raw_sql("SELECT FROM users FOR UPDATE").execute(&mut *reset).await.unwrap();
    let resetting = async {
        idp.until_blocked("the request waits for the account").await;
        keystead_store::sessions::end_all(&mut reset, &cause, &user_id, None, EndReason::Revoked).await.unwrap();
        reset.commit().await.unwrap();
    };
    let (reply, ()) = tokio::join!(browser.submit(&question, &[]), resetting);

    assert_page(&reply, 400, "the session has ended");
    assert!(idp.events("external_identity.linked").await.is_empty());
}

#[tokio::test]
async fn a_workspaces_provider_never_signs_in_a_platform_admin_or_another_workspaces_user() {
    let scene = Scene::start().await;
    scene.declare("staff", |_| {}).await;
    scene.sign_in("staff", person("u1", "linked@mercy.example")).await;
    scene.idp.add_user("root@mercy.example").await;
    scene.idp.sql("UPDATE users SET role = 'admin'").await;
    for (subject, email) in [("u1", "linked@mercy.example"), ("u2", "root@mercy.example")] {
        assert_page(&scene.attempt("staff", person(subject, email)).await, 403, "platform admin");
    }

    scene.idp.add_user("ada@other.example").await;
    let mut browser = scene.idp.browser();
    browser.sign_in_at("/login", "ada@other.example").await;
    let question = scene.travel(&mut browser, "staff", person("u3", "ada@other.example")).await;
    assert_page(&browser.submit(&question, &[]).await, 403, "another workspace");
}

#[tokio::test]
async fn a_first_login_claims_no_address_that_is_unverified_or_outside_the_workspace() {
    let scene = Scene::start().await;
    scene.declare("staff", |_| {}).await;
    for (email, verified) in [("a@other.example", true), ("b@home.example", true), ("c@mercy.example", false)] {
        let tokens = scene.sign_in("staff", with(person(email, email), json!({"email_verified": verified}))).await;
        assert_eq!((tokens.get("email"), &tokens["tid"]), (None, &json!("mercy")));
        assert_ne!(json!(scene.idp.add_user(email).await), tokens["sub"]);
    }
}

#[tokio::test]
async fn a_password_that_a_stranger_set_on_an_unverified_address_does_not_survive() {
    let scene = Scene::start().await;
    scene.idp.add_user("ada@mercy.example").await;
    scene.idp.sql("UPDATE users SET status = 'created', email_verified_at = NULL").await;
    scene.declare("staff", |_| {}).await;

    assert_eq!(scene.sign_in("staff", person("u1", "ada@mercy.example")).await["email_verified"], true);
    scene.idp.login("ada@mercy.example").await.expect(401);
}

#[tokio::test]
async fn without_just_in_time_only_members_get_in() {
    let scene = Scene::start().await;
    scene.declare("staff", |provider| provider.settings.just_in_time = false).await;
    let ada = || person("u1", "ada@mercy.example");
    assert_page(&scene.attempt("staff", ada()).await, 403, "justInTime");
    let user_id = scene.idp.add_user("ada@mercy.example").await;
    assert_page(&scene.attempt("staff", ada()).await, 403, "no member");

    scene.idp.sql(&format!("INSERT INTO members (workspace_id, user_id, role, created_at) VALUES ('mercy', '{user_id}', 'admin', now())")).await;
    assert_eq!(scene.sign_in("staff", ada()).await["workspaceRole"], "admin");
}

#[tokio::test]
async fn a_removed_member_and_a_suspended_account_stay_out() {
    let scene = Scene::start().await;
    scene.declare("staff", |_| {}).await;
    let ada = || person("u1", "ada@mercy.example");
    scene.sign_in("staff", ada()).await;
    scene.idp.sql("DELETE FROM members").await;
    assert_page(&scene.attempt("staff", ada()).await, 403, "no member");
    scene.idp.sql("UPDATE users SET status = 'suspended'").await;
    assert_page(&scene.attempt("staff", ada()).await, 403, "suspended");
}

#[tokio::test]
async fn groups_give_a_role_only_through_the_map_and_take_it_back() {
    let scene = Scene::start().await;
    scene.declare("staff", |provider| provider.settings.group_roles = [("it".into(), MemberRole::Admin)].into()).await;
    let with_groups = |groups| with(person("u1", "ada@mercy.example"), json!({"groups": groups}));

    let promoted = scene.sign_in("staff", with_groups(json!(["it", "owner", "x,mercy:owner"]))).await;
    let demoted = scene.sign_in("staff", with_groups(json!(["admin", "ward"]))).await;

    assert_eq!(promoted["groups"], json!(["mercy:admin", "mercy:it"]));
    assert_eq!(demoted["groups"], json!(["mercy:member", "mercy:ward"]));
}

#[tokio::test]
async fn a_provider_that_moves_to_another_workspace_takes_no_links_along() {
    let scene = Scene::start().await;
    scene.declare("staff", |_| {}).await;
    scene.sign_in("staff", person("u1", "ada@mercy.example")).await;
    scene.declare("staff", |provider| provider.workspace_id = None).await;
    assert_page(&scene.attempt("staff", person("u1", "ada@mercy.example")).await, 200, SIGN_IN_FIRST);
}

#[tokio::test]
async fn a_session_that_has_not_given_the_users_factor_is_asked_for_it_before_it_connects_a_provider() {
    let scene = Scene::start().await;
    let user_id = scene.idp.add_user("ada@home.example").await;
    scene.declare("social", |provider| provider.workspace_id = None).await;
    let mut browser = scene.idp.browser();
    browser.sign_in_at("/login", "ada@home.example").await;
    scene.idp.add_factor(&user_id).await;

    let question = scene.travel(&mut browser, "social?intent=link", person("s1", "x@home.example")).await;
    let challenge = browser.submit(&question, &[]).await;

    assert_page(&challenge, 200, "Enter your code");
    assert!(challenge.form(&["code"]).1["return_to"].contains("/sso/link?ticket="));
    assert!(scene.idp.events("external_identity.linked").await.is_empty());
}

#[tokio::test]
async fn a_removed_member_gets_no_second_first_login_by_unlinking_or_erasure_but_one_in_good_standing_does() {
    let scene = Scene::start().await;
    scene.declare("staff", |provider| provider.settings.group_roles = [("it".into(), MemberRole::Admin)].into()).await;
    let cause = Cause::new("test", scene.idp.clock.now());
    for (name, is_removed, erases) in [("ann", true, false), ("bo", true, true), ("cy", false, true)] {
        let identity = person(name, &format!("{name}@mercy.example"));
        let user_id = scene.sign_in("staff", identity.clone()).await["sub"].as_str().unwrap().to_owned();
        if is_removed {
            scene.idp.sql("DELETE FROM members").await;
        }
        let mut tx = scene.idp.store.begin().await.unwrap();
        match erases {
            true => keystead_store::erasure::erase(&mut tx, &cause, &user_id).await.unwrap(),
            false => keystead_store::identities::unlink(&mut tx, &cause, &user_id, "staff").await.unwrap(),
        };
        tx.commit().await.unwrap();

        for _ in 0..2 {
            scene.attempt("staff", identity.clone()).await.expect(if is_removed { 403 } else { 200 });
        }
        scene.attempt("staff", with(identity, json!({"groups": ["it"]}))).await.expect(200);
    }
}

#[tokio::test]
async fn a_member_who_unlinks_and_is_removed_afterwards_stays_out_too() {
    let scene = Scene::start().await;
    scene.declare("staff", |_| {}).await;
    let identity = person("ann", "ann@mercy.example");
    let user_id = scene.sign_in("staff", identity.clone()).await["sub"].as_str().unwrap().to_owned();
    let (cause, mut conn) = (Cause::new("test", scene.idp.clock.now()), scene.idp.store.conn().await.unwrap());
    keystead_store::identities::unlink(&mut conn, &cause, &user_id, "staff").await.unwrap();
    scene.idp.sql("DELETE FROM members").await;
    scene.attempt("staff", identity).await.expect(403);
}
