use std::sync::LazyLock;

use chrono::TimeDelta;
use keystead_core::clients::{Client, ClientSecret, ClientSettings, GrantType, hash_secret};
use keystead_core::clock::Timestamp;
use keystead_core::events::Cause;
use keystead_core::keys::{Algorithm, KeyTimes, PrivateKey, StoredKey};
use keystead_core::passwords::Hasher;
use keystead_core::users::User;
use keystead_core::vault::Sealer;
use keystead_store::{self as store, Store};

use super::{Call, Idp, eventually};

pub const PASSWORD: &str = "plum-tree-harbour-47";

static PASSWORD_HASH: LazyLock<String> = LazyLock::new(|| Hasher::default().hash(PASSWORD).unwrap());

pub(super) async fn put_key(store: &Store, sealer: &Sealer, algorithm: Algorithm, now: Timestamp) -> String {
    let key = PrivateKey::generate(algorithm).unwrap();
    let kid = key.public_key().thumbprint();
    let stored = StoredKey {
        kid: kid.clone(),
        algorithm,
        public_key: key.public_key(),
        sealed_private_key: key.seal(sealer, &kid).unwrap(),
        times: KeyTimes { published_at: now, signs_from: Some(now), signs_until: None, expires_at: None },
        publish_ahead: TimeDelta::hours(1),
        lineage_started_at: now,
        owner: None,
    };
    store::keys::put(&mut store.conn().await.unwrap(), &stored).await.unwrap();
    kid
}

impl Idp {
    /// An active user with [`PASSWORD`]. Returns the id.
    pub async fn add_user(&self, email: &str) -> String {
        let cause = Cause::new("test", self.clock.now());
        let user = User::verified(&email.parse().unwrap(), "Ada", cause.at);
        let mut conn = self.store.conn().await.unwrap();
        assert!(store::users::create(&mut conn, &cause, &user, "test").await.unwrap());
        store::users::set_password(&mut conn, &user.id, &PASSWORD_HASH, cause.at).await.unwrap();
        user.id
    }

    /// A second factor that the user has, and that no test can answer.
    pub async fn add_factor(&self, user_id: &str) {
        self.sql(&format!(
            "INSERT INTO factors (id, user_id, kind, label, sealed_secret, counter, created_at)
             VALUES ('factor-{user_id}', '{user_id}', 'totp', '', '', 0, now())"
        ))
        .await;
    }

    /// A workspace with its root node, and these (user id, role) as members.
    pub async fn add_workspace(&self, id: &str, members: &[(&str, &str)]) {
        self.sql(&format!(
            "INSERT INTO workspaces (id, name, status, created_at) VALUES ('{id}', '{id}', 'active', now());
             INSERT INTO nodes (workspace_id, id, node_type) VALUES ('{id}', '{id}', 'root')"
        ))
        .await;
        for (user_id, role) in members {
            let values = format!("'{id}', '{user_id}', '{role}', now()");
            self.sql(&format!("INSERT INTO members (workspace_id, user_id, role, created_at) VALUES ({values})")).await;
        }
    }

    /// A first-party web client, whose secret is `<id>-secret` and whose redirect URI is `https://<id>.example/cb`.
    pub async fn add_client(&self, id: &str, customise: impl FnOnce(&mut Client)) {
        let hash = hash_secret(&self.vault, id, &format!("{id}-secret"));
        let mut client = Client {
            id: id.to_owned(),
            workspace_id: None,
            settings: ClientSettings {
                grant_types: vec![GrantType::AuthorizationCode, GrantType::RefreshToken],
                scopes: "openid profile email offline_access".into(),
                redirect_uris: vec![format!("https://{id}.example/cb")],
                skip_consent: true,
                ..ClientSettings::default()
            },
            secrets: vec![ClientSecret { hash, created_at: self.clock.now(), expires_at: None }],
            owner: None,
        };
        customise(&mut client);
        self.put_client(&client).await;
        self.caught_up().await;
    }

    /// Waits until the provider has heard of every change so far: it hears of them in order.
    pub async fn caught_up(&self) {
        let marker = Client { id: keystead_core::random::token(), ..Client::built_in() };
        self.put_client(&marker).await;
        let probe = [("client_id", marker.id.as_str())];
        eventually("the provider has caught up", async || {
            self.post("/oidc/revoke").form(&probe).reply().await.status == 400
        })
        .await;
        store::clients::delete(&mut self.store.conn().await.unwrap(), &marker.id).await.unwrap();
    }

    async fn put_client(&self, client: &Client) {
        let mut tx = self.store.begin().await.unwrap();
        store::clients::put(&mut tx, client, self.clock.now()).await.unwrap();
        tx.commit().await.unwrap();
    }
}
