//! When the operator revokes a client's tokens, and which ids it refuses as audiences, against a real database.

use std::sync::Arc;

use keystead_core::clients::Client;
use keystead_core::clock::Clock;
use keystead_core::events::Cause;
use keystead_crds::marks::{REVOKE_ANNOTATION, ROTATE_ANNOTATION, SUSPEND_ANNOTATION};
use keystead_store::testing::TestDatabase;
use keystead_store::{Store, clients};
use serde_json::{Value, json};

use crate::MemorySecrets;
use crate::driver::samples::{START, owner, resource, settings, subject};
use crate::driver::{Prune, Reason, Reconciler, Resource};

struct Site {
    _database: TestDatabase,
    store: Store,
    secrets: Arc<MemorySecrets>,
}

impl Site {
    async fn new() -> Self {
        let (_database, store) = TestDatabase::migrated().await.unwrap();
        Self { _database, store, secrets: Arc::default() }
    }

    /// Returns the names of the resources that the policy refuses.
    async fn apply(&self, policy: &str, resources: &[&Resource]) -> Vec<String> {
        let sealer = subject(&owner("OAuthClient", "a/b"), START).vault.sealer().clone();
        let vault = keystead_store::vault::open(&mut self.store.conn().await.unwrap(), sealer).await.unwrap();
        let reconciler =
            Reconciler::new(self.store.clone(), vault.into(), Clock::default(), settings(policy), self.secrets.clone());
        let mut resources: Vec<Resource> = resources.iter().copied().cloned().collect();
        let reports = reconciler.converge(&mut resources, Prune::Missing).await.unwrap();
        assert!(!reports.iter().any(|report| report.failed()), "{reports:?}");
        let refused =
            reports.into_iter().filter(|it| it.outcome.as_ref().is_err_and(|it| it.reason() == Reason::PolicyDenied));
        refused.map(|report| report.id.name).collect()
    }

    /// Whether applying `resources` revokes the tokens of the client with this id.
    async fn revokes(&self, id: &str, policy: &str, resources: &[&Resource]) -> bool {
        let before = self.generation(id).await;
        self.apply(policy, resources).await;
        self.generation(id).await > before
    }

    async fn generation(&self, id: &str) -> Option<i64> {
        clients::generations(&mut self.store.conn().await.unwrap(), Some(&[id.into()])).await.unwrap().remove(id)
    }

    async fn is_usable(&self, id: &str) -> bool {
        let rows = clients::load(&mut self.store.conn().await.unwrap(), Some(&[id.into()])).await.unwrap();
        rows.iter().any(|client| !client.is_disabled())
    }
}

fn service(path: &str, mut spec: Value) -> Resource {
    spec["grantTypes"] = json!(["client_credentials"]);
    resource("OAuthClient", path, spec)
}

#[tokio::test]
async fn each_new_value_of_the_annotation_revokes_once_with_or_without_a_secret_suspended_or_not() {
    for spec in [json!({}), json!({"serviceAccountName": "web"})] {
        let site = Site::new().await;
        let mut web = service("shop/web", spec);
        for (name, value, revokes) in [
            (REVOKE_ANNOTATION, "there from the start", false),
            (ROTATE_ANNOTATION, "1", false),
            (REVOKE_ANNOTATION, "1", true),
            (SUSPEND_ANNOTATION, "true", false),
            (REVOKE_ANNOTATION, "2", true),
        ] {
            web.annotations.insert(name.into(), value.into());
            assert_eq!(site.revokes("shop.web", "", &[&web]).await, revokes, "{name}: {value} on {}", web.spec);
            assert!(!site.revokes("shop.web", "", &[&web]).await, "again {name}: {value} on {}", web.spec);
        }
    }
}

#[tokio::test]
async fn disabling_and_deleting_revoke_and_an_edit_does_not() {
    let site = Site::new().await;
    let policy = "rules: [{namespaces: [shop], clientIds: [grafana]}]";
    let listing = resource("Workspace", "keystead/mercy", json!({"namespaces": ["shop"]}));
    let not_listing = resource("Workspace", "keystead/mercy", json!({}));
    let mut web =
        service("shop/web", json!({"clientId": "grafana", "workspace": "mercy", "serviceAccountName": "web"}));
    assert!(!site.revokes("grafana", policy, &[&listing, &web]).await);
    web.spec["displayName"] = "Grafana".into();
    assert!(!site.revokes("grafana", policy, &[&listing, &web]).await);

    for (tighter, workspace) in [("", &listing), (policy, &not_listing)] {
        assert!(site.revokes("grafana", tighter, &[workspace, &web]).await && !site.is_usable("grafana").await);
        assert!(!site.revokes("grafana", tighter, &[workspace, &web]).await);
        assert!(site.revokes("grafana", policy, &[&listing, &web]).await && site.is_usable("grafana").await);
    }
    assert!(site.revokes("grafana", policy, &[&listing]).await);
}

#[tokio::test]
async fn a_dotted_name_does_not_make_an_audience_that_another_namespace_names() {
    let site = Site::new().await;
    let dotted = service("orders/example.com", json!({}));
    let harmless = service("orders/api.v2", json!({}));
    let plain = service("orders/api", json!({}));
    let sibling = service("orders/worker", json!({"accessToken": {"audiences": ["orders.worker"]}}));
    let caller = service("shop/web", json!({"accessToken": {"audiences": ["orders.example.com", "orders.api"]}}));
    let any = "rules: [{namespaces: [shop], audiences: ['*']}]";
    let own = [&dotted, &harmless, &plain, &sibling];
    let all = [&dotted, &harmless, &plain, &sibling, &caller];
    assert!(site.apply(any, &own).await.is_empty());

    // A workspace's admins make its service accounts, and have no say over a namespace.
    let mut conn = site.store.conn().await.unwrap();
    keystead_store::inbox::create_workspace(&mut conn, &Cause::new("test", START), "w", "w").await.unwrap();
    let mut account = Client { id: "svc".into(), workspace_id: Some("w".into()), ..Client::built_in() };
    account.settings.access_token.audiences = vec!["orders.api.v2".into()];
    clients::put(&mut conn, &account, START).await.unwrap();
    assert!(site.apply(any, &own).await.is_empty());

    // Whichever came first.
    for site in [&site, &Site::new().await] {
        assert_eq!(site.apply(any, &all).await, ["example.com"]);
        assert!(!site.is_usable("orders.example.com").await && site.is_usable("orders.api.v2").await);
    }
    let spelled_out = "rules: [{namespaces: [shop], audiences: [orders.example.com, orders.api]}]";
    assert_eq!(site.apply(spelled_out, &own).await, ["example.com"]);
    let allowed = "rules: [{namespaces: [shop, orders], audiences: [orders.example.com, orders.api]}]";
    assert!(site.apply(allowed, &all).await.is_empty() && site.is_usable("orders.example.com").await);
}
