use serde_json::json;

use super::{ADA, NEW_PASSWORD, OPEN, Scene, link, says};
use crate::harness::{Call, PASSWORD, claims};

#[tokio::test]
async fn the_profile_changes_field_by_field_and_bad_input_loses_nothing() {
    let (scene, _) = Scene::with_ada(&[]).await;
    let login = scene.login(ADA).await;
    scene
        .call(&login, "PATCH /me", json!({ "firstSurname": " Núñez ", "taxId": "X1", "locale": "es" }))
        .await
        .expect(200);
    for bad in
        [json!({ "name": " " }), json!({ "taxId": "a\nb" }), json!({ "locale": "xx" }), json!({ "role": "admin" })]
    {
        scene.call(&login, "PATCH /me", bad).await.expect_error(400, "VALIDATION_FAILED");
    }
    let me = scene.call(&login, "PATCH /me", json!({ "taxId": "" })).await;
    assert_eq!(json!([me["name"], me["firstSurname"], me["taxId"], me["locale"]]), json!(["Ada", "Núñez", null, "es"]));
}

#[tokio::test]
async fn a_user_revokes_their_own_sessions_and_nobody_elses() {
    let (scene, _) = Scene::with_ada(&[]).await;
    scene.add_user("other@example.com").await;
    let (login, other) = (scene.login(ADA).await, scene.login("other@example.com").await);
    let revoke = format!("DELETE /me/sessions/{}", claims(login.string("accessToken"))["sid"].as_str().unwrap());
    scene.call(&other, &revoke, json!({})).await.expect(404);

    let mut browser = scene.signed_in(ADA).await;
    assert_eq!(scene.call(&login, "GET /me/sessions", json!({})).await["items"].as_array().unwrap().len(), 2);
    let page = browser.open("/me").await;
    says(&browser.submit(&page, &[]).await.expect(200), "Your change is saved");
    scene.call(&login, "GET /me", json!({})).await.expect(401);
}

