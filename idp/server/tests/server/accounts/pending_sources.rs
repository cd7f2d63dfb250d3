//! A sign-in that waits for its second factor remembers its provider.

use serde_json::json;

use super::{link, secret_on};
use crate::federation::{Scene, person, with};

#[tokio::test]
async fn a_sign_in_does_not_finish_once_its_provider_is_revoked_off_or_moved() {
    let scene = Scene::with_flags(&["--mfa-policy=required"]).await;
    let declare = async || scene.declare("keystead.social", |provider| provider.workspace_id = None).await;
    let grace = || with(person("s1", "grace@home.example"), json!({"auth_time": scene.idp.clock.now().timestamp()}));
    declare().await;
    let mut first = scene.idp.browser();
    let choice = scene.travel(&mut first, "keystead.social", grace()).await;
    let setup = first.open(&link(&choice, "Authenticator app")).await;
    first.submit(&setup, &[("code", &scene.idp.next_code(secret_on(&setup)))]).await.expect(200);

    for meanwhile in ["revoked", "off", "moved", "nothing"] {
        declare().await;
        let mut browser = scene.idp.browser();
        let challenge = scene.travel(&mut browser, "keystead.social", grace()).await;
        match meanwhile {
            "revoked" => scene.revoke("keystead.social").await,
            "off" => scene.turn_off("keystead.social").await,
            "moved" => scene.declare("keystead.social", |_| {}).await,
            _ => {}
        }
        browser.submit(&challenge, &[("code", &scene.idp.next_code(secret_on(&setup)))]).await;
        assert_eq!(browser.cookies.contains_key("id-session"), meanwhile == "nothing", "{meanwhile}");
        scene.revoke("keystead.social").await;
        assert_eq!(browser.open("/me").await.url.path(), "/login", "{meanwhile}");
    }
}

#[tokio::test]
async fn a_session_steps_up_after_its_provider_is_deleted_and_still_ends_with_it() {
    let scene = Scene::start().await;
    scene.declare("keystead.social", |provider| provider.workspace_id = None).await;
    let mut browser = scene.idp.browser();
    let grace = with(person("s1", "grace@home.example"), json!({"auth_time": scene.idp.clock.now().timestamp()}));
    scene.travel(&mut browser, "keystead.social", grace).await.expect(200);
    scene.idp.sql("UPDATE users SET role = 'admin'").await;
    scene.turn_off("keystead.social").await;

    let choice = browser.open("/admin").await;
    let setup = browser.open(&link(&choice, "Authenticator app")).await;
    browser.submit(&setup, &[("code", &scene.idp.next_code(secret_on(&setup)))]).await.expect(200);
    assert_eq!(browser.open("/admin").await.expect(200).url.path(), "/admin");
    scene.revoke("keystead.social").await;
    assert_eq!(browser.open("/admin").await.url.path(), "/login");
}
