use chrono::TimeDelta;
use keystead_core::clients::GrantType;
use serde_json::{Value, json};

use super::{KEYS, account_key, crew, holding, provider};
use crate::harness::{Call, Idp, Party, Reply, claims, column, token_request};

/// The key's id, and its holder.
async fn make<'a>(maker: &Party<'a>, path: &str, wish: Value) -> (String, Party<'a>) {
    let made = maker.post(path, wish).await.expect(201);
    (made.string("id").into(), holding(maker, made.string("secret")))
}

async fn exchanged<'a>(key: &Party<'a>) -> Party<'a> {
    holding(key, key.post("/auth/token", Value::Null).await.expect(200).string("accessToken"))
}

async fn add_api(idp: &Idp) {
    idp.add_client("orders-api", |client| {
        client.settings.grant_types = vec![GrantType::TokenExchange];
        client.settings.scopes = "orders:read".into();
    })
    .await;
}

async fn as_api(idp: &Idp, path: &str, token: &str) -> Reply {
    idp.post(path)
        .basic_auth("orders-api", Some("orders-api-secret"))
        .form(&[("token", token)])
        .reply()
        .await
        .expect(200)
}

#[tokio::test]
async fn a_key_is_shown_once_works_in_its_workspace_only_and_ends_with_its_tokens() {
    let idp = provider().await;
    let [owner, _, member] = crew(&idp).await;
    member.post(KEYS, account_key()).await.expect(403);
    let (id, key) = make(&owner, KEYS, account_key()).await;
    assert!(key.token.starts_with("ksk_") && owner.get(KEYS).await["items"][0]["lastUsedAt"].is_null());

    let token = exchanged(&key).await;
    for holder in [&key, &token] {
        holder.get("/workspaces/harbor").await.expect(200);
        holder.get("/workspaces/other").await.expect(404);
        assert_eq!(holder.get("/me/access-context").await["workspaceId"], "harbor");
    }
    key.post("/auth/token?workspace_id=other", Value::Null).await.expect(403);
    let jwt = claims(&token.token);
    assert_eq!((&jwt["sub"], &jwt["api_key_id"], &jwt["tids"]), (&json!(owner.id), &json!(id), &json!(["harbor"])));

    let listed = owner.get(KEYS).await;
    assert!(listed["items"][0]["lastUsedAt"].is_string() && !listed.text.contains(&key.token[4..60]));
    assert!(key.token.ends_with(listed["items"][0]["hint"].as_str().unwrap()));
    for _ in 0..2 {
        owner.delete(&format!("{KEYS}/{id}")).await.expect(204);
    }
    for holder in [&key, &token] {
        holder.get("/users/me").await.expect(401);
    }
    assert_eq!(idp.events("api_key.revoked").await.len(), 1);
}

#[tokio::test]
async fn a_key_for_another_api_is_introspected_exchanged_and_revoked_by_that_api() {
    let idp = provider().await;
    let [owner, ..] = crew(&idp).await;
    add_api(&idp).await;
    let (_, key) =
        make(&owner, KEYS, json!({"name": "shop", "scopes": ["orders:read"], "audiences": ["orders-api"]})).await;
    key.get("/workspaces/harbor").await.expect_error(403, "INSUFFICIENT_SCOPE");

    let seen = as_api(&idp, "/oidc/introspect", &key.token).await;
    assert_eq!(["scope", "aud", "tid"].map(|claim| seen.string(claim)), ["orders:read", "orders-api", "harbor"]);
    assert!(seen["active"] == true && seen["exp"].is_null());
    let form = [
        ("grant_type", "urn:ietf:params:oauth:grant-type:token-exchange"),
        ("subject_token_type", "urn:ietf:params:oauth:token-type:access_token"),
        ("subject_token", &key.token),
    ];
    let token = token_request(&idp, "orders-api", &form).await.expect(200);
    assert_eq!(token["expires_in"], 900);
    assert_eq!(as_api(&idp, "/oidc/introspect", token.string("access_token")).await["scope"], "orders:read");

    as_api(&idp, "/oidc/revoke", &key.token).await;
    for dead in [&key.token, token.string("access_token")] {
        assert_eq!(as_api(&idp, "/oidc/introspect", dead).await.json, json!({"active": false}));
    }
}

