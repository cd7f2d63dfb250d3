//! PyPI's `scim2-tester` against the SCIM server.

use anyhow::Result;
use keystead_e2e::{Stack, python};
use serde_json::json;

use crate::samples::{MERCY, add_client};

#[tokio::test]
async fn scim2_tester_finds_nothing_wrong() -> Result<()> {
    let stack = Stack::start().await?;
    stack.cluster.apply_ready(MERCY).await?;
    let spec = json!({"workspace": "mercy", "grantTypes": ["client_credentials"], "scopes": ["keystead:scim"]});
    let client = add_client(&stack, "keystead", "directory", spec).await?;
    let token = client.post("/oidc/token", &[("grant_type", "client_credentials"), ("scope", "keystead:scim")]).await?;

    let input = json!({"url": format!("{}/scim/v2", stack.issuer()), "token": token.text("access_token")?});
    let report = python("scim_tester.py", input).await?;

    assert_eq!(report["others"], json!([]));
    assert!(report["passed"].as_u64() > Some(100), "{report}");
    Ok(())
}
