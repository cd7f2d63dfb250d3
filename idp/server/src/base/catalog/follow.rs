//! Keeping the catalogue current: by notification, and whole after a lost connection and on a timer.

use std::sync::Arc;
use std::time::Duration;

use keystead_store as store;
use keystead_store::changes::{Change, Changes};
use tokio::time::{Instant, sleep, timeout_at};

use crate::base::Base;

/// Bounds the harm of a notification that was lost without a trace.
const FULL_RELOAD_EVERY: Duration = Duration::from_secs(60);
const LONGEST_STEP: Duration = Duration::from_secs(30);
const RETRY_AFTER: Duration = Duration::from_millis(500);

#[derive(Clone)]
pub struct Follower {
    base: Arc<Base>,
    /// For the caches of features.
    on_change: Arc<dyn Fn(&Change) + Send + Sync>,
}

impl Follower {
    pub fn new(base: Arc<Base>, on_change: impl Fn(&Change) + Send + Sync + 'static) -> Self {
        Self { base, on_change: Arc::new(on_change) }
    }

    /// Without a `subscription` from before the catalog was loaded, it subscribes and loads all of it anew.
    pub async fn follow(self, mut subscription: Option<Changes>) {
        let base = &self.base;
        loop {
            let outcome = async {
                let changes = match subscription.take() {
                    Some(changes) => changes,
                    // A connection that died in silence would never say so: each round starts on a new one.
                    None => {
                        let changes = base.store.within(LONGEST_STEP, Changes::subscribe(&base.store)).await?;
                        base.store.within(LONGEST_STEP, self.apply(vec![Change::Anything])).await?;
                        changes
                    }
                };
                self.listen(changes).await
            };
            if let Err(error) = base.store.unless_lost(outcome).await.flatten() {
                if base.catalog.isolated_since.load().is_none() {
                    base.catalog.isolated_since.store(Some(base.now().into()));
                    tracing::warn!(%error, "changes cannot be followed; serving what is known until they can");
                }
                sleep(RETRY_AFTER).await;
            }
        }
    }

    async fn listen(&self, mut changes: Changes) -> store::Result<()> {
        let base = &self.base;
        let deadline = Instant::now() + FULL_RELOAD_EVERY;
        while let Ok(arrived) = timeout_at(deadline, changes.next()).await {
            base.store.within(LONGEST_STEP, self.apply(arrived?)).await?;
        }
        Ok(())
    }

    async fn apply(&self, changes: Vec<Change>) -> store::Result<()> {
        let base = &self.base;
        changes.iter().for_each(|change| (self.on_change)(change));
        let catalog = &base.catalog;
        let mut conn = base.store.conn().await?;
        let mut client_ids = Vec::new();
        for change in changes {
            match change {
                Change::Anything => {
                    catalog.reload_vault(&mut conn).await?;
                    catalog.reload(&mut conn).await?;
                }
                Change::Client(id) => client_ids.push(id),
                Change::ClusterIssuers => catalog.reload_cluster_issuers(&mut conn).await?,
                Change::Keys => catalog.reload_keys(&mut conn).await?,
                Change::Providers => catalog.reload_providers(&mut conn).await?,
                Change::Modules | Change::Seats(_) => {}
                Change::Settings => catalog.reload_settings(&mut conn).await?,
                Change::Vault => catalog.reload_vault(&mut conn).await?,
                Change::Workspace(_) => catalog.reload_workspaces(&mut conn).await?,
            }
        }
        if !client_ids.is_empty() {
            catalog.reload_clients(&mut conn, Some(&client_ids)).await?;
        }
        Ok(())
    }
}
