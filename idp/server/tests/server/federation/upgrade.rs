//! What the migration makes of an earlier release's links and removals.

use keystead_store::Store;
use keystead_store::testing::TestDatabase;
use sqlx::{Connection, PgConnection};

const EARLIER: &str = "
    INSERT INTO workspaces (id, name, status, created_at) VALUES ('w', 'w', 'active', now());
    INSERT INTO workspace_domains VALUES ('w.example', 'w');
    INSERT INTO providers (id, workspace_id, enabled, settings, created_at) VALUES ('p', 'w', true, '{}', now());
    INSERT INTO users (id, email, name, role, status, created_at, updated_at)
    SELECT id, id || '@' || domain, id, 'user', 'active', now(), now()
    FROM (VALUES ('founder', 'w.example'), ('joined', 'w.example'), ('guest', 'home.example'), ('moved', 'home.example'),
                 ('removed', 'w.example'), ('unlinked', 'w.example')) people (id, domain);
    INSERT INTO identities (provider_id, issuer, subject, user_id, workspace_id, created_at, last_login_at)
    SELECT 'p', 'issuer', id, id, 'w', CASE id WHEN 'founder' THEN now() ELSE now() + '1 hour' END, now()
    FROM unnest('{founder,joined,guest,moved,removed}'::text[]) id;
    INSERT INTO members (workspace_id, user_id, role, created_at)
    SELECT 'w', id, 'member', now() FROM unnest('{founder,joined,guest,moved}'::text[]) id;
    INSERT INTO events (id, name, subject, actor, data, occurred_at) VALUES
        ('e1', 'user.email_changed', 'moved', 'moved', '{}', now() + '2 hours'),
        ('e2', 'workspace.member_changed', 'w', 'founder', json_build_object('workspaceId', 'w', 'userId', 'unlinked'), now())";

#[tokio::test]
async fn earlier_links_get_the_origin_that_can_be_proved_and_earlier_removals_are_remembered() {
    let database = TestDatabase::empty().await.unwrap();
    let mut conn = PgConnection::connect(&database.url).await.unwrap();
    sqlx::raw_sql(include_str!("../../databases/0014.sql")).execute(&mut conn).await.unwrap();
    let store = Store::connect(&database.url).await.unwrap();
    sqlx::raw_sql(EARLIER).execute(&mut *store.conn().await.unwrap()).await.unwrap();

    store.migrate().await.unwrap();

    let texts = async |query: &'static str| -> Vec<String> {
        sqlx::query_scalar(query).fetch_all(&mut *store.conn().await.unwrap()).await.unwrap()
    };
    let origins = texts("SELECT concat_ws(' ', user_id, origin) FROM identities WHERE provider_id = 'p' ORDER BY 1");
    assert_eq!(origins.await, ["founder sign_up", "guest user", "joined", "moved", "removed"]);
    let removed = texts("SELECT DISTINCT user_id FROM removed_members WHERE workspace_id = 'w' ORDER BY 1");
    assert_eq!(removed.await, ["removed", "unlinked"]);
}
