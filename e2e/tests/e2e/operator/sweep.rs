//! Rows whose resource vanished while the operator was down.

use anyhow::Result;
use serde_json::json;

use super::scene::*;

#[tokio::test]
async fn a_vanished_resource_is_swept_by_its_deletion_policy_but_not_while_lists_fail() -> Result<()> {
    let mut stack = stack().await?;
    let staying = add_service(&stack, "shop", "staying", json!({})).await?;
    let vanished = add_service(&stack, "shop", "vanished", json!({})).await?;
    let retained = add_service(&stack, "shop", "retained", json!({"deletionPolicy": "Retain"})).await?;
    stack.operator.stop().await?;
    for object in ["oauthclient/vanished", "oauthclient/retained"] {
        stack.cluster.patch("shop", object, json!({"metadata": {"finalizers": null}})).await?;
        stack.cluster.delete("shop", object).await?;
    }

    set_right(&stack, "oauthclients", "list", false).await?;
    stack.keystead.set("KEYSTEAD_SWEEP_AFTER", "0s");
    stack.keystead.set("KEYSTEAD_SWEEP_LIMIT", "100");
    start_operator(&mut stack).await?;
    // The third failure of one list comes seconds after the first.
    stack.operator.wait_for_log(r"(?s)(cannot watch;[^\n]*OAuthClient.*){3}").await?;
    assert_eq!(stack.operator.metric("keystead_operator_missing_resources").await?, 0.0);
    assert_eq!(rows(&stack, "SELECT FROM clients").await?.len(), 3);

    set_right(&stack, "oauthclients", "list", true).await?;
    let left = json!([{"owner": "OAuthClient/shop/retained", "kept": true}, {"owner": "OAuthClient/shop/staying", "kept": false}]);
    wait_for_rows(&stack, "SELECT owner, kept FROM declarations ORDER BY 1", left).await?;
    wait_until_refused(&vanished).await?;
    assert!(stack.cluster.secret("shop", "vanished-oauth").await.is_err());
    token(&retained).await?;
    token(&staying).await.map(drop)
}
