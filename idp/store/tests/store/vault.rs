use std::sync::Arc;

use keystead_core::vault::{Sealer, VaultError};
use keystead_store::testing::TestDatabase;
use keystead_store::{Error, Store, vault};
use secrecy::ExposeSecret;

const OLD: &str = "an-old-master-key-0123456789abcdef";
const NEW: &str = "a-new-master-key-0123456789abcdefg";

async fn hash_under(store: &Store, master_key: &str) -> Result<Vec<u8>, Error> {
    let sealer = Arc::new(Sealer::new(master_key, None)?);
    Ok(vault::open(&mut *store.conn().await?, sealer).await?.hash("test", "secret"))
}

#[tokio::test]
async fn a_new_master_key_reseals_every_sealed_column_and_keeps_hashes_valid() {
    let (_database, store) = TestDatabase::migrated().await.unwrap();
    let mut conn = store.conn().await.unwrap();
    let hash = hash_under(&store, OLD).await.unwrap();
    let sealed = Sealer::new(OLD, None).unwrap().seal("seed", b"value").unwrap();
    sqlx::query("CREATE TABLE added_later AS SELECT $1 AS sealed_seed").bind(sealed).execute(&mut *conn).await.unwrap();

    assert!(matches!(hash_under(&store, NEW).await, Err(Error::Vault(VaultError::WrongMasterKey))));
    assert_eq!(vault::reseal(&store, &Sealer::new(NEW, Some(OLD)).unwrap()).await.unwrap(), 2);

    assert_eq!(hash_under(&store, NEW).await.unwrap(), hash);
    let sealed: Vec<u8> =
        sqlx::query_scalar("SELECT sealed_seed FROM added_later").fetch_one(&mut *conn).await.unwrap();
    assert_eq!(Sealer::new(NEW, None).unwrap().open("seed", &sealed).unwrap().expose_secret(), b"value");
}

#[tokio::test]
async fn processes_that_start_together_on_an_empty_database_agree() {
    let database = TestDatabase::empty().await.unwrap();
    let start = async || {
        let store = Store::connect(&database.url).await.unwrap();
        store.migrate().await.unwrap();
        hash_under(&store, OLD).await.unwrap()
    };
    let unmigrated = Store::connect(&database.url).await.unwrap();
    assert!(matches!(unmigrated.require_migrated().await, Err(Error::NotMigrated(1))));
    let (first, second) = tokio::join!(start(), start());
    assert_eq!(first, second);
    unmigrated.require_migrated().await.unwrap();
}
