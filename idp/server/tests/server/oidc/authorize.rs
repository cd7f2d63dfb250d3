//! Basic and Form Post plans: the request and its answer.

use super::*;
use crate::harness::claims;

#[tokio::test]
async fn a_login_yields_a_code_with_state_and_issuer_and_then_a_matching_id_token() {
    let idp = provider(|_| {}).await;
    let url = authorize_url(&[
        ("nonce", "n-1"),
        ("approval_prompt", "force"),
        ("display", "popup"),
        ("claims_locales", "se"),
    ]);
    let answer = idp.browser().sign_in_at(&url, ADA).await.expect(303);
    assert!(answer.header("location").starts_with("https://web.example/cb?code="));
    assert_eq!((&*answer.redirect_query()["state"], &answer.redirect_query()["iss"]), ("a state&more", &idp.issuer));

    let tokens = redeem(&idp, &code_of(&answer)).await.expect(200);
    assert_eq!((tokens.header("cache-control"), tokens.string("token_type")), ("no-store", "Bearer"));
    let (id, access) = (claims(tokens.string("id_token")), claims(tokens.string("access_token")));
    assert_eq!((&id["aud"], &id["nonce"], &id["amr"]), (&json!("web"), &json!("n-1"), &json!(["pwd"])));
    assert_eq!((&id["sub"], &id["sid"], &id["iss"]), (&access["sub"], &access["sid"], &json!(idp.issuer)));
    let digest =
        BASE64_URL_SAFE_NO_PAD.decode(keystead_core::vault::fingerprint(tokens.string("access_token"))).unwrap();
    assert_eq!(id["at_hash"], BASE64_URL_SAFE_NO_PAD.encode(&digest[..16]));
    assert_eq!(jsonwebtoken::decode_header(tokens.string("access_token")).unwrap().typ.unwrap(), "at+jwt");
}

#[tokio::test]
async fn a_bad_client_or_redirect_uri_gets_a_page_and_never_a_redirect() {
    let idp = provider(|_| {}).await;
    let mut browser = signed_in(&idp).await;
    for url in [
        authorize_url(&[("client_id", "nobody")]),
        authorize_url(&[("client_id", "svc_keystead")]),
        authorize_url(&[("redirect_uri", "")]),
        authorize_url(&[("redirect_uri", "https://web.example/cb/more")]),
        authorize_url(&[("redirect_uri", "https://web.example/cb?more")]),
        authorize_url(&[("redirect_uri", "https://other.example/cb"), ("response_type", "token")]),
        authorize_url(&[]) + "&redirect_uri=https://other.example/cb",
        authorize_url(&[]) + "&nonce=%00",
        authorize_url(&[]) + "&nonce=%ff",
    ] {
        let page = browser.open(&url).await.expect(400);
        assert!(page.location().is_none() && page.header("content-type").starts_with("text/html"), "{url}");
    }
}

#[tokio::test]
async fn other_mistakes_go_back_to_the_client_with_their_own_error() {
    let idp = provider(|_| {}).await;
    let mut browser = signed_in(&idp).await;
    for (change, expected) in [
        (("response_type", ""), "invalid_request"),
        (("response_type", "token"), "unsupported_response_type"),
        (("response_mode", "fragment"), "invalid_request"),
        (("request", "e30.e30."), "request_not_supported"),
        (("request_uri", "https://web.example/request"), "request_uri_not_supported"),
        (("code_challenge_method", "plain"), "invalid_request"),
        (("code_challenge_method", ""), "invalid_request"),
        (("code_challenge", "short"), "invalid_request"),
        (("prompt", "none login"), "invalid_request"),
        (("max_age", "-1"), "invalid_request"),
        (("claims", "{"), "invalid_request"),
        (("id_token_hint", "not-a-token"), "invalid_request"),
        (("scope", "keystead:admin"), "invalid_scope"),
        (("resource", "https://other.example"), "invalid_target"),
        (("workspace_id", "foreign"), "access_denied"),
    ] {
        let answer = browser.open(&authorize_url(&[change])).await;
        assert_eq!(error_of(&answer), expected, "{change:?}");
        assert_eq!(
            (&*answer.redirect_query()["state"], &answer.redirect_query()["iss"]),
            ("a state&more", &idp.issuer)
        );
    }
    assert_eq!(error_of(&browser.open(&(authorize_url(&[]) + "&scope=email")).await), "invalid_request");
}

#[tokio::test]
async fn pkce_is_required_unless_a_confidential_client_opts_out() {
    let idp = provider(|_| {}).await;
    let mut browser = signed_in(&idp).await;
    let url = authorize_url(&[("code_challenge", ""), ("code_challenge_method", "")]);
    assert!(browser.open(&url).await.redirect_query()["error_description"].contains("pkce: Optional"));

    idp.add_client("web", |client| client.settings.pkce_optional = true).await;
    let code = code_of(&browser.open(&url).await);
    as_client(&idp, "web", "/oidc/token", &code_form(&code)[..3]).reply().await.expect(200);
    let downgraded = code_of(&browser.open(&url).await);
    redeem(&idp, &downgraded).await.expect_error(400, "invalid_grant");

    idp.add_client("web", |client| {
        public(client);
        client.settings.pkce_optional = true;
    })
    .await;
    assert_eq!(error_of(&browser.open(&url).await), "invalid_request");
}

