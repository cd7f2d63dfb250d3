//! What a password change leaves to someone who has copied the session's cookie.

use super::*;

const NEW_PASSWORD: &str = "quartz-lantern-meadow-83";

/// All that a copy of the cookie can get now, ready to be used.
async fn loot(copy: &mut Holder<'_>) -> Vec<RequestBuilder> {
    let idp = &copy.scene.idp;
    let tokens = copy.prepare(Way::CookieRefresh).await.reply().await.expect(200);
    let mut loot = vec![
        idp.post("/api/v1/auth/refresh").bearer_auth(tokens.string("refreshToken")),
        idp.get("/api/v1/me").bearer_auth(tokens.string("accessToken")),
    ];
    for way in [Way::CookieRefresh, Way::Code, Way::DeviceCode, Way::Refresh, Way::UseToken] {
        loot.push(copy.prepare(way).await);
    }
    loot
}

async fn assert_worthless(loot: Vec<RequestBuilder>) {
    for (index, request) in loot.into_iter().enumerate() {
        assert!(!passes(request).await, "use {index}");
    }
}

fn change(idp: &Idp, token: &str) -> RequestBuilder {
    let change = json!({"currentPassword": PASSWORD, "password": NEW_PASSWORD});
    idp.post("/api/v1/me/password").bearer_auth(token).json(&change)
}

#[tokio::test]
async fn a_change_on_the_page_shuts_the_copy_out_and_keeps_the_browser_signed_in() {
    let scene = scene(&[]).await;
    let mut ada = Holder::new(&scene).await;
    let loot = loot(&mut ada).await;
    let page = ada.browser.open("/me/password").await;
    let saved = ada.browser.submit(&page, &[("current_password", PASSWORD), ("password", NEW_PASSWORD)]).await;
    assert_eq!(saved.expect(200).url.path(), "/me");

    assert_worthless(loot).await;
    for way in [Way::Code, Way::CookieRefresh] {
        assert!(passes(ada.prepare(way).await).await, "{way:?}");
    }
    let revoked = scene.idp.events("authorization.revoked").await;
    assert!(!revoked.is_empty() && revoked.iter().all(|event| event["reason"] == "password_changed"));
}

#[tokio::test]
async fn a_change_through_the_api_keeps_the_callers_own_tokens_and_hands_no_cookie_to_a_mere_token() {
    let scene = scene(&[]).await;
    let mut ada = Holder::new(&scene).await;
    let loot = loot(&mut ada).await;
    let changed = change(&scene.idp, ada.login.string("accessToken")).reply().await.expect(204);
    assert_eq!(changed.header("set-cookie"), "");
    assert_worthless(loot).await;
    assert!(passes(ada.prepare(Way::ApiRefresh).await).await);
}

#[tokio::test]
async fn a_caller_whose_tokens_came_from_the_cookie_gets_new_ones_with_the_new_cookie() {
    let scene = scene(&[]).await;
    let mut ada = Holder::new(&scene).await;
    let own = ada.prepare(Way::CookieRefresh).await.reply().await;
    let loot = loot(&mut ada).await;
    ada.browser.send(change(&scene.idp, own.string("accessToken"))).await.expect(204);
    assert_worthless(loot).await;
    assert!(passes(ada.prepare(Way::CookieRefresh).await).await);
}
