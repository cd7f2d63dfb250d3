//! Asking the database about an access token. Its holder is read once, and used again only when the database has just
//! said that none of those rows has changed.

use std::sync::Arc;
use std::time::Duration;

use keystead_store::Store;
use keystead_store::token_status::{self, Holder, Question, Status, Version};
use moka::sync::Cache;
use tracing::instrument;

use super::queue::Queue;
use crate::base::fault::Fault;

const LIFETIME: Duration = Duration::from_secs(300);
/// About 10,000 holders with two memberships each.
const MOST_BYTES: u64 = 16 << 20;

pub struct TokenStatuses {
    /// By the authorization's id.
    known: Cache<String, Arc<Holder>>,
    holders: Arc<Queue<Status<Holder>>>,
    versions: Arc<Queue<Status<Version>>>,
}

impl TokenStatuses {
    pub fn new(store: &Store) -> Self {
        let weight = |_: &String, holder: &Arc<Holder>| u32::try_from(holder.bytes).unwrap_or(u32::MAX);
        Self {
            known: Cache::builder().weigher(weight).max_capacity(MOST_BYTES).time_to_live(LIFETIME).build(),
            holders: Queue::new(store.clone(), |conn, questions| Box::pin(token_status::find(conn, questions))),
            versions: Queue::new(store.clone(), |conn, questions| Box::pin(token_status::versions(conn, questions))),
        }
    }

    /// Hold no database connection while waiting for this.
    #[instrument(name = "tokens.ask", level = "trace", skip_all)]
    pub async fn ask(&self, question: Question) -> Result<Status<Arc<Holder>>, Fault> {
        let known = question.authorization_id.as_ref().and_then(|id| self.known.get(id));
        if known.is_some() || question.authorization_id.is_none() {
            match (self.versions.ask(question.clone()).await?, known) {
                (Status::Revoked, _) => return Ok(Status::Revoked),
                (Status::OfClient, _) => return Ok(Status::OfClient),
                (Status::OfUser(now), Some(known)) if now == known.version => return Ok(Status::OfUser(known)),
                (Status::OfUser(_), _) => {}
            }
        }
        let id = question.authorization_id.clone();
        Ok(match (self.holders.ask(question).await?, id) {
            (Status::OfUser(holder), Some(id)) => {
                let holder = Arc::new(holder);
                self.known.insert(id, holder.clone());
                Status::OfUser(holder)
            }
            _ => Status::Revoked,
        })
    }
}
