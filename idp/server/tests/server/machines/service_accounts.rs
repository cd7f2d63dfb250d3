use chrono::TimeDelta;
use serde_json::json;

use super::{crew, provider};
use crate::harness::{Call, Idp, Party, Reply, claims, column};

const ACCOUNTS: &str = "/workspaces/harbor/service-accounts";

async fn token(idp: &Idp, account: &Reply) -> Reply {
    let request = idp.post("/oidc/token").basic_auth(account.string("id"), Some(account.string("secret")));
    request.form(&[("grant_type", "client_credentials")]).reply().await
}

#[tokio::test]
async fn a_service_account_is_made_used_rotated_and_revoked() {
    let idp = provider().await;
    let [owner, _, member] = crew(&idp).await;
    let wish = json!({"name": "sync", "scopes": ["orders:read"], "audiences": ["orders-api"]});
    member.post(ACCOUNTS, wish.clone()).await.expect(403);
    let first = owner.post(ACCOUNTS, wish).await.expect(201);
    let jwt = claims(token(&idp, &first).await.expect(200).string("access_token"));
    assert_eq!(
        ["sub", "scope", "aud", "tid"].map(|claim| &jwt[claim]),
        [first.string("id"), "orders:read", "orders-api", "harbor"]
    );
    let listed = owner.get(ACCOUNTS).await;
    assert!(column(&listed["items"], "name") == ["sync"] && !listed.text.contains("kss_"));

    let path = format!("{ACCOUNTS}/{}", first.string("id"));
    let second = owner.post(&format!("{path}/rotate"), json!({"overlapSeconds": 60})).await.expect(200);
    assert_eq!([token(&idp, &first).await.status, token(&idp, &second).await.status], [200, 200]);
    idp.clock.advance(TimeDelta::seconds(60));
    assert_eq!([token(&idp, &first).await.status, token(&idp, &second).await.status], [401, 200]);
    let third = owner.post(&format!("{path}/rotate"), json!({"overlapSeconds": 0})).await.expect(200);
    assert_eq!([token(&idp, &second).await.status, token(&idp, &third).await.status], [401, 200]);

    owner.delete(&path).await.expect(204);
    token(&idp, &third).await.expect(401);
}

#[tokio::test]
async fn a_workspaces_admin_obtains_nothing_that_the_platform_has_not_allowed() {
    let idp = provider().await;
    let ([owner, ..], root) = (crew(&idp).await, Party::admin(&idp).await);
    for wish in
        [json!({"name": "x", "scopes": ["keystead:internal"]}), json!({"name": "x", "audiences": ["billing-api"]})]
    {
        owner.post(ACCOUNTS, wish).await.expect_error(403, "NOT_GRANTABLE");
    }
    owner.post(ACCOUNTS, json!({"name": "x", "workspaceId": "other"})).await.expect(400);

    let wish = json!({"name": "platform's", "scopes": ["keystead:internal"], "workspaceId": "harbor"});
    let mighty = root.post("/admin/service-accounts", wish).await.expect(201);
    owner
        .post(&format!("{ACCOUNTS}/{}/rotate", mighty.string("id")), json!({}))
        .await
        .expect_error(403, "NOT_GRANTABLE");
    root.post(&format!("/admin/service-accounts/{}/rotate", mighty.string("id")), json!({})).await.expect(200);

    idp.add_client("declared", |client| client.workspace_id = Some("harbor".into())).await;
    owner.post(&format!("{ACCOUNTS}/declared/rotate"), json!({})).await.expect(404);
    root.delete("/admin/service-accounts/declared").await.expect(404);
    assert_eq!(column(&root.get("/admin/service-accounts").await["items"], "id"), [mighty.string("id")]);
}

#[tokio::test]
async fn only_an_owner_obtains_the_secret_of_an_account_for_a_directory() {
    let idp = Idp::with_flags(&["--machine-scopes=keystead:scim"]).await;
    let [owner, admin, _] = crew(&idp).await;
    let wish = json!({"name": "directory", "scopes": ["keystead:scim"]});
    admin.post(ACCOUNTS, wish.clone()).await.expect_error(403, "NOT_GRANTABLE");
    let rotate = format!("{ACCOUNTS}/{}/rotate", owner.post(ACCOUNTS, wish).await.expect(201).string("id"));
    admin.post(&rotate, json!({})).await.expect_error(403, "NOT_GRANTABLE");
    owner.post(&rotate, json!({})).await.expect(200);
}
