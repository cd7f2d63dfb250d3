//! Basic plan: claims by scope.

use super::*;
use crate::harness::claims;

fn names(reply: &Reply) -> Vec<&str> {
    let mut names: Vec<_> = reply.json.as_object().unwrap().keys().map(String::as_str).collect();
    names.sort_unstable();
    names
}

#[tokio::test]
async fn each_scope_releases_its_own_claims() {
    let idp = provider(|client| client.settings.scopes = "openid profile email groups phone address".into()).await;
    idp.sql("UPDATE users SET phone_number = '+15550100', address = '1 Main St'").await;
    let mut browser = signed_in(&idp).await;
    for (scope, expected) in [
        ("openid", &["sub"][..]),
        ("openid profile", &["name", "sub", "updated_at"]),
        ("openid email", &["email", "email_verified", "sub"]),
        ("openid phone", &["phone_number", "phone_number_verified", "sub"]),
        ("openid address", &["address", "sub"]),
        ("openid groups", &["groups", "sub"]),
    ] {
        assert_eq!(names(&userinfo(&idp, &tokens(&idp, &mut browser, &[("scope", scope)]).await).await), expected);
    }

    let tokens = tokens(&idp, &mut browser, &[("scope", "openid email groups")]).await;
    let user_id = claims(tokens.string("id_token"))["sub"].as_str().unwrap().to_owned();
    idp.add_workspace("mercy", &[(&user_id, "owner")]).await;
    idp.add_workspace("system", &[(&user_id, "member")]).await;
    idp.sql("UPDATE members SET groups = '{masters}'").await;
    let info = userinfo(&idp, &tokens).await;
    assert_eq!((&info["groups"], &info["email_verified"]), (&json!(["mercy:owner", "mercy:masters"]), &json!(true)));
}

#[tokio::test]
async fn the_claims_parameter_adds_single_claims_within_the_clients_scopes() {
    let idp = provider(|_| {}).await;
    let wanted = r#"{"userinfo": {"name": {"essential": true}, "groups": null}, "id_token": {"email": null}}"#;
    let tokens = tokens(&idp, &mut signed_in(&idp).await, &[("claims", wanted)]).await;
    assert_eq!(names(&userinfo(&idp, &tokens).await), ["name", "sub"]);
    let id = claims(tokens.string("id_token"));
    assert_eq!((&id["email"], &id["name"]), (&json!(ADA), &Value::Null));
}

#[tokio::test]
async fn the_token_comes_in_the_header_or_the_body_and_must_be_a_live_access_token() {
    let idp = provider(|client| client.settings.access_token.plain_jwt_type = true).await;
    let mut browser = signed_in(&idp).await;
    let issued = tokens(&idp, &mut browser, &[]).await;
    let token = issued.string("access_token");
    idp.post("/oidc/userinfo").bearer_auth(token).reply().await.expect(200);
    idp.post("/oidc/userinfo").form(&[("access_token", token)]).reply().await.expect(200);
    let in_query = idp.get(&format!("/oidc/userinfo?access_token={token}")).reply().await.expect(401);
    assert!(!in_query.header("www-authenticate").contains("error="));

    let (signed, _) = token.rsplit_once('.').unwrap();
    let header = serde_json::to_value(jsonwebtoken::decode_header(token).unwrap()).unwrap();
    let unsigned = BASE64_URL_SAFE_NO_PAD.encode(changed(header.clone(), json!({ "alg": "none" })).to_string());
    let unsigned = format!("{unsigned}.{}.", signed.split_once('.').unwrap().1);
    for wrong in [issued.string("id_token"), &unsigned, &TheirKey::new().sign(header, &claims(token))] {
        let refusal = idp.get("/oidc/userinfo").bearer_auth(wrong).reply().await.expect(401);
        assert!(refusal.header("www-authenticate").contains("invalid_token"));
    }
    userinfo(&idp, &tokens(&idp, &mut browser, &[("scope", "email")]).await)
        .await
        .expect_error(403, "insufficient_scope");
    idp.clock.advance(chrono::TimeDelta::minutes(15));
    userinfo(&idp, &issued).await.expect(401);
}
