//! Config plan, CORS, and an issuer with a path.

use reqwest::Method;

use super::*;
use crate::harness::claims;

#[tokio::test]
async fn every_listed_endpoint_and_grant_exists() {
    let idp = provider(|_| {}).await;
    let document = idp.get("/.well-known/openid-configuration").reply().await.expect(200);
    assert_eq!(document.json, idp.get("/.well-known/oauth-authorization-server").reply().await.json);
    assert_eq!(
        (&document["issuer"], &document["id_token_signing_alg_values_supported"]),
        (&json!(idp.issuer), &json!(["ES256"]))
    );
    let endpoints: Vec<_> =
        document.json.as_object().unwrap().iter().filter(|(name, _)| name.ends_with("_endpoint")).collect();
    assert_eq!(endpoints.len(), 8);
    for (name, url) in endpoints {
        assert!([200, 400, 401].contains(&idp.post(url.as_str().unwrap()).reply().await.status), "{name}");
    }
    for grant in document["grant_types_supported"].as_array().unwrap() {
        let reply = as_client(&idp, "web", "/oidc/token", &[("grant_type", grant.as_str().unwrap())]).reply().await;
        assert_ne!(reply["error"], "unsupported_grant_type");
    }
}

#[tokio::test]
async fn the_jwks_is_public_only_and_can_be_cached_and_revalidated() {
    let idp = Idp::start().await;
    let jwks = || idp.get("/.well-known/jwks.json");
    let first = jwks().reply().await.expect(200);
    let key = &first["keys"][0];
    assert!(key["d"].is_null() && key["use"] == "sig" && key["alg"] == "ES256");
    assert_eq!(
        (first.header("cache-control"), first.header("access-control-allow-origin")),
        ("public, max-age=300", "*")
    );
    jwks().header("if-none-match", first.header("etag")).reply().await.expect(304);

    idp.sql("UPDATE signing_keys SET expires_at = now() + interval '1 hour', publish_ahead_seconds = 5").await;
    idp.caught_up().await;
    assert_eq!(jwks().reply().await.header("cache-control"), "public, max-age=2");
    idp.clock.advance(chrono::TimeDelta::hours(2));
    assert_eq!(jwks().header("if-none-match", first.header("etag")).reply().await.expect(200)["keys"], json!([]));
}

#[tokio::test]
async fn only_public_clients_origins_may_call_from_a_browser_and_never_with_the_cookie() {
    let idp = provider(|_| {}).await;
    idp.add_client("spa", public).await;
    let allowed = async |origin: &str, path| {
        let reply = idp.request(Method::OPTIONS, path).header("origin", origin).reply().await;
        assert_eq!(reply.header("access-control-allow-credentials"), "");
        reply.status == 204 && reply.header("access-control-allow-origin") == origin
    };
    for path in ["/oidc/token", "/oidc/userinfo", "/oidc/revoke", "/api/v1/users/me"] {
        assert!(allowed("https://spa.example", path).await, "{path}");
        for other in ["https://web.example", "http://spa.example", "null"] {
            assert!(!allowed(other, path).await, "{other}");
        }
    }
    for path in ["/oidc/authorize", "/login", "/api/v1/auth/login"] {
        assert!(!allowed("https://spa.example", path).await, "{path}");
    }
    let refusal = idp.post("/oidc/token").header("origin", "https://spa.example").reply().await.expect(401);
    assert_eq!(refusal.header("access-control-allow-origin"), "https://spa.example");
}

#[tokio::test]
async fn an_issuer_with_a_path_works_whether_or_not_a_proxy_strips_it() {
    let idp = Idp::under_path("/id", &[]).await;
    idp.add_user(ADA).await;
    idp.add_client("web", |_| {}).await;
    let mut browser = idp.browser();
    let page = browser.open(&authorize_url(&[])).await;
    assert!(page.header("set-cookie").contains("Path=/id") && page.text.contains(r#"href="/id/assets/keystead.css"#));
    let tokens = redeem(&idp, &code_of(&browser.sign_in_at(page.url.as_str(), ADA).await)).await;
    assert_eq!(claims(tokens.string("id_token"))["iss"], idp.issuer);
    assert!(browser.sign_in_at("/login", ADA).await.expect(200).text.contains(ADA));

    let origin = idp.issuer.trim_end_matches("/id");
    for path in [
        "/id/.well-known/openid-configuration",
        "/.well-known/openid-configuration",
        "/.well-known/oauth-authorization-server/id",
    ] {
        let document = idp.get(&format!("{origin}{path}")).reply().await.expect(200);
        assert_eq!(document["token_endpoint"], format!("{}/oidc/token", idp.issuer));
    }
}

#[tokio::test]
async fn a_trusted_proxy_passes_on_the_callers_address() {
    let idp = Idp::with_flags(&["--trusted-proxies=127.0.0.1"]).await;
    idp.add_user(ADA).await;
    let credentials = json!({ "email": ADA, "password": crate::harness::PASSWORD });
    let login =
        idp.post("/api/v1/auth/login").header("x-forwarded-for", "192.0.2.9, 198.51.100.7").header("host", "inner");
    assert_eq!(claims(login.json(&credentials).reply().await.string("accessToken"))["iss"], idp.issuer);
    let ip = sqlx::query_scalar::<_, String>("SELECT ip FROM sessions");
    assert_eq!(ip.fetch_one(&mut *idp.store.conn().await.unwrap()).await.unwrap(), "198.51.100.7");
}
