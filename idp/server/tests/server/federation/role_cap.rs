//! Through a provider from outside the platform namespace, nobody acts above `admin`.

use keystead_core::events::Cause;
use keystead_core::workspaces::MemberRole;
use serde_json::{Value, json};

use super::revocation::{STAFF, gets_tokens, key_of};
use super::{Scene, person, with};
use crate::harness::{Call, Party, claims, column};
use crate::machines::account_key;

const KEYS: &str = "/workspaces/mercy/api-keys";
const ACCOUNTS: &str = "/workspaces/mercy/service-accounts";

/// `mercy` lists the namespace `team`. Its provider and one from the platform namespace both give `owner`.
async fn scene(flags: &[&str]) -> Scene {
    let scene = Scene::with_flags(&[&["--machine-scopes=keystead:scim"], flags].concat()).await;
    allow_owners(&scene, false).await;
    for id in [STAFF, "keystead.own"] {
        scene.declare(id, |provider| provider.settings.role = MemberRole::Owner).await;
    }
    scene
}

async fn allow_owners(scene: &Scene, allowed: bool) {
    let settings = json!({"namespaces": ["team"], "namespaceOwners": allowed});
    scene.idp.sql(&format!("UPDATE workspaces SET settings = '{settings}' WHERE id = 'mercy'")).await;
}

fn scim() -> Value {
    json!({"name": "directory", "scopes": ["keystead:scim"]})
}

async fn role(party: &Party<'_>) -> String {
    party.get("/workspaces/mercy").await.expect(200).string("role").into()
}

async fn stored_roles(party: &Party<'_>) -> Vec<String> {
    column(&party.get("/workspaces/mercy/members").await["items"], "role")
}

async fn scim_status(key: &Party<'_>) -> u16 {
    key.idp.get("/scim/v2/Users").bearer_auth(&key.token).reply().await.status
}

#[tokio::test]
async fn a_namespaces_provider_makes_no_owner_and_so_reaches_no_directory() {
    let scene = scene(&[]).await;
    let eve = scene.party(&mut scene.idp.browser(), STAFF, "eve").await;
    // Or a password on that account would be an owner's.
    assert_eq!(stored_roles(&eve).await, ["admin"]);
    for path in [KEYS, "/me/tokens", ACCOUNTS] {
        eve.post(path, scim()).await.expect_error(403, "NOT_GRANTABLE");
    }
    eve.post("/workspaces/mercy/members", json!({"email": "eve@home.example", "role": "owner"})).await.expect(403);
}

#[tokio::test]
async fn an_owner_is_an_admin_through_it_on_every_surface() {
    let scene = scene(&[]).await;
    let owner = scene.party(&mut scene.idp.browser(), "keystead.own", "grace").await;
    let sam = scene.party(&mut scene.idp.browser(), STAFF, "sam").await;
    let owners_key = owner.post(KEYS, scim()).await.expect(201);
    let owners_account = owner.post(ACCOUNTS, scim()).await.expect(201);
    let mut browser = scene.idp.browser();
    let capped = scene.party(&mut browser, STAFF, "grace").await;
    assert_eq!((&capped.id, role(&owner).await.as_str()), (&owner.id, "owner"));

    assert_eq!(role(&capped).await, "admin");
    assert_eq!(claims(&capped.token)["workspaceRole"], "admin");
    assert_eq!(
        scene.idp.get("/oidc/userinfo").bearer_auth(&capped.token).reply().await["groups"],
        json!(["mercy:admin"])
    );
    assert_eq!(column(&capped.get("/me/access-context").await["roles"], "role"), ["user", "admin"]);

    let member = format!("/workspaces/mercy/members/{}", sam.id);
    capped.patch(&member, json!({"role": "owner"})).await.expect(403);
    capped.patch(&member, json!({"role": "member"})).await.expect(200);
    capped.delete(&format!("/workspaces/mercy/members/{}", capped.id)).await.expect(403);
    for (path, made) in [(KEYS, owners_key), (ACCOUNTS, owners_account)] {
        capped.post(path, scim()).await.expect_error(403, "NOT_GRANTABLE");
        capped
            .post(&format!("{path}/{}/rotate", made.string("id")), json!({}))
            .await
            .expect_error(403, "NOT_GRANTABLE");
    }
    for path in [KEYS, "/me/tokens"] {
        let key = key_of(&capped, path, account_key()).await;
        assert_eq!(role(&key).await, "admin");
        key.patch(&member, json!({"role": "owner"})).await.expect(403);
    }

    scene.idp.sql("UPDATE sessions SET amr = '{fed,otp,mfa}'").await;
    let page = browser.open("/admin/workspaces/mercy").await.expect(200);
    let (_, hidden) = page.form(&["csrf"]);
    let form = [("csrf", hidden["csrf"].as_str()), ("return_to", "/admin/workspaces/mercy")];
    for (role, status) in [("owner", 403), ("admin", 200)] {
        let path = format!("/admin/workspaces/mercy/members/{}/{role}", sam.id);
        assert_eq!(page.text.contains(&path), status == 200, "{role}");
        browser.send(scene.idp.post(&path).form(&form)).await.expect(status);
    }
}

