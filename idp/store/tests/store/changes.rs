use keystead_core::clients::Client;
use keystead_core::clock::Clock;
use keystead_store::changes::{Change, Changes};
use keystead_store::clients;
use keystead_store::testing::TestDatabase;

#[tokio::test]
async fn a_write_is_announced() {
    let (_database, store) = TestDatabase::migrated().await.unwrap();
    let mut changes = Changes::subscribe(&store).await.unwrap();
    let mut conn = store.conn().await.unwrap();

    let client = Client { id: "shop.web".into(), ..Client::built_in() };
    clients::put(&mut conn, &client, Clock::default().now()).await.unwrap();
    assert_eq!(changes.next().await.unwrap(), [Change::Client("shop.web".into())]);
    assert_eq!(clients::load(&mut conn, Some(&["shop.web".into()])).await.unwrap(), [client]);
}