#[tokio::test]
async fn a_session_from_one_workspaces_provider_can_neither_manage_nor_see_the_rest() {
    let (scene, id) = Scene::with_ada(&[]).await;
    scene.add_workspace("mercy", &[(&id, "member")]).await;
    scene.add_workspace("private-practice", &[(&id, "member")]).await;
    let (login, mut browser) = (scene.login(ADA).await, scene.signed_in(ADA).await);
    scene.sql("UPDATE sessions SET confined_to = 'mercy'").await;
    let own = scene.login(ADA).await;

    for (route, body) in [
        ("PATCH /me", json!({ "name": "X" })),
        ("DELETE /me", json!({})),
        ("POST /me/password", json!({ "currentPassword": PASSWORD, "password": NEW_PASSWORD })),
        ("POST /me/email", json!({ "email": "new@example.com" })),
        ("GET /me/export", json!({})),
        ("GET /me/factors", json!({})),
        ("POST /me/factors", json!({ "kind": "totp" })),
        ("POST /me/factors/confirm", json!({ "kind": "totp" })),
        ("DELETE /me/factors/any", json!({})),
        ("POST /me/recovery-codes", json!({})),
        ("GET /me/identities", json!({})),
        ("DELETE /me/identities/any", json!({})),
    ] {
        scene.call(&login, route, body).await.expect_error(403, "SESSION_CONFINED");
    }
    // Its own and the browser's, which is confined to the same workspace.
    assert_eq!(scene.call(&login, "GET /me/sessions", json!({})).await["items"].as_array().unwrap().len(), 2);
    let revoke = format!("DELETE /me/sessions/{}", claims(own.string("accessToken"))["sid"].as_str().unwrap());
    scene.call(&login, &revoke, json!({})).await.expect(404);

    let page = browser.open("/me").await.expect(200);
    assert!(page.text.contains("mercy") && !page.text.contains("private-practice"));
    assert_eq!(["<form", "/me/sessions/revoke"].map(|part| page.text.matches(part).count()), [1, 1]);
    for path in ["/me/profile", "/me/password", "/me/email", "/me/factors", "/me/delete"] {
        browser.open(path).await.expect(403);
    }
    scene.sql(r#"UPDATE workspaces SET settings = '{"requireMfa": true}'"#).await;
    assert_eq!(browser.open(&format!("{}&scope=openid", super::AUTHORIZE)).await.url.path(), "/login");
}

#[tokio::test]
async fn an_owner_answers_an_agencys_request_and_an_invitation_on_the_account_page() {
    let (scene, id) = Scene::with_ada(&[]).await;
    scene.add_workspace("mercy", &[(&id, "owner")]).await;
    scene.add_user("agent@example.com").await;
    let agent = scene.login("agent@example.com").await;
    let agency = scene.call(&agent, "POST /agencies", json!({ "name": "Ledger <b>" })).await.expect(201);
    let under = |path| format!("POST /agencies/{}/{path}", agency.string("id"));
    scene.call(&agent, &under("grants"), json!({ "workspaceId": "mercy", "scope": "read" })).await;

    let mut browser = scene.signed_in(ADA).await;
    let page = browser.open("/me").await;
    says(&page, "Asks to read mercy");
    let mut outsider = scene.signed_in("agent@example.com").await;
    let (action, mut form) = page.form(&["decision"]);
    form.extend([
        ("decision".into(), "allow".into()),
        outsider.open("/me").await.form(&[]).1.remove_entry("csrf").unwrap(),
    ]);
    outsider.send(scene.post(&action).form(&form)).await.expect(404);
    let page = browser.submit(&page, &[("decision", "allow")]).await;
    says(&page, "Can read mercy");
    browser.submit(&page, &[("decision", "deny")]).await.expect(200);
    assert_eq!(scene.count("SELECT count(*) FROM grants").await, 0);

    scene.call(&agent, &under("members"), json!({ "email": ADA, "role": "accountant" })).await.expect(202);
    let page = browser.open(scene.last_mail(ADA).await.link()).await;
    assert!(!browser.submit(&page, &[("decision", "allow")]).await.expect(200).text.contains("<b>"));
    assert_eq!(scene.count("SELECT count(*) FROM agency_members WHERE role = 'accountant'").await, 1);
}

#[tokio::test]
async fn accepting_the_terms_is_recorded_at_verification_or_later_for_the_version_read() {
    let terms = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&terms, "# Use\r\n\r\nBe <kind>.\r\n").unwrap();
    let (scene, _) = Scene::with_ada(&[OPEN, &format!("--terms-file={}", terms.path().display())]).await;
    scene.signup("new@example.com", PASSWORD).await;
    assert!(scene.events("user.terms_accepted").await.is_empty());
    scene.redeem("new@example.com", PASSWORD).await.expect(200);
    let published = scene.get("/api/v1/legal/terms").reply().await;
    assert_eq!(scene.events("user.terms_accepted").await[0]["version"], published["version"]);

    let login = scene.login(ADA).await;
    scene.call(&login, "POST /me/acceptances", json!({ "name": "terms", "version": "older" })).await.expect(404);
    assert_eq!(scene.call(&login, "GET /me", json!({})).await["documentsToAccept"], json!(["terms"]));
    let mut browser = scene.signed_in(ADA).await;
    let account = browser.open("/me").await;
    let page = browser.open(&link(&account, "Terms of service")).await;
    says(&page, "Be &#60;kind&#62;.");
    browser.submit(&page, &[]).await.expect(200);
    assert_eq!(scene.call(&login, "GET /me", json!({})).await["documentsToAccept"], json!([]));
    says(&browser.open("/legal/privacy").await.expect(200), "has not published");
}

#[tokio::test]
async fn the_account_page_lists_a_users_devices_and_revokes_only_theirs() {
    let (scene, id) = Scene::with_ada(&[]).await;
    scene.add_user("other@example.com").await;
    scene.add_device(&id, "Ward tablet").await;
    let (mut browser, mut other) = (scene.signed_in(ADA).await, scene.signed_in("other@example.com").await);
    let csrf = other.open("/me").await.form(&[]).1["csrf"].clone();
    other.send(scene.post("/me/devices/revoke").form(&[("id", "dev_1"), ("csrf", csrf.as_str())])).await.expect(404);

    let page = browser.open("/me").await;
    says(&page, "Ward tablet");
    assert!(!browser.submit(&page, &[]).await.expect(200).text.contains("Ward tablet"));
    assert_eq!(scene.events("device.revoked").await.len(), 1);
}
