//! The audit log, webhooks, retention, and the events' schemas. What needs NATS is in the end-to-end tests.

mod audit;
mod schemas;
mod webhooks;

use sqlx::AssertSqlSafe;

use crate::harness::Idp;

async fn count(idp: &Idp, rows: &str) -> i64 {
    let query = sqlx::query_scalar(AssertSqlSafe(format!("SELECT count(*) FROM {rows}")));
    query.fetch_one(&mut *idp.store.conn().await.unwrap()).await.unwrap()
}

/// A statement that records an event with this id, about `subject`.
fn record(id: &str, subject: &str) -> String {
    format!(
        "INSERT INTO events (id, name, subject, actor, data, occurred_at)
         VALUES ('{id}', 'test.happened', '{subject}', 'test', '{{}}', now());"
    )
}