#[tokio::test]
async fn a_key_gets_no_more_than_its_maker_has_and_the_platform_allows() {
    let idp = provider().await;
    let [owner, _, member] = crew(&idp).await;
    for (wish, status) in [
        (json!({"scopes": ["keystead:admin"]}), 403),
        (json!({"scopes": ["keystead:internal"]}), 403),
        (json!({"scopes": ["orders:write"]}), 403),
        (json!({"scopes": ["orders:read keystead:account"]}), 403),
        (json!({"scopes": ["orders:read"], "audiences": ["billing-api"]}), 403),
        (json!({"scopes": ["keystead:account"], "audiences": ["orders-api"]}), 400),
        (json!({"scopes": []}), 400),
        (json!({"scopes": ["email"], "expiresAt": "2001-01-01T00:00:00Z"}), 400),
        (json!({"scopes": ["email"], "workspaceId": "other"}), 404),
    ] {
        let mut wish = wish;
        wish["name"] = "cli".into();
        member.post("/me/tokens", wish).await.expect(status);
    }
    // An admin's ordinary sign-in has no admin scope to hand on.
    idp.sql(&format!("UPDATE users SET role = 'admin' WHERE id = '{}'", owner.id)).await;
    owner.post("/me/tokens", json!({"name": "cli", "scopes": ["keystead:admin"]})).await.expect(403);
    assert!(idp.events("api_key.issued").await.is_empty());
}

