//! A request is authenticated before its body is read, and its sender can hold the body back.

use serde_json::json;

use super::NEW_PASSWORD;
use crate::harness::{Idp, PASSWORD, Party};
use crate::machines::{KEYS, account_key, crew};

const ACCOUNTS: &str = "/workspaces/harbor/service-accounts";

#[tokio::test]
async fn a_request_whose_body_arrives_after_its_session_has_ended_leaves_no_way_in() {
    let idp = Idp::start().await;
    let [mut owner, ..] = crew(&idp).await;
    let key = owner.post(KEYS, account_key()).await.expect(201);
    let account = owner.post(ACCOUNTS, json!({ "name": "sync" })).await.expect(201);
    let begun = owner.post("/me/factors", json!({ "kind": "totp" })).await.expect(200);
    let factor = json!({ "kind": "totp", "state": begun["state"], "code": idp.next_code(begun.string("secret")) });

    for (route, body) in [
        ("POST /api/v1/me/factors/confirm".to_owned(), factor),
        ("POST /api/v1/me/password".to_owned(), json!({ "currentPassword": PASSWORD, "password": NEW_PASSWORD })),
        ("POST /api/v1/me/tokens".to_owned(), account_key()),
        (format!("POST /api/v1{KEYS}/{}/rotate", key.string("id")), json!({})),
        (format!("POST /api/v1{ACCOUNTS}"), json!({ "name": "more" })),
        (format!("POST /api/v1{ACCOUNTS}/{}/rotate", account.string("id")), json!({})),
    ] {
        let logout = async {
            owner.delete("/auth/logout").await.expect(204);
        };
        let status = idp.send_late(&owner.token, &route, body, logout).await;
        assert_eq!(status, "HTTP/1.1 401 Unauthorized", "{route}");
        owner.sign_in().await;
    }
}

#[tokio::test]
async fn a_request_whose_body_arrives_after_its_token_is_revoked_is_refused_though_the_session_goes_on() {
    let idp = Idp::start().await;
    let mut ada = Party::user(&idp, "ada").await;
    for (route, body) in [
        ("POST /api/v1/me/tokens", account_key()),
        ("POST /api/v1/me/factors", json!({ "kind": "totp" })),
        ("POST /api/v1/workspaces", json!({ "name": "late" })),
    ] {
        let revocation = idp.sql("UPDATE authorizations SET revoked_at = now()");
        assert_eq!(idp.send_late(&ada.token, route, body, revocation).await, "HTTP/1.1 401 Unauthorized", "{route}");
        ada.sign_in().await;
    }
}

#[tokio::test]
async fn a_request_whose_body_arrives_after_its_senders_demotion_is_refused() {
    let idp = Idp::start().await;
    let ([owner, ..], admin) = (crew(&idp).await, Party::admin(&idp).await);
    let account = owner.post(ACCOUNTS, json!({ "name": "sync" })).await.expect(201);
    let accomplice = |role: &str| json!({ "email": "accomplice@example.com", "role": role });
    let demotion = "UPDATE members SET role = 'member'; UPDATE users SET role = 'user'";
    let reinstatement = format!(
        "UPDATE members SET role = 'owner' WHERE user_id = '{}'; UPDATE users SET role = 'admin' WHERE id = '{}'",
        owner.id, admin.id
    );

    for (sender, route, body) in [
        (&owner, "POST /api/v1/workspaces/harbor/members".to_owned(), accomplice("owner")),
        (&owner, format!("POST /api/v1{ACCOUNTS}"), json!({ "name": "more" })),
        (&owner, format!("POST /api/v1{ACCOUNTS}/{}/rotate", account.string("id")), json!({})),
        (&admin, "POST /api/v1/admin/service-accounts".to_owned(), json!({ "name": "more" })),
        (&admin, format!("PUT /api/v1/admin/users/{}/role", admin.id), json!({ "role": "admin" })),
        (&admin, format!("PUT /api/v1/admin/users/{}/role", owner.id), json!({ "role": "user" })),
    ] {
        let status = idp.send_late(&sender.token, &route, body, idp.sql(demotion)).await;
        assert_eq!(status, "HTTP/1.1 403 Forbidden", "{route}");
        idp.sql(&reinstatement).await;
    }
}
