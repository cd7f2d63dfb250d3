//! Who may claim what, and where.

use anyhow::Result;
use keystead_e2e::{Installation, claims};
use serde_json::json;

use super::scene::*;

#[tokio::test]
async fn without_a_rule_a_client_gets_no_platform_scope_foreign_audience_or_chosen_id() -> Result<()> {
    let stack = stack().await?;
    let honest = add_service(&stack, "shop", "web", json!({})).await?;
    for (spec, named) in [
        (json!({"scopes": ["keystead:admin"]}), "keystead:admin"),
        (json!({"accessToken": {"audiences": ["orders-api"]}}), "orders-api"),
        (json!({"clientId": "orders-api"}), "orders-api"),
        (json!({"clientId": "blog.web"}), "namespace blog"),
    ] {
        // As a new client, and as an edit of one that works.
        stack.cluster.apply(&(service("shop/new", spec.clone()) + &service("shop/web", spec))).await?;
        for object in ["oauthclient/new", "oauthclient/web"] {
            expect_reason(&stack, "shop", object, "PolicyDenied", &[named]).await?;
        }
        assert_eq!(rows(&stack, "SELECT id FROM clients").await?, [json!({"id": "shop.web"})]);
        let issued = claims(&token(&honest).await?)?;
        assert!(!issued.to_string().contains("orders-api") && issued["sub"] == "shop.web", "{issued}");
        let reply =
            honest.post("/oidc/token", &[("grant_type", "client_credentials"), ("scope", "keystead:admin")]).await?;
        assert!(
            !reply
                .text("access_token")
                .is_ok_and(|token| claims(&token).is_ok_and(|all| all.to_string().contains("admin")))
        );
    }
    assert_eq!(stack.cluster.get("shop", "oauthclient/new").await?["status"]["conditions"][1]["type"], "Stalled");
    Ok(())
}

#[tokio::test]
async fn a_tightened_policy_reaches_refused_suspended_and_retained_clients() -> Result<()> {
    let mut keystead = Installation::new().await?;
    keystead.set_namespace_policy("rules: [{namespaces: [shop], scopes: ['orders:*']}]")?;
    let mut stack = stack_with(keystead).await?;
    for name in ["refused", "suspended", "retained"] {
        add_service(&stack, "shop", name, json!({"scopes": ["email", "orders:write"], "deletionPolicy": "Retain"}))
            .await?;
    }
    annotate(&stack, "shop", "oauthclient/suspended", "suspend", "true".into()).await?;
    stack.cluster.delete("shop", "oauthclient/retained").await?;
    let scopes = "SELECT settings ->> 'scopes' AS scopes, count(*) FROM clients GROUP BY 1";
    assert_eq!(rows(&stack, scopes).await?, [json!({"scopes": "email orders:write", "count": 3})]);

    stack.keystead.set_namespace_policy("rules: []")?;
    replace_operator(&mut stack).await?;
    wait_for_rows(&stack, scopes, json!([{"scopes": "email", "count": 3}])).await
}

#[tokio::test]
async fn a_second_claimant_can_neither_change_nor_delete_and_takes_over_when_the_first_goes() -> Result<()> {
    let mut keystead = Installation::new().await?;
    keystead.set_namespace_policy("rules: [{namespaces: [shop, blog], clientIds: [grafana]}]")?;
    let stack = stack_with(keystead).await?;
    let first = add_service(&stack, "shop", "web", json!({"clientId": "grafana"})).await?;
    let workspace = |name: &str| manifest("Workspace", name, json!({"domains": ["mercy.example"]}));
    stack.cluster.apply_ready(&workspace("first")).await?;
    let keys = key_ids(&stack).await?;
    let held = "SELECT (SELECT owner FROM clients) AS client, (SELECT workspace_id FROM workspace_domains) AS domain,
                       (SELECT DISTINCT owner FROM signing_keys) AS keys";

    let rivals =
        service("blog/web", json!({"clientId": "grafana"})) + &signing_key("second", "ES256") + &workspace("second");
    let objects = [("blog", "oauthclient/web"), ("keystead", "signingkey/second"), ("keystead", "workspace/second")];
    stack.cluster.apply(&rivals).await?;
    for ((namespace, object), holder) in objects.into_iter().zip(["shop/web", "keystead/default", "Workspace first"]) {
        expect_reason(&stack, namespace, object, "Conflict", &[holder]).await?;
        stack.cluster.delete(namespace, object).await?;
    }
    let firsts = json!({"client": "OAuthClient/shop/web", "domain": "first", "keys": "SigningKey/keystead/default"});
    assert_eq!(rows(&stack, held).await?, [firsts]);
    token(&first).await?;

    stack.cluster.apply(&rivals).await?;
    for (namespace, object) in
        [("shop", "oauthclient/web"), ("keystead", "signingkey/default"), ("keystead", "workspace/first")]
    {
        stack.cluster.delete(namespace, object).await?;
    }
    let seconds = json!({"client": "OAuthClient/blog/web", "domain": "second", "keys": "SigningKey/keystead/second"});
    wait_for_rows(&stack, held, json!([seconds])).await?;
    token(&stack.client("blog", "web").await?).await?;
    wait_until_refused(&first).await?;
    assert_eq!(key_ids(&stack).await?, keys);
    Ok(())
}