#[tokio::test]
async fn a_key_shrinks_and_ends_with_its_makers_standing() {
    let idp = provider().await;
    let [_, admin, _] = crew(&idp).await;
    let (_, key) = make(&admin, KEYS, account_key()).await;
    let (_, personal) = make(&admin, "/me/tokens", account_key()).await;
    let token = exchanged(&key).await;
    let steps = [
        ("UPDATE members SET role = 'admin'", [200, 200, 200]),
        ("UPDATE members SET role = 'member'", [403, 403, 403]),
        (r#"UPDATE workspaces SET settings = '{"requireMfa": true}'"#, [401, 401, 403]),
        ("UPDATE workspaces SET settings = '{}'; DELETE FROM members", [401, 401, 404]),
        ("UPDATE users SET status = 'suspended'", [401, 401, 401]),
    ];
    for (change, expected) in steps {
        idp.sql(change).await;
        assert_eq!(
            [key.get(KEYS).await, token.get(KEYS).await, personal.get(KEYS).await].map(|it| it.status),
            expected,
            "{change}"
        );
    }
}

#[tokio::test]
async fn an_admins_token_loses_the_admin_scope_with_the_role() {
    let idp = provider().await;
    add_api(&idp).await;
    let root = Party::admin(&idp).await.through("cli", "keystead:admin keystead:account", None).await;
    let (id, key) = make(&root, "/me/tokens", json!({"name": "cli", "scopes": ["keystead:admin", "email"]})).await;
    assert_eq!(column(&key.get("/admin/api-keys?kind=personal").await["items"], "id"), [id]);
    key.post("/admin/service-accounts", json!({"name": "heir"})).await.expect_error(403, "SIGN_IN_REQUIRED");

    idp.sql("UPDATE users SET role = 'user'").await;
    key.get("/admin/api-keys").await.expect(403);
    assert_eq!(as_api(&idp, "/oidc/introspect", &key.token).await["scope"], "email");
}

#[tokio::test]
async fn a_key_makes_no_credential_and_reaches_no_route_of_the_account() {
    let idp = provider().await;
    let [owner, ..] = crew(&idp).await;
    let (id, _) = make(&owner, KEYS, account_key()).await;
    let (_, key) = make(&owner, "/me/tokens", account_key()).await;
    let token = exchanged(&key).await;
    token.post("/auth/token", Value::Null).await.expect(401);
    key.post("/auth/refresh", Value::Null).await.expect(401);

    let api = serde_json::to_value(keystead_server::api::openapi()).unwrap();
    let own = api["paths"].as_object().unwrap().iter().map(|(path, item)| (&path["/api/v1".len()..], item));
    let own: Vec<_> = own.filter(|(path, _)| path.starts_with("/me/") && *path != "/me/access-context").collect();
    assert!(own.len() >= 8);
    for holder in [&key, &token] {
        for (path, item) in &own {
            for method in item.as_object().unwrap().keys() {
                let reply = holder.call(method.to_uppercase().parse().unwrap(), path, json!({})).await;
                reply.expect_error(403, "SIGN_IN_REQUIRED");
            }
        }
        for (path, body) in [
            (KEYS, account_key()),
            (&format!("{KEYS}/{id}/rotate"), json!({})),
            ("/workspaces/harbor/service-accounts", json!({"name": "heir"})),
        ] {
            holder.post(path, body).await.expect_error(403, "SIGN_IN_REQUIRED");
        }
        holder.delete("/auth/logout?everywhere=true").await.expect_error(403, "SIGN_IN_REQUIRED");
    }
}

#[tokio::test]
async fn making_a_credential_needs_a_recent_sign_in_and_revoking_one_does_not() {
    let idp = provider().await;
    let [owner, ..] = crew(&idp).await;
    let (id, _) = make(&owner, KEYS, account_key()).await;
    idp.clock.advance(TimeDelta::minutes(11));
    for (path, body) in [(KEYS, account_key()), ("/workspaces/harbor/service-accounts", json!({"name": "sync"}))] {
        owner.post(path, body).await.expect_error(403, "RECENT_LOGIN_REQUIRED");
    }
    owner.delete(&format!("{KEYS}/{id}")).await.expect(204);
}

#[tokio::test]
async fn a_confined_session_makes_and_sees_only_confined_tokens() {
    let idp = provider().await;
    let [owner, ..] = crew(&idp).await;
    let (wide_id, wide) = make(&owner, "/me/tokens", account_key()).await;
    wide.get("/workspaces/other").await.expect(200);

    idp.sql("UPDATE sessions SET confined_to = 'harbor'").await;
    let (id, confined) = make(&owner, "/me/tokens", account_key()).await;
    confined.get("/workspaces/other").await.expect(404);
    owner.post("/me/tokens", json!({"name": "cli", "scopes": ["email"], "workspaceId": "other"})).await.expect(404);
    assert_eq!(column(&owner.get("/me/tokens").await["items"], "id"), [id]);
    owner.post(&format!("/me/tokens/{wide_id}/rotate"), json!({})).await.expect(404);
    owner.delete(&format!("/me/tokens/{wide_id}")).await.expect(404);
}

#[tokio::test]
async fn a_rotated_key_overlaps_with_a_successor_that_is_the_rotators_own() {
    let idp = provider().await;
    let [owner, admin, _] = crew(&idp).await;
    let mut wish = account_key();
    wish["expiresAt"] = json!(idp.clock.now() + TimeDelta::days(30));
    let (id, old) = make(&owner, KEYS, wish).await;
    let rotate = format!("{KEYS}/{id}/rotate");
    admin.post(&rotate, json!({"overlapSeconds": 2_592_001})).await.expect(400);
    let (_, new) = make(&admin, &rotate, json!({"overlapSeconds": 300})).await;
    admin.post(&rotate, json!({})).await.expect_error(409, "KEY_ENDED");
    assert_eq!(new.get("/users/me").await["id"], admin.id);
    assert!(old.post("/auth/token", Value::Null).await["expiresIn"].as_i64().unwrap() <= 300);

    for (wait, expected) in
        [(TimeDelta::zero(), [200, 200]), (TimeDelta::minutes(5), [401, 200]), (TimeDelta::days(30), [401, 401])]
    {
        idp.clock.advance(wait);
        assert_eq!([old.get("/users/me").await.status, new.get("/users/me").await.status], expected);
    }
}

#[tokio::test]
async fn suspension_stops_a_workspaces_credentials_and_termination_revokes_them() {
    let idp = provider().await;
    let ([owner, ..], root) = (crew(&idp).await, Party::admin(&idp).await);
    let (_, key) = make(&owner, KEYS, account_key()).await;
    owner.post("/workspaces/harbor/service-accounts", json!({"name": "sync"})).await.expect(201);
    for (step, status) in [("suspend", 401), ("reactivate", 200), ("terminate", 401)] {
        assert!(idp.events("api_key.revoked").await.is_empty());
        assert!(root.post(&format!("/admin/workspaces/harbor/{step}"), Value::Null).await.status < 300);
        key.get("/users/me").await.expect(status);
    }
    for name in ["api_key.revoked", "service_account.revoked"] {
        assert_eq!(column(&idp.events(name).await.into(), "reason"), ["workspace_closed"]);
    }
}
