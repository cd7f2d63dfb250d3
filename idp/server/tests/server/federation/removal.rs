//! A removed member stays out, whichever provider they come through, until someone lets them back.

use keystead_core::events::Cause;
use serde_json::json;

use super::{Scene, assert_page, person, with};
use crate::harness::{Call, Reply};

/// One with an account at their address, and one whose account has none.
const ADDRESSES: [&str; 2] = ["ada@mercy.example", "contractor@home.example"];

async fn with_two_providers() -> (Scene, Reply) {
    let scene = Scene::start().await;
    scene.declare("staff", |_| {}).await;
    scene.declare_for_exchange("second", |_| {}).await;
    let owner = scene.owner().await;
    (scene, owner)
}

async fn remove(scene: &Scene, owner: &Reply, user_id: &str) {
    let request = scene.idp.delete(&format!("/api/v1/workspaces/mercy/members/{user_id}"));
    request.bearer_auth(owner.string("accessToken")).reply().await.expect(204);
}

/// Returns the user's id.
async fn join(scene: &Scene, email: &str) -> String {
    scene.sign_in("staff", person(email, email)).await["sub"].as_str().unwrap().to_owned()
}

#[tokio::test]
async fn a_removed_member_stays_out_through_a_second_or_a_renamed_provider_and_after_an_erasure() {
    let (scene, owner) = with_two_providers().await;
    scene.declare("renamed", |_| {}).await;
    for email in ADDRESSES {
        let user_id = join(&scene, email).await;
        remove(&scene, &owner, &user_id).await;
        for is_erased in [false, true] {
            if is_erased {
                let mut tx = scene.idp.store.begin().await.unwrap();
                let cause = Cause::new("test", scene.idp.clock.now());
                assert!(keystead_store::erasure::erase(&mut tx, &cause, &user_id).await.unwrap());
                tx.commit().await.unwrap();
            }
            let elsewhere = person("another-subject", email);
            assert_page(&scene.attempt("second", elsewhere.clone()).await, 403, "no member");
            assert_page(&scene.exchange(elsewhere).await, 400, "no member");
            assert_page(&scene.attempt("renamed", json!({"sub": email})).await, 403, "no member");
        }
    }
    assert_eq!(scene.sign_in("second", person("new", "new@mercy.example")).await["tid"], "mercy");
}

#[tokio::test]
async fn a_member_who_never_used_a_provider_stays_out_too_even_by_connecting_one_under_a_new_address() {
    let (scene, owner) = with_two_providers().await;
    let user_id = scene.idp.add_user("ada@mercy.example").await;
    scene.idp.sql(&format!("INSERT INTO members VALUES ('mercy', '{user_id}', 'member', false, '{{}}', now())")).await;
    remove(&scene, &owner, &user_id).await;
    scene.idp.sql(&format!("UPDATE users SET email = 'ada@home.example' WHERE id = '{user_id}'")).await;

    assert_page(&scene.attempt("staff", person("u1", "ada@mercy.example")).await, 403, "no member");
    let mut browser = scene.idp.browser();
    browser.sign_in_at("/login?method=password", "ada@home.example").await.expect(200);
    let question = scene.travel(&mut browser, "staff?intent=link", json!({"sub": "u2"})).await;
    assert_page(&browser.submit(&question, &[]).await, 403, "no member");
}

#[tokio::test]
async fn an_invitation_after_the_removal_lets_them_back_once() {
    let (scene, owner) = with_two_providers().await;
    for email in ADDRESSES {
        let user_id = join(&scene, email).await;
        remove(&scene, &owner, &user_id).await;

        scene.invite(&owner, email).await;
        assert_eq!(join(&scene, email).await, user_id);

        remove(&scene, &owner, &user_id).await;
        scene.attempt("staff", person(email, email)).await.expect(403);
    }
}

#[tokio::test]
async fn neither_an_earlier_invitation_nor_one_to_an_unverified_address_undoes_a_removal() {
    let (scene, owner) = with_two_providers().await;
    let email = "contractor@home.example";
    scene.invite(&owner, email).await;
    remove(&scene, &owner, &join(&scene, email).await).await;
    scene.attempt("staff", person(email, email)).await.expect(403);

    scene.invite(&owner, "guest@home.example").await;
    let claims = with(person(email, "guest@home.example"), json!({"email_verified": false}));
    scene.attempt("staff", claims).await.expect(403);
}

#[tokio::test]
async fn a_member_who_is_added_again_is_welcome_at_every_provider() {
    let (scene, owner) = with_two_providers().await;
    for email in ADDRESSES {
        let user_id = join(&scene, email).await;
        remove(&scene, &owner, &user_id).await;
        let values = format!("'mercy', '{user_id}', 'member', true, '{{}}', now()");
        scene.idp.sql(&format!("INSERT INTO members VALUES ({values})")).await;
        assert_eq!(scene.sign_in("second", person(email, email)).await["tid"], "mercy");
    }
}