#[tokio::test]
async fn a_kind_in_the_wrong_namespace_says_so_and_a_workspace_can_take_a_namespace_back() -> Result<()> {
    let stack = stack().await?;
    let oidc = json!({"issuer": "http://127.0.0.1:1", "clientId": "keystead"});
    for (kind, spec) in [
        ("SigningKey", json!({"algorithm": "EdDSA"})),
        ("Workspace", json!({})),
        ("Module", json!({})),
        ("ModuleLicense", json!({"workspace": "mercy", "modules": ["lab"]})),
        ("SSOProvider", json!({"oidc": oidc})),
    ] {
        stack.cluster.apply(&manifest(kind, "shop/stray", spec)).await?;
        expect_reason(&stack, "shop", &format!("{kind}/stray"), "WrongNamespace", &["namespace keystead"]).await?;
    }
    assert!(rows(&stack, "SELECT FROM events WHERE actor LIKE '%/shop/%'").await?.is_empty());

    stack.cluster.apply_ready(&manifest("Workspace", "mercy", json!({"namespaces": ["shop"]}))).await?;
    stack.cluster.apply(&manifest("SSOProvider", "shop/staff", json!({"workspace": "mercy", "oidc": oidc}))).await?;
    let client = add_service(&stack, "shop", "web", json!({"workspace": "mercy"})).await?;
    wait_for_rows(&stack, "SELECT enabled FROM providers", json!([{"enabled": true}])).await?;

    stack.cluster.patch("keystead", "workspace/mercy", json!({"spec": {"namespaces": ["blog"]}})).await?;
    for object in ["ssoprovider/staff", "oauthclient/web"] {
        expect_reason(&stack, "shop", object, "WrongNamespace", &["Workspace mercy", "spec.namespaces"]).await?;
    }
    wait_until_refused(&client).await?;
    wait_for_rows(&stack, "SELECT enabled FROM providers", json!([{"enabled": false}])).await?;

    stack.cluster.patch("keystead", "workspace/mercy", json!({"spec": {"namespaces": ["shop"]}})).await?;
    token(&client).await?;
    wait_for_rows(&stack, "SELECT enabled FROM providers", json!([{"enabled": true}])).await
}

#[tokio::test]
async fn an_operator_with_a_list_of_namespaces_needs_no_right_elsewhere_and_leaves_the_rest_alone() -> Result<()> {
    let mut stack = stack().await?;
    let elsewhere = add_service(&stack, "blog", "old", json!({})).await?;
    stack.operator.stop().await?;
    stack.cluster.delete("keystead", "clusterrolebinding/keystead-operator").await?;
    for namespace in ["keystead", "shop"] {
        let binding = [
            "--clusterrole=keystead-operator",
            "--serviceaccount=keystead:keystead-operator",
            "--namespace",
            namespace,
        ];
        stack.cluster.kubectl(&[&["create", "rolebinding", "keystead-operator"], &binding[..]].concat()).await?;
    }
    for (name, value) in [("WATCH_NAMESPACES", "shop"), ("SWEEP_AFTER", "0s"), ("SWEEP_LIMIT", "100")] {
        stack.keystead.set(&format!("KEYSTEAD_{name}"), value);
    }
    start_operator(&mut stack).await?;

    stack.cluster.apply(&service("blog/new", json!({}))).await?;
    token(&add_service(&stack, "shop", "web", json!({})).await?).await?;
    wait_for_metric(&stack, "keystead_operator_resources{kind=\"OAuthClient\",state=\"ready\"}", 1.0).await?;
    assert_eq!(stack.operator.metric("keystead_operator_missing_resources").await?, 0.0);
    assert!(stack.cluster.get("blog", "oauthclient/new").await?["status"].is_null());
    token(&elsewhere).await.map(drop)
}
