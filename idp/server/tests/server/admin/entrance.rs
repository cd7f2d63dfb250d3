use chrono::TimeDelta;
use keystead_core::events::Cause;
use keystead_store::admin::break_glass::{self, Pass};
use serde_json::json;

use super::{says, with_mail};
use crate::harness::{Idp, Party};

const FIRST_ADMIN: &str = "--first-admin-email=first@example.com";

async fn link(idp: &Idp, user_id: &str) -> String {
    let (cause, pass) = (Cause::new("cli", idp.clock.now()), Pass { user_id: user_id.into(), reason: "<lost>".into() });
    let conn = &mut *idp.store.conn().await.unwrap();
    let token = break_glass::issue(conn, &cause, pass, cause.at + TimeDelta::minutes(10)).await.unwrap();
    format!("/admin/break-glass?token={token}")
}

#[tokio::test]
async fn the_first_admin_is_invited_without_a_password_and_only_where_mail_can_reach_them() {
    let (idp, _smtp) = with_mail(&[FIRST_ADMIN]).await;
    let users = sqlx::query_as::<_, (String, String, String)>("SELECT email, role, status FROM users");
    let users = users.fetch_all(&mut *idp.store.conn().await.unwrap()).await.unwrap();
    assert_eq!(users, [("first@example.com".into(), "admin".into(), "awaiting_password".into())]);
    idp.login("first@example.com").await.expect(401);
    assert!(Idp::with_flags(&[FIRST_ADMIN]).await.events("user.registered").await.is_empty());
}

#[tokio::test]
async fn a_break_glass_link_works_once_and_opens_the_console_for_an_hour() {
    let idp = Idp::start().await;
    let admin = Party::admin(&idp).await;
    admin.put("/admin/settings/mfa_policy", json!({"value": "required"})).await.expect(200);
    let (link, mut browser) = (link(&idp, &admin.id).await, idp.browser());
    idp.browser().open(&link).await.expect(200);
    let page = browser.open(&link).await.expect(200);
    says(&page, "&#60;lost&#62;");
    says(&browser.submit(&page, &[]).await.expect(200), "This is an emergency session");
    browser.submit(&page, &[]).await.expect(400);
    assert_eq!(idp.events("break_glass.used").await, [json!({"userId": admin.id, "reason": "<lost>"})]);
    assert_eq!(idp.events("user.logged_in").await.pop().unwrap()["amr"], json!(["break_glass"]));

    idp.clock.advance(TimeDelta::minutes(59));
    assert_eq!(browser.open("/admin").await.url.path(), "/admin");
    idp.clock.advance(TimeDelta::minutes(1));
    assert_eq!(browser.open("/admin").await.url.path(), "/login");
}

#[tokio::test]
async fn a_break_glass_link_dies_with_time_and_with_the_role() {
    let idp = Idp::start().await;
    let admin = Party::admin(&idp).await;
    let late = link(&idp, &admin.id).await;
    idp.clock.advance(TimeDelta::minutes(10));
    idp.browser().open(&late).await.expect(400);
    let fresh = link(&idp, &admin.id).await;
    idp.sql("UPDATE users SET role = 'user'").await;
    idp.browser().open(&fresh).await.expect(400);
}
