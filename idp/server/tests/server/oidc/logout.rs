//! RP-Initiated Logout and Back-Channel Logout plans.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use axum::http::StatusCode;
use chrono::TimeDelta;
use keystead_core::proofs::KeySet;

use super::*;
use crate::harness::{claims, eventually};

const BYE: (&str, &str) = ("post_logout_redirect_uri", "https://web.example/bye");

async fn with_logout_uri() -> Idp {
    provider(|client| client.settings.post_logout_redirect_uris = vec![BYE.1.into()]).await
}

fn logout_url(params: &[(&str, &str)]) -> String {
    format!("/oidc/logout?{}", serde_urlencoded::to_string(params).unwrap())
}

#[tokio::test]
async fn a_valid_hint_ends_the_session_and_returns_to_a_registered_uri() {
    let idp = with_logout_uri().await;
    for (state, expected) in [("s 1", "https://web.example/bye?state=s+1"), ("", BYE.1)] {
        let mut browser = signed_in(&idp).await;
        let tokens = tokens(&idp, &mut browser, &[]).await;
        let answer =
            browser.open(&logout_url(&[("id_token_hint", tokens.string("id_token")), BYE, ("state", state)])).await;
        assert_eq!(answer.header("location"), expected);
        assert!(!browser.cookies.contains_key("id-session"));
        userinfo(&idp, &tokens).await.expect(401);
        refresh(&idp, &tokens, &[]).await.expect(400);
    }
    let tokens = tokens(&idp, &mut signed_in(&idp).await, &[]).await;
    idp.post("/oidc/logout").form(&[("id_token_hint", tokens.string("id_token"))]).reply().await.expect(200);
    userinfo(&idp, &tokens).await.expect(401);
}

#[tokio::test]
async fn anything_less_asks_the_user_and_redirects_nowhere() {
    let idp = with_logout_uri().await;
    let mut browser = signed_in(&idp).await;
    let tokens = tokens(&idp, &mut browser, &[]).await;
    let hint = ("id_token_hint", tokens.string("id_token"));
    let forged = TheirKey::new().sign(json!({ "typ": "JWT" }), &claims(hint.1));
    let mut pages = Vec::new();
    for (params, status) in [
        (&[][..], 200),
        (&[("state", "s")], 200),
        (&[BYE, ("client_id", "web")], 200),
        (&[BYE, ("id_token_hint", &forged)], 400),
        (&[BYE, hint, ("client_id", "other")], 400),
        (&[hint, (BYE.0, "https://web.example/bye?more")], 400),
    ] {
        pages.push(browser.open(&logout_url(params)).await.expect(status));
        userinfo(&idp, &tokens).await.expect(200);
    }
    for page in pages {
        assert!(browser.submit(&page, &[]).await.expect(200).location().is_none());
        userinfo(&idp, &tokens).await.expect(401);
    }
}

#[tokio::test]
async fn another_sessions_hint_needs_confirmation_and_everywhere_ends_all() {
    let idp = with_logout_uri().await;
    let (mut here, mut there, mut elsewhere) = (signed_in(&idp).await, signed_in(&idp).await, signed_in(&idp).await);
    let (theirs, far) = (tokens(&idp, &mut there, &[]).await, tokens(&idp, &mut elsewhere, &[]).await);
    let page = here.open(&logout_url(&[("id_token_hint", theirs.string("id_token")), BYE])).await.expect(200);
    userinfo(&idp, &theirs).await.expect(200);
    assert_eq!(here.submit(&page, &[("everywhere", "true")]).await.header("location"), BYE.1);
    userinfo(&idp, &far).await.expect(401);
}

#[tokio::test]
async fn the_client_is_told_on_the_back_channel_until_it_answers() {
    let received = Arc::new(Mutex::new(Vec::new()));
    let shared = received.clone();
    let receive = async move |axum::Form(mut form): axum::Form<HashMap<String, String>>| {
        let mut received = shared.lock().unwrap();
        received.push(form.remove("logout_token").unwrap());
        if received.len() == 1 { StatusCode::BAD_GATEWAY } else { StatusCode::OK }
    };
    let uri = local_server(axum::Router::new().route("/", axum::routing::post(receive))).await;
    let idp = provider(|client| client.settings.backchannel_logout_uri = Some(uri.clone())).await;
    idp.add_client("unused", |client| client.settings.backchannel_logout_uri = Some(uri)).await;
    let tokens = tokens(&idp, &mut signed_in(&idp).await, &[("nonce", "n")]).await;
    idp.delete("/api/v1/auth/logout").bearer_auth(tokens.string("access_token")).reply().await.expect(204);

    eventually("the first attempt is made", async || !received.lock().unwrap().is_empty()).await;
    idp.clock.advance(TimeDelta::seconds(16));
    let waiting = async || {
        let count = sqlx::query_scalar::<_, i64>("SELECT count(*) FROM logout_notices");
        count.fetch_one(&mut *idp.store.conn().await.unwrap()).await.unwrap()
    };
    eventually("the notice is delivered", async || waiting().await == 0).await;

    let [_, token] = <[String; 2]>::try_from(received.lock().unwrap().clone()).unwrap();
    let keys = KeySet::from_jwks(&idp.get("/.well-known/jwks.json").reply().await.json);
    let (notice, id): (Value, _) = (keys.verify(&token).unwrap(), claims(tokens.string("id_token")));
    assert_eq!((&notice["sid"], &notice["sub"], &notice["aud"]), (&id["sid"], &id["sub"], &id["aud"]));
    assert_eq!(notice["events"], json!({ "http://schemas.openid.net/event/backchannel-logout": {} }));
    assert!(notice["nonce"].is_null() && notice["jti"].is_string() && notice["exp"].is_i64());
    assert_eq!(jsonwebtoken::decode_header(&token).unwrap().typ.unwrap(), "logout+jwt");
}