#[tokio::test]
async fn its_groups_neither_make_nor_unmake_an_owner() {
    let scene = scene(&[]).await;
    for owner in ["grace", "ada"] {
        scene.party(&mut scene.idp.browser(), "keystead.own", owner).await;
    }
    scene.declare(STAFF, |provider| provider.settings.group_roles = [("leads".into(), MemberRole::Owner)].into()).await;
    for (name, groups) in [("grace", json!([])), ("sam", json!([])), ("sam", json!(["leads"]))] {
        scene.sign_in(STAFF, with(person(name, &format!("{name}@mercy.example")), json!({"groups": groups}))).await;
    }
    let mut roles = stored_roles(&scene.party(&mut scene.idp.browser(), "keystead.own", "ada").await).await;
    roles.sort();
    assert_eq!(roles, ["admin", "owner", "owner"]);
}

#[tokio::test]
async fn the_workspace_can_allow_owners_and_taking_that_back_shows_at_once() {
    let scene = scene(&[]).await;
    allow_owners(&scene, true).await;
    let grace = scene.party(&mut scene.idp.browser(), STAFF, "grace").await;
    let own = scene.party(&mut scene.idp.browser(), "keystead.own", "ada").await;
    let key = key_of(&grace, KEYS, scim()).await;
    let mut accounts = Vec::new();
    for (maker, wish) in [(&grace, scim()), (&grace, json!({"name": "sync"})), (&own, scim())] {
        accounts.push(maker.post(ACCOUNTS, wish).await.expect(201));
    }
    assert_eq!((role(&grace).await.as_str(), scim_status(&key).await), ("owner", 200));

    allow_owners(&scene, false).await;
    assert_eq!((role(&grace).await.as_str(), scim_status(&key).await), ("admin", 403));
    let mut conn = scene.idp.store.conn().await.unwrap();
    let cause = Cause::new("test", scene.idp.clock.now());
    keystead_store::sources::revoke_scim_accounts(&mut conn, &cause, "mercy", &["team".into()]).await.unwrap();
    scene.idp.caught_up().await;
    for (account, goes_on) in accounts.iter().zip([false, true, true]) {
        assert_eq!(gets_tokens(&scene, account).await, goes_on);
    }
}

#[tokio::test]
async fn a_session_or_key_that_names_no_provider_is_capped_where_a_namespace_is_listed() {
    let scene = scene(&[]).await;
    let grace = scene.party(&mut scene.idp.browser(), "keystead.own", "grace").await;
    let key = key_of(&grace, KEYS, scim()).await;
    scene.idp.sql("UPDATE sessions SET provider_ids = DEFAULT; UPDATE api_keys SET provider_ids = DEFAULT").await;
    assert_eq!((role(&grace).await.as_str(), scim_status(&key).await), ("admin", 403));
    scene.idp.sql("UPDATE workspaces SET settings = DEFAULT").await;
    assert_eq!((role(&grace).await.as_str(), scim_status(&key).await), ("owner", 200));
}

#[tokio::test]
async fn an_outside_tenant_service_does_not_lift_the_cap() {
    let answer = json!({
        "roles": [{"scope": "workspace", "role": "owner"}],
        "memberships": [{"kind": "workspace", "id": "mercy", "name": "Mercy", "role": "owner"}],
        "ancestors": [],
    });
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("--tenant-service-url=http://{}/", listener.local_addr().unwrap());
    let routes = axum::Router::new().fallback(async move || answer.to_string());
    let _server = tokio_util::task::AbortOnDropHandle::new(tokio::spawn(axum::serve(listener, routes).into_future()));
    let scene = scene(&[&url, "--tenant-service-timeout=1m"]).await;
    for (provider, role) in [("keystead.own", "owner"), (STAFF, "admin")] {
        let party = scene.party(&mut scene.idp.browser(), provider, "grace").await;
        let context = party.get("/me/access-context").await.expect(200);
        assert_eq!(column(&context["roles"], "role"), ["user", role]);
        assert_eq!(column(&context["memberships"], "role"), [role]);
    }
}
