//! The operator's database role, as it was set up for the last release.

use keystead_core::clock::Clock;
use keystead_core::events::Cause;
use keystead_core::providers::RevocationReason;
use keystead_core::random;
use keystead_store::testing::TestDatabase;
use keystead_store::{Store, sources};
use sqlx::{AssertSqlSafe, Connection, PgConnection};

const ROLE_SCRIPT: &str = include_str!("../../../../../manifests/database/operator-role.sql");
const FIRST_NEW_LINE: &str = "-- To revoke a client's tokens.";

#[tokio::test]
async fn it_revokes_clients_and_providers_before_its_script_is_run_again() {
    let database = TestDatabase::empty().await.unwrap();
    let mut owner = PgConnection::connect(&database.url).await.unwrap();
    sqlx::raw_sql(include_str!("../../databases/0015.sql")).execute(&mut owner).await.unwrap();
    let role = format!("operator_{}", random::legible::<16>().to_lowercase());
    let grants = ROLE_SCRIPT.split_once(FIRST_NEW_LINE).unwrap().0.replace(r#":"role""#, &role);
    let setup = format!("SET search_path = public; CREATE ROLE {role}; GRANT {role} TO current_user; {grants} COMMIT");
    sqlx::raw_sql(AssertSqlSafe(setup)).execute(&mut owner).await.unwrap();
    let store = Store::connect(&database.url).await.unwrap();
    store.migrate().await.unwrap();

    let mut tx = store.begin().await.unwrap();
    let prepare = format!(
        "UPDATE api_keys SET client_ids = ARRAY(SELECT id FROM clients);
         UPDATE devices SET client_ids = ARRAY(SELECT id FROM clients); SET LOCAL ROLE {role}"
    );
    sqlx::raw_sql(AssertSqlSafe(prepare)).execute(&mut *tx).await.unwrap();
    let cause = Cause::new("operator", Clock::default().now());
    let client: String = sqlx::query_scalar("SELECT min(id) FROM clients").fetch_one(&mut *tx).await.unwrap();
    sources::revoke_client(&mut tx, &cause, &client).await.unwrap();
    let provider: String = sqlx::query_scalar("SELECT min(id) FROM providers").fetch_one(&mut *tx).await.unwrap();
    assert!(sources::revoke(&mut tx, &cause, &provider, RevocationReason::Requested).await.unwrap());
    tx.commit().await.unwrap();

    let keys = sqlx::query_as("SELECT count(*) > 0, bool_and(revoked_at IS NOT NULL) FROM api_keys");
    let (has_keys, all_ended): (bool, bool) = keys.fetch_one(&mut *store.conn().await.unwrap()).await.unwrap();
    assert!(has_keys && all_ended);
    sqlx::raw_sql(AssertSqlSafe(format!("DROP OWNED BY {role}; DROP ROLE {role}"))).execute(&mut owner).await.unwrap();
}
