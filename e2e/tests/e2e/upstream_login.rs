//! Logging in through an `SSOProvider`, with npm's `oidc-provider` as the upstream.

use anyhow::Result;
use keystead_e2e::{Stack, Upstream, node};
use serde_json::json;

use crate::samples::{add_client, loopback_url};

#[tokio::test]
async fn a_first_login_at_the_upstream_makes_the_user_and_a_second_finds_the_same_one() -> Result<()> {
    let stack = Stack::start().await?;
    let callback = format!("{}/sso/callback", stack.issuer());
    let accounts = json!({"u-17": {"email": "grace@corp.example", "email_verified": true, "name": "Grace"}});
    let upstream = Upstream::start(&callback, accounts).await?;
    let Upstream { issuer, client_id, client_secret, .. } = &upstream;
    let secret = format!(
        "
apiVersion: v1
kind: Secret
metadata: {{name: corp-client, namespace: keystead, labels: {{keystead.dev/role: input}}}}
stringData: {{client-secret: '{client_secret}'}}"
    );
    let provider = format!(
        "
apiVersion: keystead.dev/v1alpha1
kind: SSOProvider
metadata: {{name: corp, namespace: keystead}}
spec:
  displayName: Corp directory
  oidc: {{issuer: '{issuer}', clientId: {client_id}, clientSecretFrom: {{name: corp-client, key: client-secret}}}}"
    );
    stack.cluster.apply(&secret).await?;
    stack.cluster.apply_ready(&provider).await?;
    assert_eq!(stack.cluster.get("keystead", "ssoprovider/corp").await?["status"]["callbackUrl"], callback);
    let redirect_uri = loopback_url("/callback")?;
    let client = add_client(&stack, "keystead", "portal", json!({"redirectUris": [redirect_uri]})).await?;

    let input =
        json!({"secret": client.secret, "redirectUri": redirect_uri, "button": "Corp directory", "account": "u-17"});
    let first = node("sso-login.js", input.clone()).await?;
    let second = node("sso-login.js", input).await?;

    assert_eq!(first["identity"]["iss"], stack.issuer());
    assert!(first["identity"]["sub"].as_str().unwrap().starts_with("usr_"), "{first}");
    assert_eq!(first["userInfo"]["email"], "grace@corp.example");
    assert_eq!(first["userInfo"]["name"], "Grace");
    assert_eq!(second["identity"]["sub"], first["identity"]["sub"]);
    Ok(())
}
