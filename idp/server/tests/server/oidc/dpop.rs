use keystead_core::vault::fingerprint;

use super::*;
use crate::harness::claims;

fn proof(idp: &Idp, key: &TheirKey, changes: Value) -> String {
    let (iat, htu) = (idp.clock.now().timestamp(), format!("{}/oidc/token", idp.issuer));
    let usual = json!({ "jti": keystead_core::random::token(), "htm": "POST", "htu": htu, "iat": iat });
    key.sign(json!({ "typ": "dpop+jwt", "jwk": key.0.public_key() }), &changed(usual, changes))
}

async fn token_request(idp: &Idp, form: &[(&str, &str)], proof: Option<String>) -> Reply {
    let request = idp.post("/oidc/token").form(&[form, &[("client_id", "web")]].concat());
    proof.into_iter().fold(request, |request, proof| request.header("dpop", proof)).reply().await
}

#[tokio::test]
async fn bound_tokens_work_only_with_a_fresh_proof_by_their_key() {
    let (idp, key, thief) = (provider(public).await, TheirKey::new(), TheirKey::new());
    let code = code_of(&signed_in(&idp).await.open(&authorize_url(&[])).await);
    let tokens = token_request(&idp, &code_form(&code), Some(proof(&idp, &key, json!({})))).await.expect(200);
    let access = tokens.string("access_token");
    assert_eq!(
        (tokens.string("token_type"), &claims(access)["cnf"]["jkt"]),
        ("DPoP", &json!(key.0.public_key().thumbprint()))
    );

    let for_me = json!({ "htm": "GET", "htu": format!("{}/api/v1/users/me", idp.issuer), "ath": fingerprint(access) });
    let me = async |proof: &str| {
        let request = idp.get("/api/v1/users/me?a=b").header("authorization", format!("DPoP {access}"));
        request.header("dpop", proof).reply().await.status
    };
    let good = proof(&idp, &key, for_me.clone());
    assert_eq!([me(&good).await, me(&good).await], [200, 401]);
    assert_eq!(me(&proof(&idp, &thief, for_me.clone())).await, 401);
    assert_eq!(me(&proof(&idp, &key, changed(for_me, json!({ "ath": null })))).await, 401);
    userinfo(&idp, &tokens).await.expect(401);

    let form = [("grant_type", "refresh_token"), ("refresh_token", tokens.string("refresh_token"))];
    token_request(&idp, &form, None).await.expect_error(400, "invalid_grant");
    token_request(&idp, &form, Some(proof(&idp, &thief, json!({})))).await.expect_error(400, "invalid_grant");
    idp.post("/api/v1/auth/refresh").bearer_auth(form[1].1).reply().await.expect(401);
    token_request(&idp, &form, Some(proof(&idp, &key, json!({})))).await.expect(200);
}

#[tokio::test]
async fn a_flawed_or_missing_proof_is_refused_and_a_code_can_be_bound_to_a_key() {
    let idp = provider(|client| {
        public(client);
        client.settings.require_dpop = true;
    })
    .await;
    let key = TheirKey::new();
    let url = authorize_url(&[("dpop_jkt", &key.0.public_key().thumbprint())]);
    let mut browser = signed_in(&idp).await;
    let code = code_of(&browser.open(&url).await);

    let stale = idp.clock.now().timestamp() - 120;
    let flaws =
        [json!({ "htm": "GET" }), json!({ "htu": "https://other.example/oidc/token" }), json!({ "iat": stale })];
    let flawed = flaws.map(|changes| Some(proof(&idp, &key, changes)));
    let body = claims(&proof(&idp, &key, json!({})));
    let forged = TheirKey::new().sign(json!({ "typ": "dpop+jwt", "jwk": key.0.public_key() }), &body);
    let mistyped = key.sign(json!({ "typ": "JWT", "jwk": key.0.public_key() }), &body);
    for refused in flawed.into_iter().chain([None, Some(forged), Some(mistyped)]) {
        token_request(&idp, &code_form(&code), refused).await.expect_error(400, "invalid_dpop_proof");
    }
    token_request(&idp, &code_form(&code), Some(proof(&idp, &key, json!({})))).await.expect(200);

    let code = code_of(&browser.open(&url).await);
    let by_another = Some(proof(&idp, &TheirKey::new(), json!({})));
    token_request(&idp, &code_form(&code), by_another).await.expect_error(400, "invalid_grant");
}

async fn tickets(idp: &Idp) -> i64 {
    let count = sqlx::query_scalar("SELECT count(*) FROM tickets");
    count.fetch_one(&mut *idp.store.conn().await.unwrap()).await.unwrap()
}

#[tokio::test]
async fn a_proof_is_stored_only_once_its_request_has_shown_a_right() {
    let idp = provider(|client| {
        public(client);
        client.settings.grant_types.push(keystead_core::clients::GrantType::DeviceCode);
    })
    .await;
    let key = TheirKey::new();
    let stranger = TheirKey::new();
    let code = code_of(&signed_in(&idp).await.open(&authorize_url(&[])).await);
    let tokens = token_request(&idp, &code_form(&code), Some(proof(&idp, &key, json!({})))).await.expect(200);
    let device = idp.post("/oidc/device").form(&[("client_id", "web")]).reply().await.expect(200);
    let before = tickets(&idp).await;

    let polling = "urn:ietf:params:oauth:grant-type:device_code";
    for form in [
        code_form("unknown"),
        vec![("grant_type", "refresh_token"), ("refresh_token", "ksr_a_0_b")],
        vec![("grant_type", "refresh_token"), ("refresh_token", tokens.string("refresh_token"))],
        vec![("grant_type", polling), ("device_code", "unknown")],
        vec![("grant_type", polling), ("device_code", device.string("device_code"))],
    ] {
        token_request(&idp, &form, Some(proof(&idp, &stranger, json!({})))).await.expect(400);
    }
    let for_par = proof(&idp, &stranger, json!({ "htu": format!("{}/oidc/par", idp.issuer) }));
    let pushed = request_params("web", &[("dpop_jkt", &key.0.public_key().thumbprint())]);
    idp.post("/oidc/par").form(&pushed).header("dpop", for_par).reply().await.expect_error(400, "invalid_dpop_proof");
    let access = tokens.string("access_token");
    let for_userinfo =
        json!({ "htm": "GET", "htu": format!("{}/oidc/userinfo", idp.issuer), "ath": fingerprint(access) });
    let request = idp.get("/oidc/userinfo").header("authorization", format!("DPoP {access}"));
    request.header("dpop", proof(&idp, &stranger, for_userinfo)).reply().await.expect(401);
    assert_eq!(tickets(&idp).await, before);
}

#[tokio::test]
async fn a_replayed_token_request_gets_nothing_and_revokes_nothing() {
    let idp = provider(public).await;
    let key = TheirKey::new();
    let code = code_of(&signed_in(&idp).await.open(&authorize_url(&[])).await);
    let first = proof(&idp, &key, json!({}));
    let tokens = token_request(&idp, &code_form(&code), Some(first.clone())).await.expect(200);
    token_request(&idp, &code_form(&code), Some(first)).await.expect_error(400, "invalid_dpop_proof");

    let form = [("grant_type", "refresh_token"), ("refresh_token", tokens.string("refresh_token"))];
    let second = proof(&idp, &key, json!({}));
    let send = || token_request(&idp, &form, Some(second.clone()));
    let (one, other) = tokio::join!(send(), send());
    assert_eq!(one.status + other.status, 200 + 400);
}
