use serde_json::Value;

use crate::harness::{Idp, Party, claims, column};

#[tokio::test]
async fn a_frozen_session_is_refused_everywhere_and_goes_on_once_it_is_unfrozen() {
    let idp = Idp::start().await;
    let (admin, mut ada) = (Party::admin(&idp).await, Party::user(&idp, "ada").await);
    let mut browser = idp.browser();
    browser.sign_in_at("/login", &ada.email).await.expect(200);
    let listed = async || admin.get(&format!("/admin/sessions?userId={}", ada.id)).await.expect(200)["items"].clone();
    let ids = column(&listed().await, "id");
    assert_eq!((ids.len(), &claims(&ada.token)["sid"]), (2, &Value::from(ids[1].as_str())));
    let all = async |action| {
        for id in &ids {
            admin.post(&format!("/admin/sessions/{id}/{action}"), Value::Null).await.expect(204);
        }
    };

    all("freeze").await;
    all("freeze").await;
    assert!(listed().await[0]["frozenAt"].is_string());
    assert_eq!(idp.events("session.frozen").await.len(), 2);
    ada.get("/users/me").await.expect(401);
    ada.switch("").await.expect(401);
    assert_eq!(browser.open("/me").await.url.path(), "/login");

    all("unfreeze").await;
    ada.get("/users/me").await.expect(200);
    ada.switch("").await.expect(200);
    assert_eq!(browser.open("/me").await.url.path(), "/me");

    all("freeze").await;
    admin.delete(&format!("/admin/users/{}/sessions", ada.id)).await.expect(204);
    admin.post(&format!("/admin/sessions/{}/unfreeze", ids[1]), Value::Null).await.expect(404);
    ada.get("/users/me").await.expect(401);
}

#[tokio::test]
async fn sessions_come_newest_first_in_pages() {
    let idp = Idp::start().await;
    let admin = Party::admin(&idp).await;
    Party::user(&idp, "ada").await;
    let first = admin.get("/admin/sessions?limit=1").await;
    assert_eq!(column(&first["items"], "email"), ["ada@example.com"]);
    let rest = admin.get(&format!("/admin/sessions?after={}", first.string("next"))).await;
    assert_eq!((column(&rest["items"], "email"), &rest["next"]), (vec![admin.email.clone(); 2], &Value::Null));
    admin.get("/admin/sessions?after=-9000000000000000000.a").await.expect_error(400, "VALIDATION_FAILED");
}
