//! What resources declare, held in memory so that hot paths need no database.

mod follow;

use std::collections::{HashMap, HashSet};
use std::sync::{Arc, OnceLock, PoisonError, RwLock, RwLockReadGuard};

use arc_swap::{ArcSwap, ArcSwapOption};
use chrono::TimeDelta;
use keystead_core::clients::{BUILT_IN_ID, Client, ServedClient, comparable_origin};
use keystead_core::clock::Timestamp;
use keystead_core::keys::KeyRing;
use keystead_core::proofs::KeySet;
use keystead_core::providers::Provider;
use keystead_core::vault::{Sealer, Vault};
use keystead_store::{self as store, Conn, Store};

pub use self::follow::Follower;

/// How long clients keep getting tokens without the database. A revocation cannot be heard of meanwhile.
const LONGEST_ISOLATION: TimeDelta = TimeDelta::hours(1);

pub struct Catalog {
    vault: ArcSwap<Vault>,
    keys: ArcSwap<KeyRing>,
    built_in_client: Arc<Client>,
    clients: RwLock<Clients>,
    cluster_issuers: ArcSwap<HashMap<String, Arc<KeySet>>>,
    closed_workspaces: ArcSwap<HashSet<String>>,
    /// Set while changes cannot be followed.
    isolated_since: ArcSwapOption<Timestamp>,
    providers: ArcSwap<Vec<Arc<Provider>>>,
    settings: ArcSwap<HashMap<String, String>>,
}

#[derive(Default)]
struct Clients {
    by_id: HashMap<String, ServedClient>,
    /// Worked out when first needed after a change.
    browser_origins: OnceLock<HashSet<String>>,
}

impl Catalog {
    pub async fn load(store: &Store, sealer: Arc<Sealer>) -> store::Result<Self> {
        let mut conn = store.conn().await?;
        let catalog = Self {
            vault: ArcSwap::from_pointee(store::vault::open(&mut conn, sealer).await?),
            keys: ArcSwap::default(),
            built_in_client: Arc::new(Client::built_in()),
            clients: RwLock::default(),
            cluster_issuers: ArcSwap::default(),
            closed_workspaces: ArcSwap::default(),
            isolated_since: ArcSwapOption::empty(),
            providers: ArcSwap::default(),
            settings: ArcSwap::default(),
        };
        catalog.reload(&mut conn).await?;
        Ok(catalog)
    }

    pub fn vault(&self) -> Arc<Vault> {
        self.vault.load_full()
    }

    pub fn keys(&self) -> Arc<KeyRing> {
        self.keys.load_full()
    }

    /// A declared client; none while its workspace is suspended.
    pub fn client(&self, id: &str) -> Option<Arc<Client>> {
        self.served(id).map(|served| served.client)
    }

    /// [`Self::client`] with its generation. A token takes both from one look, or a revoked secret could get a live one.
    pub fn served(&self, id: &str) -> Option<ServedClient> {
        self.clients().by_id.get(id).filter(|served| self.is_served(&served.client)).cloned()
    }

    pub fn built_in(&self) -> ServedClient {
        ServedClient { client: self.built_in_client.clone(), generation: 0 }
    }

    /// The client that a token of ours names, which may be the built-in one.
    pub fn token_holder(&self, id: &str) -> Option<ServedClient> {
        if id == BUILT_IN_ID { Some(self.built_in()) } else { self.served(id) }
    }

    pub fn clients_where(&self, wanted: impl Fn(&Client) -> bool) -> Vec<Arc<Client>> {
        let clients = self.clients();
        let all = clients.by_id.values().map(|served| &served.client);
        all.filter(|client| wanted(client) && self.is_served(client)).cloned().collect()
    }

    pub fn is_public_client_origin(&self, origin: &str) -> bool {
        let clients = self.clients();
        let origins = clients
            .browser_origins
            .get_or_init(|| clients.by_id.values().flat_map(|served| served.client.browser_origins()).collect());
        comparable_origin(origin).is_some_and(|origin| origins.contains(&origin))
    }

    pub fn cluster_keys(&self, issuer: &str) -> Option<Arc<KeySet>> {
        self.cluster_issuers.load().get(issuer).cloned()
    }

    /// The enabled providers, those of suspended workspaces too: what they enforce still holds.
    pub fn providers(&self) -> Arc<Vec<Arc<Provider>>> {
        self.providers.load_full()
    }

