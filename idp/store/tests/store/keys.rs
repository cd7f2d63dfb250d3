use chrono::TimeDelta;
use keystead_core::clients::{Client, GrantType};
use keystead_core::clock::Clock;
use keystead_core::keys::Algorithm;
use keystead_store::testing::TestDatabase;
use keystead_store::{clients, declared};

#[tokio::test]
async fn a_key_must_outlast_the_id_tokens_of_clients_with_another_algorithm() {
    let (_database, store) = TestDatabase::migrated().await.unwrap();
    let mut conn = store.conn().await.unwrap();
    for (id, grant, hours) in [("web", GrantType::AuthorizationCode, 2), ("service", GrantType::ClientCredentials, 3)] {
        let mut client = Client { id: id.into(), ..Client::built_in() };
        client.settings.grant_types = vec![grant];
        client.settings.access_token.algorithm = Some(Algorithm::ES256);
        client.settings.access_token.lifetime_seconds = hours * 3600;
        clients::put(&mut conn, &client, Clock::default().now()).await.unwrap();
    }
    for (algorithm, hours) in [(Algorithm::RS256, 2), (Algorithm::ES256, 3)] {
        let lifetimes = declared::keys::token_lifetimes(&mut conn, algorithm).await.unwrap();
        assert_eq!(lifetimes.iter().map(|lifetime| lifetime.length).max(), Some(TimeDelta::hours(hours)));
    }
}
