use keystead_core::events::Cause;
use keystead_store as store;

use super::*;
use crate::harness::{Party, column};
use crate::machines::devices::{Machine, P256};
use crate::machines::{KEYS, account_key, crew};

/// What the operator does for `keystead.dev/revoke`, and when it disables or enables a client.
pub async fn revoke(idp: &Idp, client_id: &str) {
    let mut tx = idp.store.begin().await.unwrap();
    store::sources::revoke_client(&mut tx, &Cause::new("test", idp.clock.now()), client_id).await.unwrap();
    tx.commit().await.unwrap();
    idp.caught_up().await;
}

async fn own_token(idp: &Idp, client_id: &str) -> String {
    let form = [("grant_type", "client_credentials"), ("scope", "keystead:scim")];
    as_client(idp, client_id, "/oidc/token", &form).reply().await.expect(200).string("access_token").into()
}

/// Every use of what `web` gets now, and of what `gateway` gets for that.
async fn uses(ada: &mut Holder<'_>) -> Vec<RequestBuilder> {
    let idp = &ada.scene.idp;
    let own = own_token(idp, "web").await;
    let tokens = ada.tokens("openid keystead:account").await;
    let mut uses = vec![
        idp.get("/scim/v2/Users").bearer_auth(&own),
        idp.get("/oidc/userinfo").bearer_auth(tokens.string("access_token")),
        idp.get("/api/v1/me").bearer_auth(tokens.string("access_token")),
        refresh(idp, &tokens),
    ];
    for (token, scope) in [(own.as_str(), "keystead:scim"), (tokens.string("access_token"), "openid")] {
        let exchanged = exchange(idp, "gateway", token, scope).reply().await.expect(200);
        uses.extend([
            introspect(idp, token),
            exchange(idp, "gateway", token, scope),
            introspect(idp, exchanged.string("access_token")),
        ]);
    }
    uses
}

async fn assert_all(uses: &[RequestBuilder], should_pass: bool, when: &str) {
    for (index, request) in uses.iter().enumerate() {
        assert_eq!(passes(request.try_clone().unwrap()).await, should_pass, "use {index}, {when}");
    }
}

async fn bind_web(idp: &Idp) {
    idp.sql("UPDATE clients SET workspace_id = 'mercy' WHERE id = 'web'").await;
    idp.caught_up().await;
}

#[tokio::test]
async fn a_revocation_ends_a_clients_earlier_tokens_everywhere_and_not_its_later_ones() {
    let scene = scene(&[]).await;
    let idp = &scene.idp;
    add_web(idp, "gateway").await;
    bind_web(idp).await;
    let mut ada = Holder::new(&scene).await;
    let bystander = introspect(idp, &own_token(idp, "gateway").await);
    for _ in 0..2 {
        let earlier = uses(&mut ada).await;
        assert_all(&earlier, true, "before").await;
        revoke(idp, "web").await;
        assert_all(&earlier, false, "after").await;
    }
    assert!(passes(bystander).await && passes(ada.prepare(Way::ApiRefresh).await).await);
}

#[tokio::test]
async fn a_disabled_clients_tokens_are_refused_even_if_nothing_revoked_them() {
    let scene = scene(&[]).await;
    let idp = &scene.idp;
    add_web(idp, "gateway").await;
    bind_web(idp).await;
    let earlier = uses(&mut Holder::new(&scene).await).await;
    idp.sql(r#"UPDATE clients SET settings = settings || '{"grantTypes": []}' WHERE id = 'web'"#).await;
    idp.caught_up().await;
    assert_all(&earlier, false, "while disabled").await;
}

#[tokio::test]
async fn tokens_return_neither_with_a_reactivated_workspace_nor_with_a_new_client_of_the_same_id() {
    let scene = scene(&[]).await;
    let idp = &scene.idp;
    bind_web(idp).await;
    let root = Party::admin(idp).await;
    let earlier = own_token(idp, "web").await;
    for command in ["suspend", "reactivate"] {
        root.post(&format!("/admin/workspaces/mercy/{command}"), json!({})).await.expect(200);
    }
    idp.caught_up().await;
    let later = own_token(idp, "web").await;
    assert!(!passes(introspect(idp, &earlier)).await && passes(introspect(idp, &later)).await);

    revoke(idp, "web").await;
    idp.sql("DELETE FROM clients WHERE id = 'web'").await;
    add_web(idp, "web").await;
    assert!(!passes(introspect(idp, &later)).await && passes(introspect(idp, &own_token(idp, "web").await)).await);
}

#[tokio::test]
async fn a_client_that_was_revoked_once_gets_its_token_without_the_database() {
    let scene = scene(&[]).await;
    let idp = &scene.idp;
    revoke(idp, "web").await;
    let held = all_connections(idp).await;
    let token = own_token(idp, "web").await;
    drop(held);
    assert!(passes(introspect(idp, &token)).await);
}

#[tokio::test]
async fn a_revocation_ends_what_was_made_with_the_clients_tokens_and_nothing_else() {
    let idp = Idp::start().await;
    let [owner, ..] = crew(&idp).await;
    let through_portal = owner.through("portal", "keystead:account", None).await;
    let mut made = Vec::new();
    for maker in [&through_portal, &owner] {
        let mut uses = Vec::new();
        for path in [KEYS, "/me/tokens"] {
            let key = maker.post(path, account_key()).await.expect(201);
            uses.push(idp.get("/api/v1/users/me").bearer_auth(key.string("secret")));
        }
        let account = maker.post("/workspaces/harbor/service-accounts", json!({"name": "sync"})).await.expect(201);
        let grant = idp.post("/oidc/token").basic_auth(account.string("id"), Some(account.string("secret")));
        uses.push(grant.form(&[("grant_type", "client_credentials")]));
        assert_all(&uses, true, "before").await;
        made.push((uses, Machine::new(P256).register(maker).await));
    }

    revoke(&idp, "portal").await;
    assert_all(&made[0].0, false, "made through the client").await;
    assert_all(&made[1].0, true, "made otherwise").await;
    assert_eq!(column(&idp.events("device.revoked").await.into(), "deviceId"), [made[0].1.as_str()]);
}

#[tokio::test]
async fn neither_a_key_nor_a_chain_that_is_under_way_outlasts_a_revocation() {
    let scene = scene(&[]).await;
    let idp = &scene.idp;
    let mut ada = Holder::new(&scene).await;
    let tokens = ada.tokens("keystead:account").await;
    let key = idp.post("/api/v1/me/tokens").bearer_auth(tokens.string("access_token")).json(&account_key());
    for (request, status) in [(key, 401), (ada.prepare(Way::Code).await, 400)] {
        let mut tx = idp.store.begin().await.unwrap();
        store::sources::revoke_client(&mut tx, &Cause::new("test", idp.clock.now()), "web").await.unwrap();
        let commit_late = async {
            idp.until_blocked("the request waits for the revocation").await;
            tx.commit().await.unwrap();
        };
        tokio::join!(request.reply(), commit_late).0.expect(status);
        idp.caught_up().await;
    }
}
