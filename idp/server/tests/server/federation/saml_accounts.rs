//! Whose account a SAML login opens. The provider always vouches for `ada@mercy.example`.

use keystead_core::events::Cause;

use super::saml::Saml;
use super::{SIGN_IN_FIRST, assert_page, person};
use crate::harness::{Browser, Reply};

const ADA: &str = "ada@mercy.example";

async fn log_in(saml: &Saml, browser: &mut Browser<'_>, query: &str) -> Reply {
    let request = saml.depart_with(browser, query).await;
    let reply = saml.post(&request, &saml.signed(&request, &request.assertion())).await;
    browser.open(reply.location().unwrap().as_str()).await
}

#[tokio::test]
async fn an_account_that_belongs_elsewhere_confirms_its_link_and_again_after_a_reset() {
    let saml = Saml::start(|_| {}).await;
    let idp = &saml.scene.idp;
    let user_id = idp.add_user(ADA).await;
    idp.add_workspace("private", &[(&user_id, "owner")]).await;
    for _ in 0..2 {
        let mut browser = idp.browser();
        let offer = log_in(&saml, &mut browser, "").await;
        assert_page(&offer, 200, SIGN_IN_FIRST);
        browser.sign_in_at("/login", ADA).await;
        let question = browser.open(offer.url.as_str()).await;
        browser.submit(&question, &[]).await.expect(200);
        assert_page(&log_in(&saml, &mut idp.browser(), "").await, 200, "Signed in as ada@mercy.example");

        let cause = Cause::new("test", idp.clock.now());
        keystead_store::mfa::reset(&mut idp.store.conn().await.unwrap(), &cause, &user_id).await.unwrap();
    }
}

#[tokio::test]
async fn a_member_who_came_by_openid_connect_and_was_removed_stays_out() {
    let saml = Saml::start(|_| {}).await;
    saml.scene.declare("staff", |_| {}).await;
    saml.scene.sign_in("staff", person("other", ADA)).await;
    saml.scene.idp.sql("DELETE FROM members").await;
    assert_page(&log_in(&saml, &mut saml.scene.idp.browser(), "").await, 403, "no member");
}

#[tokio::test]
async fn another_users_session_and_another_typed_address_bring_the_question() {
    let saml = Saml::start(|_| {}).await;
    let idp = &saml.scene.idp;
    idp.add_user("own@home.example").await;
    let mut browser = idp.browser();

    let question = log_in(&saml, &mut browser, "login_hint=bo@mercy.example").await;
    assert_page(&question, 200, "You entered bo@mercy.example");
    assert!(!browser.cookies.contains_key("id-session"));

    browser.sign_in_at("/login", "own@home.example").await;
    let question = log_in(&saml, &mut browser, "").await;
    assert_page(&browser.open("/").await, 200, "Signed in as own@home.example");
    assert_page(&browser.submit(&question, &[("decision", "continue")]).await, 200, "Signed in as ada@mercy.example");
}
