//! What resolution reads, kept between requests. Nothing in it depends on the time, so expiry needs no invalidation.

use std::borrow::Borrow;
use std::hash::Hash;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use keystead_core::licensing::{Lineage, Module};
use keystead_store::changes::Change;
use keystead_store::{self as store, Store};
use moka::sync::Cache;
use tokio::sync::OnceCell;

const LIFETIME: Duration = Duration::from_secs(300);
const MOST_ENTRIES: u64 = 20_000;

#[derive(Default)]
pub struct LicenseCache {
    catalogue: Memo<(), Arc<Vec<Module>>>,
    /// Forgetting a workspace's edition strands all its lineages at once.
    editions: Memo<String, u64>,
    last_edition: AtomicU64,
    lineages: Memo<(u64, String), Option<Arc<Lineage>>>,
    seats: Memo<String, Arc<Vec<String>>>,
}

impl LicenseCache {
    pub fn forget(&self, change: &Change) {
        match change {
            Change::Anything => {
                self.catalogue.0.invalidate_all();
                self.editions.0.invalidate_all();
                self.seats.0.invalidate_all();
            }
            Change::Modules => self.catalogue.0.invalidate(&()),
            Change::Seats(user_id) => self.seats.0.invalidate(user_id),
            Change::Workspace(id) => self.editions.0.invalidate(id),
            _ => {}
        }
    }

    pub async fn catalogue(&self, store: &Store) -> store::Result<Arc<Vec<Module>>> {
        let load = async { store::licensing::catalogue(&mut *store.conn().await?).await.map(Arc::new) };
        self.catalogue.get(&(), load).await
    }

    /// None if the workspace has no such node.
    pub async fn lineage(
        &self,
        store: &Store,
        workspace_id: &str,
        node_id: &str,
    ) -> store::Result<Option<Arc<Lineage>>> {
        let next = async { Ok(self.last_edition.fetch_add(1, Ordering::Relaxed)) };
        let edition = self.editions.get(workspace_id, next).await?;
        let load = async {
            let mut tx = store.begin_in(workspace_id).await?;
            let path = store::workspaces::path(&mut tx, workspace_id, node_id).await?;
            let lineage = store::licensing::lineage(&mut tx, workspace_id, &path).await?;
            Ok((!path.is_empty()).then(|| lineage.into()))
        };
        self.lineages.get(&(edition, node_id.into()), load).await
    }

    /// The ids of the assignments in which the user holds a seat.
    pub async fn seats(&self, store: &Store, user_id: &str) -> store::Result<Arc<Vec<String>>> {
        let load = async { store::licensing::limits::seats_of(&mut *store.conn().await?, user_id).await.map(Arc::new) };
        self.seats.get(user_id, load).await
    }
}

/// The cell is cached before its value is read, so a read that a change overtakes fills a cell that nobody finds again.
struct Memo<K, V>(Cache<K, Arc<OnceCell<V>>>);

impl<K: Hash + Eq + Send + Sync + 'static, V: Send + Sync + 'static> Default for Memo<K, V> {
    fn default() -> Self {
        Self(Cache::builder().max_capacity(MOST_ENTRIES).time_to_live(LIFETIME).build())
    }
}

impl<K: Hash + Eq + Send + Sync + 'static, V: Clone + Send + Sync + 'static> Memo<K, V> {
    async fn get<Q>(&self, key: &Q, load: impl Future<Output = store::Result<V>>) -> store::Result<V>
    where
        Q: ToOwned<Owned = K> + Hash + Eq + ?Sized,
        K: Borrow<Q>,
    {
        let cell = self.0.get_with_by_ref(key, Arc::default);
        cell.get_or_try_init(|| load).await.cloned()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lifetime<K, V>(memo: &Memo<K, V>) -> Option<Duration> {
        memo.0.policy().time_to_live()
    }

    /// The last resort, for when no change is announced and the periodic reload fails.
    #[test]
    fn nothing_is_kept_for_more_than_five_minutes_however_often_it_is_read() {
        let LicenseCache { catalogue, editions, last_edition: _, lineages, seats } = &LicenseCache::default();
        for kept in [lifetime(catalogue), lifetime(editions), lifetime(lineages), lifetime(seats)] {
            assert!(kept.is_some_and(|kept| kept <= Duration::from_secs(5 * 60)), "{kept:?}");
        }
    }
}