    /// The providers that take logins and are `wanted`.
    pub fn providers_where(&self, wanted: impl Fn(&Provider) -> bool) -> Vec<Arc<Provider>> {
        let closed = self.closed_workspaces.load();
        let is_open = |provider: &Provider| provider.workspace_id.as_ref().is_none_or(|id| !closed.contains(id));
        self.providers.load().iter().filter(|provider| wanted(provider) && is_open(provider)).cloned().collect()
    }

    pub fn provider(&self, id: &str) -> Option<Arc<Provider>> {
        self.providers_where(|provider| provider.id == id).pop()
    }

    /// What admins chose at run time, by name.
    pub fn settings(&self) -> Arc<HashMap<String, String>> {
        self.settings.load_full()
    }

    pub async fn reload_settings(&self, conn: &mut Conn) -> store::Result<()> {
        self.settings.store(Arc::new(store::admin::settings::all(conn).await?));
        Ok(())
    }

    pub fn is_stale(&self, now: Timestamp) -> bool {
        self.isolated_since.load().as_ref().is_some_and(|since| now > **since + LONGEST_ISOLATION)
    }

    fn is_served(&self, client: &Client) -> bool {
        client.workspace_id.as_ref().is_none_or(|id| !self.closed_workspaces.load().contains(id))
    }

    fn clients(&self) -> RwLockReadGuard<'_, Clients> {
        self.clients.read().unwrap_or_else(PoisonError::into_inner)
    }

    async fn reload(&self, conn: &mut Conn) -> store::Result<()> {
        self.reload_clients(conn, None).await?;
        self.reload_cluster_issuers(conn).await?;
        self.reload_workspaces(conn).await?;
        self.reload_providers(conn).await?;
        self.reload_settings(conn).await?;
        self.reload_keys(conn).await?;
        self.isolated_since.store(None);
        Ok(())
    }

    /// A database that was emptied and refilled from the Secrets has a new hash key.
    async fn reload_vault(&self, conn: &mut Conn) -> store::Result<()> {
        self.vault.store(Arc::new(store::vault::open(conn, self.vault().sealer().clone()).await?));
        Ok(())
    }

    async fn reload_keys(&self, conn: &mut Conn) -> store::Result<()> {
        let ring = KeyRing::open(store::keys::all(conn).await?, self.vault().sealer(), &self.keys())?;
        self.keys.store(Arc::new(ring));
        Ok(())
    }

    /// The clients with these ids, or all.
    async fn reload_clients(&self, conn: &mut Conn, ids: Option<&[String]>) -> store::Result<()> {
        // The generations are read first, so that a new one never stands beside the secret that it revoked.
        let generations = store::clients::generations(conn, ids).await?;
        let loaded = store::clients::load(conn, ids).await?;
        let mut clients = self.clients.write().unwrap_or_else(PoisonError::into_inner);
        match ids {
            Some(ids) => ids.iter().for_each(|id| drop(clients.by_id.remove(id))),
            None => clients.by_id.clear(),
        }
        for client in loaded {
            let generation = generations.get(&client.id).copied().unwrap_or_default();
            clients.by_id.insert(client.id.clone(), ServedClient { client: Arc::new(client), generation });
        }
        clients.browser_origins = OnceLock::new();
        Ok(())
    }

    async fn reload_cluster_issuers(&self, conn: &mut Conn) -> store::Result<()> {
        let issuers = store::clients::cluster_issuers(conn).await?.into_iter();
        let issuers = issuers.map(|(issuer, jwks)| (issuer, Arc::new(KeySet::from_jwks(&jwks))));
        self.cluster_issuers.store(Arc::new(issuers.collect()));
        Ok(())
    }

    async fn reload_providers(&self, conn: &mut Conn) -> store::Result<()> {
        let enabled = store::providers::all(conn).await?.into_iter().filter(|provider| provider.enabled);
        self.providers.store(Arc::new(enabled.map(Arc::new).collect()));
        Ok(())
    }

    async fn reload_workspaces(&self, conn: &mut Conn) -> store::Result<()> {
        self.closed_workspaces.store(Arc::new(store::workspaces::closed_ids(conn).await?.into_iter().collect()));
        Ok(())
    }
}
