//! The rest of the protocol, as npm's `openid-client` speaks it. The device grant is with the kubectl recipe.

use anyhow::Result;
use keystead_e2e::{Stack, claims, eventually, free_port, node};
use serde_json::json;

use crate::samples::{add_client, loopback_url};

#[tokio::test]
async fn a_pushed_request_with_dpop_gives_tokens_that_work_only_with_the_key() -> Result<()> {
    let stack = Stack::start().await?;
    let redirect_uri = loopback_url("/callback")?;
    let spec = json!({"redirectUris": [redirect_uri], "pushedAuthorization": "Required", "dpop": "Required"});
    let client = add_client(&stack, "keystead", "bank", spec).await?;
    let user = stack.keystead.create_user("ada@example.com").await?;

    let input = json!({"secret": client.secret, "user": user.json(), "redirectUri": redirect_uri});
    let seen = node("pushed-dpop.js", input).await?;

    assert_eq!(seen["unpushed"], "invalid_request");
    assert_eq!(seen["tokenType"], "dpop");
    assert_eq!(seen["confirmation"], json!({"jkt": seen["thumbprint"]}));
    assert_eq!(seen["userInfo"], json!({"rightKey": "ok", "otherKey": 401, "noKey": 401}));
    Ok(())
}

#[tokio::test]
async fn a_private_key_jwt_works_once_and_only_from_the_registered_key() -> Result<()> {
    let stack = Stack::start().await?;
    let key = node("new-key.js", json!({})).await?;
    let spec = json!({"grantTypes": ["client_credentials"], "jwks": json!({"keys": [key["public"]]}).to_string()});
    let client = add_client(&stack, "keystead", "ledger", spec).await?;

    let input = json!({"secret": client.secret, "privateKey": key["private"]});
    let seen = eventually("the IdP knows the client", async || node("private-key-jwt.js", input.clone()).await).await?;

    assert_eq!(client.password, None);
    assert_eq!(claims(seen["tokens"]["access_token"].as_str().unwrap())?["client_id"], client.id);
    assert_eq!(seen["foreignKey"], "invalid_client");
    assert_eq!((&seen["firstUse"], &seen["secondUse"]), (&json!("ok"), &json!("invalid_client")));
    Ok(())
}

#[tokio::test]
async fn introspection_shows_a_revocation_and_a_logout_at_once_and_the_back_channel_is_told() -> Result<()> {
    let stack = Stack::start().await?;
    let (origin, backchannel_port) = (loopback_url("")?, free_port()?);
    let (redirect_uri, after_logout) = (format!("{origin}/callback"), format!("{origin}/goodbye"));
    let spec = json!({
        "redirectUris": [redirect_uri],
        "postLogoutRedirectUris": [after_logout],
        "backchannelLogoutUri": format!("http://127.0.0.1:{backchannel_port}/logout"),
    });
    let client = add_client(&stack, "keystead", "portal", spec).await?;
    let user = stack.keystead.create_user("ada@example.com").await?;

    let input = json!({
        "secret": client.secret,
        "user": user.json(),
        "redirectUri": redirect_uri,
        "afterLogout": after_logout,
        "backchannelPort": backchannel_port,
    });
    let seen = node("logout.js", input).await?;

    let ended = json!({"access": {"active": false}, "refresh": "invalid_grant"});
    assert_eq!(seen["beforeRevocation"]["active"], true);
    assert_eq!(seen["beforeRevocation"]["sub"], user.id);
    assert_eq!(seen["afterRevocation"], ended);
    assert_eq!(seen["logout"]["returnedTo"], format!("{after_logout}?state=bye"));
    assert_eq!(seen["logout"]["state"], ended);
    assert_eq!(seen["logout"]["notice"]["sub"], user.id);
    assert_eq!(seen["logout"]["notice"]["events"], json!({"http://schemas.openid.net/event/backchannel-logout": {}}));
    Ok(())
}
