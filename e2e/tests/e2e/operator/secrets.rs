//! A client's Secret: its shape, who may touch it, and its rotation.

use anyhow::Result;
use keystead_e2e::Client;
use serde_json::json;

use super::scene::*;

#[tokio::test]
async fn the_secret_has_the_declared_shape_and_unrelated_edits_keep_its_value() -> Result<()> {
    let stack = stack().await?;
    let shape =
        json!({"labels": {"team": "shop"}, "annotations": {"note": "x"}, "template": {"URL": "{{ tokenEndpoint }}"}});
    let client = add_service(&stack, "shop", "web", json!({"secret": shape})).await?;
    assert_eq!(client.secret.keys().collect::<Vec<_>>(), ["URL", "client-id", "client-secret", "issuer"]);
    assert_eq!((client.id.as_str(), &client.secret["URL"]), ("shop.web", &format!("{}/oidc/token", stack.issuer())));
    let before = stack.cluster.get("shop", "secret/web-oauth").await?;
    assert_eq!(
        (&before["metadata"]["labels"]["team"], &before["metadata"]["annotations"]["note"]),
        (&json!("shop"), &json!("x"))
    );

    stack
        .cluster
        .patch("shop", "oauthclient/web", json!({"spec": {"displayName": "Web", "scopes": ["email"]}}))
        .await?;
    stack.cluster.wait_ready("shop", "oauthclient/web").await?;
    assert_eq!(stack.cluster.get("shop", "secret/web-oauth").await?, before);

    stack.cluster.patch("shop", "oauthclient/web", json!({"spec": {"secret": {"name": "moved"}}})).await?;
    stack.cluster.wait_ready("shop", "oauthclient/web").await?;
    assert_eq!(stack.cluster.secret("shop", "moved").await?, client.secret);
    assert_eq!(stack.cluster.get("shop", "secrets").await?["items"].as_array().map(Vec::len), Some(1));
    assert!(!stack.operator.log().contains(&client.secret["client-secret"]));
    Ok(())
}

#[tokio::test]
async fn a_prepared_secret_is_filled_only_if_it_opts_in_and_keeps_its_labels() -> Result<()> {
    let stack = stack().await?;
    let prepared = secret("shop/web-oauth", json!({"keystead.dev/role": "output", "team": "shop"}), json!({}));
    stack.cluster.apply(&(prepared + &secret("shop/database", json!({}), json!({"value": "not for clients"})))).await?;
    token(&add_service(&stack, "shop", "web", json!({})).await?).await?;
    let labels = json!({"keystead.dev/role": "output", "team": "shop"});
    assert_eq!(stack.cluster.get("shop", "secret/web-oauth").await?["metadata"]["labels"], labels);

    let before = stack.cluster.get("shop", "secrets").await?["items"].take();
    for (name, secret, reason) in [
        ("writer", json!({"name": "database"}), "SecretNotLabelled"),
        ("reader", json!({"from": {"name": "database", "key": "value"}}), "SecretNotFound"),
        ("copier", json!({"from": {"name": "web-oauth", "key": "client-secret"}}), "SecretNotFound"),
        ("sharer", json!({"name": "web-oauth"}), "Conflict"),
    ] {
        stack.cluster.apply(&service(&format!("shop/{name}"), json!({"secret": secret}))).await?;
        expect_reason(&stack, "shop", &format!("oauthclient/{name}"), reason, &["Secret"]).await?;
        stack.cluster.delete("shop", &format!("oauthclient/{name}")).await?;
    }
    assert_eq!(stack.cluster.get("shop", "secrets").await?["items"], before);

    stack.cluster.delete("shop", "oauthclient/web").await?;
    let left = stack.cluster.get("shop", "secret/web-oauth").await?;
    assert!(left["data"].is_null() && left["metadata"]["labels"] == labels, "{left}");
    Ok(())
}

#[tokio::test]
async fn a_supplied_secret_is_refused_with_a_newline_and_works_with_punctuation() -> Result<()> {
    let stack = stack().await?;
    let spec = json!({"secret": {"from": {"name": "mine", "key": "value"}}});
    stack.cluster.apply(&(input("shop/mine", "from echo\n") + &service("shop/web", spec))).await?;
    expect_reason(&stack, "shop", "oauthclient/web", "SecretInvalid", &["key value", "newline"]).await?;

    let value = "100% a+b:c %41";
    stack.cluster.apply(&input("shop/mine", value)).await?;
    let client = stack.client("shop", "web").await?;
    assert_eq!(client.password.as_deref(), Some(value));
    token(&client).await?;
    token(&client.with_password(&url::form_urlencoded::byte_serialize(value.as_bytes()).collect::<String>())).await?;

    stack.cluster.apply(&input("shop/mine", "the next one")).await?;
    token(&next_secret(&stack, "web", &client).await?).await?;
    assert_eq!(client.client_credentials().await?.status, 200);
    Ok(())
}

#[tokio::test]
async fn rotate_overlaps_and_revoke_does_not() -> Result<()> {
    let stack = stack().await?;
    let first = add_service(&stack, "shop", "web", json!({})).await?;
    annotate(&stack, "shop", "oauthclient/web", "rotate", "1".into()).await?;
    let second = next_secret(&stack, "web", &first).await?;
    wait_for_event(&stack, "shop", "web", "SecretRotated").await?;
    for client in [&first, &second] {
        assert_eq!(client.client_credentials().await?.status, 200);
    }
    assert!(stack.cluster.get("shop", "oauthclient/web").await?["status"]["previousSecretExpires"].is_string());

    annotate(&stack, "shop", "oauthclient/web", "revoke", "leak".into()).await?;
    token(&next_secret(&stack, "web", &second).await?).await?;
    wait_until_refused(&first).await?;
    wait_until_refused(&second).await?;
    let rotations = "SELECT count(*) FROM events WHERE name = 'client.secret_rotated'";
    wait_for_rows(&stack, rotations, json!([{"count": 2}])).await
}

#[tokio::test]
async fn a_schedule_rotates_again_and_again_and_each_overlap_ends() -> Result<()> {
    let stack = stack().await?;
    stack
        .cluster
        .apply_ready(&service("shop/web", json!({"secret": {"rotation": {"every": "2s", "overlap": "1s"}}})))
        .await?;
    let first = Client::from_secret(stack.cluster.secret("shop", "web-oauth").await?)?;
    let second = next_secret(&stack, "web", &first).await?;
    next_secret(&stack, "web", &second).await?;
    stack.operator.metric("keystead_client_secret_next_rotation_seconds").await?;

    stack.cluster.patch("shop", "oauthclient/web", json!({"spec": {"secret": {"rotation": {"every": null}}}})).await?;
    token(&stack.client("shop", "web").await?).await?;
    wait_until_refused(&first).await?;
    wait_for_rows(&stack, "SELECT count(*) FROM client_secrets", json!([{"count": 1}])).await
}
