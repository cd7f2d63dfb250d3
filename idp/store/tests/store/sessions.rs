use chrono::TimeDelta;
use keystead_core::clock::Clock;
use keystead_core::events::Cause;
use keystead_core::sessions::{EndReason, Session};
use keystead_core::users::User;
use keystead_store::testing::TestDatabase;
use keystead_store::{sessions, users};

#[tokio::test]
async fn ending_all_sessions_includes_one_that_a_slower_clock_could_still_extend() {
    let (_database, store) = TestDatabase::migrated().await.unwrap();
    let mut conn = store.conn().await.unwrap();
    let cause = Cause::new("cli", Clock::default().now());
    let user = User::verified(&"ada@example.com".parse().unwrap(), "Ada", cause.at);
    assert!(users::create(&mut conn, &cause, &user, "cli").await.unwrap());
    let began = cause.at - TimeDelta::days(1);
    let session = Session {
        id: "ses_1".into(),
        user_id: user.id.clone(),
        amr: Vec::new(),
        authenticated_at: began,
        confined_to: None,
        provider_ids: Vec::new(),
        ip: None,
        user_agent: None,
        created_at: began,
        last_seen_at: began,
        expires_at: cause.at - TimeDelta::seconds(30),
        ended_at: None,
        frozen_at: None,
    };
    sessions::create(&mut conn, &cause, &session, b"cookie").await.unwrap();

    sessions::end_all(&mut conn, &cause, &user.id, None, EndReason::Logout).await.unwrap();
    assert!(sessions::find(&mut conn, &session.id).await.unwrap().unwrap().session.ended_at.is_some());
}
