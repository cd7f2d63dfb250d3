//! Putting back what was deleted, edited or lost.

use anyhow::{Result, ensure};
use keystead_e2e::{Cluster, ControlPlane, Database, Stack, Verifier, eventually};
use serde_json::json;

use super::scene::*;

async fn wait_for_keys(stack: &Stack, expected: &[String]) -> Result<()> {
    eventually("the JWKS is as it was", async || {
        ensure!(key_ids(stack).await? == expected, "it is not");
        Ok(())
    })
    .await
}

#[tokio::test]
async fn an_edited_secret_is_put_back_and_a_lost_value_is_rotated_with_overlap() -> Result<()> {
    let stack = stack().await?;
    let first = add_service(&stack, "shop", "web", json!({})).await?;
    let edit = json!({"metadata": {"labels": null}, "stringData": {"issuer": "https://other.example"}});
    stack.cluster.patch("shop", "secret/web-oauth", edit).await?;
    wait_for_event(&stack, "shop", "web", "SecretRepaired").await?;
    assert_eq!(stack.cluster.secret("shop", "web-oauth").await?, first.secret);

    stack.cluster.patch("shop", "secret/web-oauth", json!({"stringData": {"client-secret": "edited"}})).await?;
    let second = next_secret(&stack, "web", &first.with_password("edited")).await?;
    stack.cluster.delete("shop", "secret/web-oauth").await?;
    let third = next_secret(&stack, "web", &second).await?;
    for client in [&third, &second, &first] {
        token(client).await?;
    }
    assert_eq!(first.with_password("edited").client_credentials().await?.status, 401);

    let keys = key_ids(&stack).await?;
    stack.cluster.delete("keystead", "secret/keystead-keys-es256").await?;
    wait_for_event(&stack, "keystead", "default", "SecretRepaired").await?;
    assert!(stack.cluster.secret("keystead", "keystead-keys-es256").await?.contains_key("keys.sealed"));
    assert_eq!(key_ids(&stack).await?, keys);
    Ok(())
}

#[tokio::test]
async fn an_edited_or_missing_row_is_put_back() -> Result<()> {
    let stack = stack().await?;
    let client = add_service(&stack, "shop", "web", json!({})).await?;
    stack
        .cluster
        .apply_ready(&manifest("Workspace", "mercy", json!({"nodes": [{"id": "north", "type": "ward"}]})))
        .await?;
    let keys = key_ids(&stack).await?;
    let state = "SELECT concat(id, settings, owner) AS row FROM clients UNION ALL SELECT hash::text FROM client_secrets
                 UNION ALL SELECT concat(kid, public_key, signs_from, expires_at) FROM signing_keys
                 UNION ALL SELECT concat(id, node_type) FROM nodes ORDER BY 1";
    let before = json!(rows(&stack, state).await?);
    for damage in [
        r#"UPDATE clients SET settings = settings || '{"scopes": "keystead:admin"}'"#,
        "UPDATE clients SET settings = '7'",
        "UPDATE clients SET owner = NULL",
        "INSERT INTO client_secrets VALUES ('shop.web', 'planted', now(), NULL)",
        "DELETE FROM clients",
        "UPDATE signing_keys SET expires_at = now()",
        "UPDATE signing_keys SET public_key = '{}'",
        "DELETE FROM signing_keys",
        "DELETE FROM nodes WHERE id = 'north'",
    ] {
        execute(&stack, damage).await?;
        wait_for_rows(&stack, state, before.clone()).await?;
    }
    for (namespace, name) in [("shop", "web"), ("keystead", "default"), ("keystead", "mercy")] {
        wait_for_event(&stack, namespace, name, "RowRepaired").await?;
    }
    wait_for_keys(&stack, &keys).await?;
    token(&client).await.map(drop)
}

#[tokio::test]
async fn with_an_empty_database_clients_and_keys_return_from_the_secrets() -> Result<()> {
    let mut stack = stack().await?;
    let first = add_service(&stack, "shop", "web", json!({})).await?;
    annotate(&stack, "shop", "oauthclient/web", "rotate", "1".into()).await?;
    let client = next_secret(&stack, "web", &first).await?;
    let (keys, issued) = (key_ids(&stack).await?, token(&client).await?);

    stack.operator.stop().await?;
    stack.idp.stop().await?;
    stack.keystead.database = Database::create().await?;
    stack.idp = stack.keystead.serve().await?;
    start_operator(&mut stack).await?;

    token(&client).await?;
    wait_for_event(&stack, "shop", "web", "RowRepaired").await?;
    assert_eq!(stack.cluster.secret("shop", "web-oauth").await?, client.secret);
    wait_for_keys(&stack, &keys).await?;
    Verifier::load(&stack.idp.url).await?.verify(&issued, stack.issuer(), "shop.web").map(drop)
}

#[tokio::test]
async fn a_rebuilt_cluster_adopts_the_rows_of_the_old_database() -> Result<()> {
    let mut stack = stack().await?;
    let (restored, lost) =
        (add_service(&stack, "shop", "web", json!({})).await?, add_service(&stack, "shop", "lost", json!({})).await?);
    let mut backup = stack.cluster.get("shop", "secret/web-oauth").await?;
    for field in ["uid", "resourceVersion", "creationTimestamp"] {
        backup["metadata"][field].take();
    }
    let (keys, created) = (key_ids(&stack).await?, "SELECT id, created_at FROM clients ORDER BY id");
    let before = rows(&stack, created).await?;

    stack.operator.stop().await?;
    stack.control_plane = ControlPlane::start(&[]).await?;
    stack.cluster = Cluster::connect(stack.control_plane.kubeconfig())?;
    stack.cluster.install_keystead().await?;
    stack.cluster.create_namespaces(&["shop"]).await?;
    stack.keystead.set("KEYSTEAD_SWEEP_AFTER", "0s");
    start_operator(&mut stack).await?;
    stack.operator.wait_for_log("too many resources are missing").await?;
    assert_eq!(stack.operator.metric("keystead_operator_missing_resources").await?, 3.0);

    stack.keystead.set("KEYSTEAD_SWEEP_AFTER", "5m");
    replace_operator(&mut stack).await?;
    stack.cluster.apply(&backup.to_string()).await?;
    stack
        .cluster
        .apply_ready(
            &(signing_key("default", "ES256") + &service("shop/web", json!({})) + &service("shop/lost", json!({}))),
        )
        .await?;
    assert_eq!(stack.client("shop", "web").await?.secret, restored.secret);
    token(&next_secret(&stack, "lost", &lost).await?).await?;
    token(&lost).await?;
    assert_eq!((key_ids(&stack).await?, rows(&stack, created).await?), (keys, before));
    Ok(())
}
