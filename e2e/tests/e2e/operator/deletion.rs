//! What deleting a resource does, and what applying it again adopts.

use anyhow::Result;
use serde_json::json;

use super::scene::*;

#[tokio::test]
async fn the_finalizer_completes_when_the_secret_or_its_whole_namespace_went_first() -> Result<()> {
    let mut stack = stack().await?;
    let (web, blog) =
        (add_service(&stack, "shop", "web", json!({})).await?, add_service(&stack, "blog", "web", json!({})).await?);
    stack.cluster.delete_namespace("blog").await?;
    wait_until_refused(&blog).await?;

    // With the operator away, so that the Secret is not put back in between.
    stack.operator.stop().await?;
    for object in ["secret/web-oauth", "oauthclient/web"] {
        stack.cluster.kubectl(&["delete", "--namespace=shop", object, "--wait=false"]).await?;
    }
    start_operator(&mut stack).await?;
    stack.cluster.kubectl(&["wait", "--namespace=shop", "oauthclient/web", "--for=delete", "--timeout=120s"]).await?;
    wait_until_refused(&web).await?;
    assert!(rows(&stack, "SELECT id FROM clients UNION SELECT owner FROM declarations").await?.is_empty());
    Ok(())
}

#[tokio::test]
async fn a_deleted_client_loses_its_secret_and_refresh_tokens_unless_it_is_retained() -> Result<()> {
    let stack = stack().await?;
    let (user, callback) = (stack.keystead.create_user("ada@example.com").await?, "http://127.0.0.1/callback");
    let web = |policy: &str| {
        manifest("OAuthClient", "shop/web", json!({"redirectUris": [callback], "deletionPolicy": policy}))
    };
    stack.cluster.apply(&web("Retain")).await?;
    let client = stack.client("shop", "web").await?;
    let refresh_token = client.log_in(&user, callback).await?.text("refresh_token")?;

    stack.cluster.delete("shop", "oauthclient/web").await?;
    let refresh_token = client.refresh(&refresh_token).await?.text("refresh_token")?;
    stack.cluster.apply(&web("Delete")).await?;
    assert_eq!(stack.client("shop", "web").await?.secret, client.secret);
    let refresh_token = client.refresh(&refresh_token).await?.text("refresh_token")?;

    stack.cluster.delete("shop", "oauthclient/web").await?;
    assert!(stack.cluster.secret("shop", "web-oauth").await.is_err());
    stack.cluster.apply(&web("Delete")).await?;
    assert_eq!(stack.client("shop", "web").await?.refresh(&refresh_token).await?.refusal(), (400, "invalid_grant"));
    Ok(())
}

#[tokio::test]
async fn a_prune_destroys_no_tenant_and_applying_again_adopts_what_was_kept() -> Result<()> {
    let stack = stack().await?;
    stack.keystead.create_user("lead@mercy.example").await?;
    let members = json!([{"email": "Lead@mercy.example", "role": "owner"}, {"email": "later@mercy.example"}]);
    let tenant = [
        manifest("Workspace", "mercy", json!({"members": members, "nodes": [{"id": "north", "type": "ward"}]})),
        manifest("Module", "lab", json!({})),
        manifest("ModuleLicense", "lab", json!({"workspace": "mercy", "modules": ["lab"]})),
        manifest(
            "SSOProvider",
            "staff",
            json!({"workspace": "mercy", "oidc": {"issuer": "http://127.0.0.1:1", "clientId": "k"}}),
        ),
    ];
    let state = "SELECT (SELECT status FROM workspaces), (SELECT enabled FROM providers),
                        (SELECT retired_at IS NULL FROM modules) AS offered, (SELECT withdrawn_at IS NULL FROM assignments) AS licensed";
    let data = "SELECT id FROM nodes UNION ALL SELECT role FROM members UNION ALL SELECT email FROM invited_members
                UNION ALL SELECT id FROM assignments ORDER BY 1";
    let whole = json!([{"status": "active", "enabled": true, "offered": true, "licensed": true}]);
    stack.cluster.apply(&tenant.concat()).await?;
    wait_for_rows(&stack, state, whole.clone()).await?;
    let before = rows(&stack, data).await?;
    assert_eq!(before.len(), 5);

    for object in ["module/lab", "workspace/mercy", "ssoprovider/staff"] {
        stack.cluster.delete("keystead", object).await?;
    }
    wait_for_rows(&stack, state, json!([{"status": "suspended", "enabled": false, "offered": true, "licensed": true}]))
        .await?;
    stack.cluster.delete("keystead", "modulelicense/lab").await?;
    wait_for_rows(
        &stack,
        state,
        json!([{"status": "suspended", "enabled": false, "offered": false, "licensed": false}]),
    )
    .await?;

    stack.cluster.apply(&tenant.concat()).await?;
    wait_for_rows(&stack, state, whole).await?;
    assert_eq!(rows(&stack, data).await?, before);
    Ok(())
}
