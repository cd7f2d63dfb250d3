use chrono::TimeDelta;
use keystead_core::clients::GrantType;

use super::*;
use crate::harness::claims;

async fn exchange(idp: &Idp, client_id: &str, subject: &Reply, more: &[(&str, &str)]) -> Reply {
    let form = [
        ("grant_type", "urn:ietf:params:oauth:grant-type:token-exchange"),
        ("subject_token_type", "urn:ietf:params:oauth:token-type:access_token"),
        ("subject_token", subject.string("access_token")),
    ];
    as_client(idp, client_id, "/oidc/token", &[&form, more].concat()).reply().await
}

#[tokio::test]
async fn an_exchanged_token_is_narrower_names_its_actor_and_ends_with_the_original() {
    let idp = provider(|client| client.settings.access_token.audiences = vec!["gateway".into(), "ledger".into()]).await;
    for id in ["gateway", "ledger", "stranger"] {
        idp.add_client(id, |client| client.settings.grant_types = vec![GrantType::TokenExchange]).await;
    }
    let original = tokens(&idp, &mut signed_in(&idp).await, &[("scope", "openid email")]).await;
    idp.clock.advance(TimeDelta::minutes(5));

    exchange(&idp, "web", &original, &[]).await.expect_error(400, "unauthorized_client");
    exchange(&idp, "stranger", &original, &[]).await.expect_error(400, "invalid_request");
    exchange(&idp, "gateway", &original, &[("scope", "profile")]).await.expect_error(400, "invalid_scope");
    exchange(&idp, "gateway", &original, &[("audience", "vault")]).await.expect_error(400, "invalid_target");

    let narrow = exchange(&idp, "gateway", &original, &[("scope", "openid"), ("audience", "ledger")]).await.expect(200);
    let (before, after) = (claims(original.string("access_token")), claims(narrow.string("access_token")));
    assert_eq!((&after["sub"], &after["exp"], &after["aud"]), (&before["sub"], &before["exp"], &json!("ledger")));
    assert!(narrow["refresh_token"].is_null() && narrow.string("issued_token_type").ends_with(":access_token"));
    let onward = exchange(&idp, "ledger", &narrow, &[]).await.expect(200);
    assert_eq!(claims(onward.string("access_token"))["act"], json!({ "sub": "ledger", "act": { "sub": "gateway" } }));
    userinfo(&idp, &onward).await.expect(200);

    as_client(&idp, "web", "/oidc/revoke", &[("token", original.string("refresh_token"))]).reply().await.expect(200);
    userinfo(&idp, &onward).await.expect(401);
    exchange(&idp, "gateway", &original, &[]).await.expect_error(400, "invalid_request");
}
