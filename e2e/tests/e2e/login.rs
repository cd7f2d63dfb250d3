//! From an applied `OAuthClient` to tokens, and the requests that must get none.

use anyhow::{Result, ensure};
use keystead_e2e::{Code, Stack, Verifier, Visitor, eventually, node};
use serde_json::json;

use crate::samples::{add_client, loopback_url};

const CALLBACK: &str = "https://shop.example.com/callback";

#[tokio::test]
async fn openid_client_logs_in_refreshes_and_reads_userinfo_with_only_the_generated_secret() -> Result<()> {
    let stack = Stack::start().await?;
    let redirect_uri = loopback_url("/callback")?;
    let spec = json!({"displayName": "Storefront", "redirectUris": [redirect_uri]});
    let client = add_client(&stack, "shop", "storefront", spec).await?;
    let user = stack.keystead.create_user("ada@example.com").await?;

    let seen =
        node("login.js", json!({"secret": client.secret, "user": user.json(), "redirectUri": redirect_uri})).await?;

    assert_eq!(client.secret.keys().collect::<Vec<_>>(), ["client-id", "client-secret", "issuer"]);
    assert_eq!(seen["identity"]["sub"], user.id);
    assert_eq!(seen["userInfo"]["email"], "ada@example.com");
    assert_eq!(seen["userInfo"]["email_verified"], true);
    assert_ne!(seen["refreshed"]["refresh_token"], seen["first"]["refresh_token"]);
    let access_token = seen["refreshed"]["access_token"].as_str().unwrap();
    let claims = Verifier::load(stack.issuer()).await?.verify(access_token, stack.issuer(), "shop.storefront")?;
    assert_eq!(claims["sub"], user.id);

    let logs = stack.idp.log() + &stack.operator.log();
    let refresh_token = seen["first"]["refresh_token"].as_str().unwrap();
    for secret in [&user.password, &client.secret["client-secret"], access_token, refresh_token] {
        assert!(!logs.contains(secret), "{secret} is in a log");
    }
    Ok(())
}

#[tokio::test]
async fn a_reused_code_a_wrong_verifier_a_foreign_redirect_and_a_wrong_secret_are_refused() -> Result<()> {
    let stack = Stack::start().await?;
    let client = add_client(&stack, "keystead", "storefront", json!({"redirectUris": [CALLBACK]})).await?;
    let user = stack.keystead.create_user("ada@example.com").await?;
    let elsewhere = "https://shop.example.com/elsewhere";

    let code = client.authorize(&user, CALLBACK).await?;
    assert_eq!(client.with_password("wrong").redeem(&code).await?.refusal(), (401, "invalid_client"));
    let tokens = client.redeem(&code).await?;
    assert_eq!(tokens.status, 200, "a caller that fails to authenticate must not spend the code");
    assert_eq!(client.redeem(&code).await?.refusal(), (400, "invalid_grant"));
    assert_eq!(client.refresh(&tokens.text("refresh_token")?).await?.refusal(), (400, "invalid_grant"));

    let wrong_verifier = Code { verifier: "x".repeat(64), ..client.authorize(&user, CALLBACK).await? };
    assert_eq!(client.redeem(&wrong_verifier).await?.refusal(), (400, "invalid_grant"));

    let wrong_redirect = Code { redirect_uri: elsewhere.into(), ..client.authorize(&user, CALLBACK).await? };
    assert_eq!(client.redeem(&wrong_redirect).await?.refusal(), (400, "invalid_grant"));

    let page = Visitor::new()?.open(client.authorization_url(elsewhere, &code.verifier)?).await?;
    assert_eq!((page.status, page.leaves_for), (400, None));
    assert!(page.html.contains("invalid_request"), "{}", page.html);
    Ok(())
}

#[tokio::test]
async fn deleting_a_client_ends_its_refresh_tokens_even_if_it_is_applied_again() -> Result<()> {
    let stack = Stack::start().await?;
    let spec = json!({"redirectUris": [CALLBACK]});
    let client = add_client(&stack, "shop", "storefront", spec.clone()).await?;
    let user = stack.keystead.create_user("ada@example.com").await?;
    let refresh_token = client.log_in(&user, CALLBACK).await?.text("refresh_token")?;

    stack.cluster.delete("shop", "oauthclient/storefront").await?;
    eventually("the IdP forgets the client", async || {
        let reply = client.refresh("unknown").await?;
        ensure!(reply.refusal() == (401, "invalid_client"), "{reply:?}");
        Ok(())
    })
    .await?;

    let again = add_client(&stack, "shop", "storefront", spec).await?;
    assert_eq!(again.refresh(&refresh_token).await?.refusal(), (400, "invalid_grant"));
    Ok(())
}
