use keystead_store::testing::TestDatabase;
use keystead_store::{Error, Store};

async fn timeouts(store: &Store) -> (String, String) {
    let query = "SELECT current_setting('lock_timeout'), current_setting('idle_in_transaction_session_timeout')";
    sqlx::query_as(query).fetch_one(&mut *store.conn().await.unwrap()).await.unwrap()
}

#[tokio::test]
async fn a_rehearsed_migration_leaves_nothing_behind_and_keeps_the_timeouts() {
    let database = TestDatabase::empty().await.unwrap();
    let store = Store::connect(&database.url).await.unwrap();
    let (usual, rehearsal) = (timeouts(&store).await, store.rehearsal());
    assert_eq!(timeouts(&rehearsal).await, usual);

    rehearsal.migrate().await.unwrap();
    rehearsal.require_migrated().await.unwrap();
    assert_eq!(timeouts(&rehearsal).await, usual);

    rehearsal.close().await;
    assert!(matches!(store.require_migrated().await, Err(Error::NotMigrated(1))));
}

#[tokio::test]
async fn copies_of_the_template_have_every_migration_and_share_no_table() {
    let (first, second) = tokio::join!(TestDatabase::migrated(), TestDatabase::migrated());
    let (_first, first) = first.unwrap();
    sqlx::raw_sql("DROP TABLE _sqlx_migrations").execute(&mut *first.conn().await.unwrap()).await.unwrap();
    let later = TestDatabase::migrated().await;

    assert!(first.require_migrated().await.is_err());
    for (_database, store) in [second.unwrap(), later.unwrap()] {
        store.require_migrated().await.unwrap();
    }
}