#[tokio::test]
async fn scopes_are_cut_down_and_a_platform_scope_makes_the_issuer_the_only_audience() {
    let idp = provider(|client| {
        client.settings.scopes = "openid email keystead:account".into();
        client.settings.access_token.audiences = vec!["orders".into(), "ledger".into()];
    })
    .await;
    let mut browser = signed_in(&idp).await;
    assert_eq!(tokens(&idp, &mut browser, &[("scope", "groups email openid")]).await["scope"], "openid email");

    let unnamed = tokens(&idp, &mut browser, &[("scope", "")]).await;
    assert_eq!(unnamed["scope"], "openid email");
    assert_eq!(claims(unnamed.string("access_token"))["aud"], json!(["orders", "ledger"]));
    let named = tokens(&idp, &mut browser, &[("scope", "keystead:account")]).await;
    assert_eq!(claims(named.string("access_token"))["aud"], idp.issuer);
    assert!(named["id_token"].is_null());
}

#[tokio::test]
async fn a_registered_query_a_private_scheme_and_any_loopback_port_work() {
    let registered = ["https://web.example/cb?tenant=a", "com.example.app:/cb", "app://host/cb", "http://127.0.0.1/cb"];
    let idp = provider(|client| client.settings.redirect_uris = registered.map(Into::into).into()).await;
    let mut browser = signed_in(&idp).await;
    for (uri, start) in [
        (registered[0], "https://web.example/cb?tenant=a&code="),
        (registered[1], "com.example.app:/cb?code="),
        (registered[2], "app://host/cb?code="),
        ("http://127.0.0.1:9/cb", "http://127.0.0.1:9/cb?code="),
    ] {
        let answer = browser.open(&authorize_url(&[("redirect_uri", uri)])).await;
        assert!(answer.header("location").starts_with(start), "{}", answer.header("location"));
    }
}

#[tokio::test]
async fn a_posted_request_finds_the_session_although_the_browser_withheld_its_cookie() {
    let idp = provider(|_| {}).await;
    let mut browser = signed_in(&idp).await;
    let posted =
        idp.post("/oidc/authorize").form(&request_params("web", &[("prompt", "none")])).reply().await.expect(303);
    redeem(&idp, &code_of(&browser.open(posted.location().unwrap().as_str()).await)).await.expect(200);
}

#[tokio::test]
async fn form_post_carries_codes_and_errors_and_state_stays_text() {
    let idp = provider(|_| {}).await;
    let state = r#""><script>x</script>"#;
    let url = authorize_url(&[("response_mode", "form_post"), ("state", state), ("prompt", "none")]);
    assert_eq!(idp.browser().open(&url).await.expect(200).form(&[]).1["error"], "login_required");

    let page = signed_in(&idp).await.open(&url).await.expect(200);
    let (action, fields) = page.form(&["code"]);
    assert_eq!((&*action, &*fields["state"], &fields["iss"]), ("https://web.example/cb", state, &idp.issuer));
    assert!(!page.text.contains("<script>x") && page.header("cache-control") == "no-store");
    redeem(&idp, &fields["code"]).await.expect(200);
}

#[tokio::test]
async fn tokens_start_in_the_named_workspace_else_the_clients_else_the_last_used() {
    let idp = provider(|_| {}).await;
    let user_id = claims(idp.login(ADA).await.string("accessToken"))["sub"].as_str().unwrap().to_owned();
    idp.add_workspace("first", &[(&user_id, "owner")]).await;
    idp.add_workspace("second", &[(&user_id, "member")]).await;
    idp.add_workspace("foreign", &[]).await;
    let mut browser = signed_in(&idp).await;
    let mut access = async |changes| claims(tokens(&idp, &mut browser, changes).await.string("access_token"));

    let token = access(&[]).await;
    assert_eq!((&token["tid"], &token["tids"]), (&json!("first"), &json!(["first", "second"])));
    assert_eq!((&token["workspaceRole"], &token["context_node_id"]), (&json!("owner"), &json!("first")));
    assert_eq!(access(&[("workspace_id", "second")]).await["workspaceRole"], "member");
    assert_eq!(access(&[]).await["tid"], "second");

    idp.add_client("web", |client| {
        client.workspace_id = Some("first".into());
        client.settings.access_token.identity_claims_only = true;
    })
    .await;
    let token = access(&[]).await;
    assert_eq!(
        (&token["tids"], &token["workspaceRole"], &token["role"]),
        (&json!(["first"]), &Value::Null, &Value::Null)
    );
    assert_eq!(error_of(&browser.open(&authorize_url(&[("workspace_id", "second")])).await), "access_denied");
    idp.add_client("web", |client| client.workspace_id = Some("foreign".into())).await;
    assert_eq!(error_of(&browser.open(&authorize_url(&[])).await), "access_denied");
}
