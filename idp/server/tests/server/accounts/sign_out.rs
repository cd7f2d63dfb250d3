//! "Sign out on all devices" from a session that may end only some, or none.

use serde_json::json;

use super::{ADA, AUTHORIZE, Scene, link, says};
use crate::harness::{Browser, PASSWORD, Reply, column};

const CLAIM: &str = "You are signed out";

async fn with_workspaces() -> Scene {
    let (scene, id) = Scene::with_ada(&[]).await;
    for workspace in ["mercy", "harbor"] {
        scene.add_workspace(workspace, &[(&id, "member")]).await;
    }
    scene
}

/// Makes the newest session one that the workspace's provider started.
async fn confine_newest(scene: &Scene, workspace: &str) {
    let newest = "SELECT id FROM sessions ORDER BY created_at DESC LIMIT 1";
    scene.sql(&format!("UPDATE sessions SET confined_to = '{workspace}' WHERE id = ({newest})")).await;
}

async fn confined<'a>(scene: &'a Scene, workspace: &str) -> Browser<'a> {
    let browser = scene.signed_in(ADA).await;
    confine_newest(scene, workspace).await;
    browser
}

async fn is_signed_in(browser: &mut Browser<'_>) -> bool {
    browser.open("/me").await.expect(200).url.path() == "/me"
}

/// The page that asks, for an application that wants the user back and names another session than the browser's.
async fn asked_by_client(scene: &Scene, browser: &mut Browser<'_>) -> Reply {
    scene
        .add_client("web", |client| {
            client.settings.pkce_optional = true;
            client.settings.post_logout_redirect_uris = vec!["https://web.example/bye".into()];
        })
        .await;
    let tokens = scene.tokens(&scene.browser().sign_in_at(&format!("{AUTHORIZE}&scope=openid"), ADA).await).await;
    let query = format!("id_token_hint={}&post_logout_redirect_uri=https://web.example/bye", tokens.string("id_token"));
    browser.open(&format!("/oidc/logout?{query}")).await.expect(200)
}

#[tokio::test]
async fn a_confined_session_lists_and_ends_its_workspaces_sessions_and_claims_no_more() {
    let scene = with_workspaces().await;
    let mut here = confined(&scene, "mercy").await;
    let mut phone = confined(&scene, "mercy").await;
    let mut elsewhere = confined(&scene, "harbor").await;
    let mut own = scene.signed_in(ADA).await;
    let account = here.open("/me").await;
    assert_eq!(account.text.matches("/me/sessions/revoke").count(), 1);
    says(&account, "Sign in another way to see any others");

    let page = here.open("/oidc/logout").await;
    assert!(!page.text.contains("Sign out on all devices"));
    let done = here.submit(&page, &[("everywhere", "workspace")]).await.expect(200);
    says(&done, "Any that you began another way is still open");
    assert!(!done.text.contains(CLAIM));
    assert!(!is_signed_in(&mut here).await && !is_signed_in(&mut phone).await);
    assert!(is_signed_in(&mut elsewhere).await && is_signed_in(&mut own).await);
    assert_eq!(scene.reasons("session.revoked").await, ["logout_everywhere"; 2]);
}

#[tokio::test]
async fn the_api_ends_exactly_the_sessions_that_it_lists() {
    let scene = with_workspaces().await;
    let mut phone = confined(&scene, "mercy").await;
    let mut own = scene.signed_in(ADA).await;
    let whole = scene.login(ADA).await;
    let login = scene.login(ADA).await;
    confine_newest(&scene, "mercy").await;
    let listed = async |login: &Reply| {
        column(&scene.call(login, "GET /me/sessions", json!({})).await.expect(200)["items"], "id")
    };
    let reached = listed(&login).await;
    let mut beyond = listed(&whole).await;
    beyond.retain(|id| !reached.contains(id));
    assert_eq!((reached.len(), beyond.len()), (2, 2));
    scene.call(&login, &format!("DELETE /me/sessions/{}", beyond[0]), json!({})).await.expect(404);

    scene.call(&login, "DELETE /auth/logout?everywhere=true", json!({})).await.expect(204);
    assert_eq!(listed(&whole).await, beyond);
    assert!(!is_signed_in(&mut phone).await && is_signed_in(&mut own).await);
    scene.call(&login, "DELETE /auth/logout?everywhere=true", json!({})).await.expect(401);
}

#[tokio::test]
async fn after_its_session_has_ended_a_browser_is_told_so_and_led_through_a_sign_in() {
    let (scene, _) = Scene::with_ada(&[]).await;
    let mut here = scene.signed_in(ADA).await;
    let page = asked_by_client(&scene, &mut here).await;
    scene.sql("UPDATE sessions SET ended_at = now()").await;
    let mut phone = scene.signed_in(ADA).await;

    let refusal = here.submit(&page, &[("everywhere", "true")]).await.expect(200);
    says(&refusal, "Your other devices were not signed out");
    assert!(!refusal.text.contains(CLAIM) && is_signed_in(&mut phone).await);
    let login = here.open(&link(&refusal, "Sign in to end other sessions")).await;
    let again = here.submit(&login, &[("email", ADA), ("password", PASSWORD)]).await;
    says(&here.submit(&again, &[("everywhere", "true")]).await, "You are signed out on all devices");
    assert!(!is_signed_in(&mut phone).await);
}

#[tokio::test]
async fn a_confined_session_returns_to_the_client_only_if_its_button_promised_no_more() {
    let scene = with_workspaces().await;
    for (promise, status) in [("workspace", 303), ("true", 200)] {
        let mut here = confined(&scene, "mercy").await;
        let page = asked_by_client(&scene, &mut here).await;
        here.submit(&page, &[("everywhere", promise)]).await.expect(status);
    }
}

#[tokio::test]
async fn through_a_bound_client_it_ends_the_callers_own_session_and_no_other_unconfined_one() {
    let idp = crate::harness::Idp::start().await;
    let [owner, ..] = crate::machines::crew(&idp).await;
    let bound = owner.through("portal", "keystead:account", Some("harbor")).await;
    bound.delete("/auth/logout?everywhere=true").await.expect(204);
    bound.get("/users/me").await.expect(401);
    owner.get("/users/me").await.expect(200);
}
