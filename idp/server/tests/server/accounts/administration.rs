use chrono::TimeDelta;
use serde_json::json;

use super::{ADA, Scene};
use crate::harness::PASSWORD;

#[tokio::test]
async fn an_invitation_opens_an_account_for_seven_days_however_often_it_is_resent() {
    let scene = Scene::new(&[]).await;
    let (admin, late) = (scene.admin().await, "late@example.com");
    for email in [ADA, late] {
        scene.call(&admin, "POST /admin/invitations", json!({ "email": email })).await.expect(201);
    }
    scene.login(ADA).await.expect(401);
    let login = scene.redeem(ADA, PASSWORD).await.expect(200);
    scene.call(&admin, "POST /admin/invitations", json!({ "email": ADA })).await.expect_error(409, "EMAIL_TAKEN");
    scene.call(&login, "POST /admin/invitations", json!({ "email": "x@example.com" })).await.expect(403);

    scene.clock.advance(TimeDelta::days(6));
    scene.auth("forgot-password", json!({ "email": late })).await;
    let again = scene.last_mail(late).await;
    scene.browser().open(again.link()).await.expect(200);
    scene.clock.advance(TimeDelta::days(1));
    scene.browser().open(again.link()).await.expect(400);
    scene.auth("forgot-password", json!({ "email": late })).await;
    scene.signup(late, PASSWORD).await.expect(202);
    assert!(scene.mail_to(late).await.is_empty());
}

#[tokio::test]
async fn suspending_or_deactivating_ends_sessions_and_links_until_reactivation() {
    let (scene, id) = Scene::with_ada(&[]).await;
    let admin = scene.admin().await;
    let act =
        async |action| scene.call(&admin, &format!("POST /admin/users/{id}/{action}"), json!({})).await.expect(204);
    for (action, event) in [("suspend", "user.suspended"), ("deactivate", "user.deactivated")] {
        let login = scene.login(ADA).await.expect(200);
        scene.auth("magic-link", json!({ "email": ADA })).await;
        let mail = scene.last_mail(ADA).await;
        act(action).await;
        scene.login(ADA).await.expect_error(403, "ACCOUNT_INACTIVE");
        act("reactivate").await;
        scene.call(&login, "GET /me", json!({})).await.expect(401);
        scene.browser().open(mail.link()).await.expect(400);
        assert_eq!(scene.events(event).await, [json!({ "userId": id })]);
    }
    assert_eq!(scene.events("user.reactivated").await.len(), 2);
}

#[tokio::test]
async fn an_admin_lifts_locks_and_lost_factors_but_cannot_remove_the_last_admin() {
    let (scene, id) = Scene::with_ada(&[]).await;
    let admin = scene.admin().await;
    scene.add_totp(&scene.login(ADA).await).await;
    futures::future::join_all((0..5).map(|_| scene.login_with(ADA, "wrong"))).await;
    for (action, before) in [("unlock", "ACCOUNT_LOCKED"), ("reset-mfa", "MFA_REQUIRED")] {
        assert_eq!(scene.login(ADA).await["error"], before);
        scene.call(&admin, &format!("POST /admin/users/{id}/{action}"), json!({})).await.expect(204);
    }
    scene.login(ADA).await.expect(200);

    let own = scene.call(&admin, "GET /users/me", json!({})).await;
    for route in ["POST /admin/users/ID/suspend", "POST /admin/users/ID/deactivate", "DELETE /admin/users/ID"] {
        scene.call(&admin, &route.replace("ID", own.string("id")), json!({})).await.expect_error(409, "LAST_ADMIN");
        scene.call(&admin, route, json!({})).await.expect(404);
    }
}
