//! When each client last got a token.

use std::sync::{Mutex, MutexGuard, PoisonError};

use keystead_core::clock::Timestamp;
use keystead_store::admin::last_use::{self, Uses};

use super::TokenService;
use crate::base::fault::Fault;

/// Uses that are not stored yet. The token endpoint only notes them here, so it needs no database.
#[derive(Default)]
pub struct ClientUses(Mutex<Uses>);

impl ClientUses {
    pub fn note(&self, client_id: &str, now: Timestamp) {
        let mut uses = self.lock();
        match uses.get_mut(client_id) {
            Some(last) => *last = now,
            None => drop(uses.insert(client_id.to_owned(), now)),
        }
    }

    fn lock(&self) -> MutexGuard<'_, Uses> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Uses are forgotten only once they are stored, so an outage of the database loses none.
pub async fn store_uses(service: &TokenService) -> Result<(), Fault> {
    let uses = service.client_uses.lock().clone();
    if !uses.is_empty() {
        last_use::record(&mut *service.store.conn().await?, &uses).await?;
        service.client_uses.lock().retain(|id, time| uses.get(id) != Some(time));
    }
    Ok(())
}
