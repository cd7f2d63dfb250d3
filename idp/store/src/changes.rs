//! Hearing about changes, whoever made them: triggers announce each one by `NOTIFY`.

use sqlx::postgres::PgListener;

use crate::{Result, Store};

const CHANNEL: &str = "keystead_changes";

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Change {
    /// The connection was lost, and notifications with it.
    Anything,
    Client(String),
    ClusterIssuers,
    Keys,
    Modules,
    Providers,
    /// The seats that this user holds.
    Seats(String),
    Settings,
    Vault,
    /// The workspace, its domains, its nodes or its assignments.
    Workspace(String),
}

impl Change {
    fn parse(payload: &str) -> Option<Self> {
        Some(match payload.split_once(':')? {
            ("clients", id) => Self::Client(id.into()),
            ("cluster_issuers", _) => Self::ClusterIssuers,
            ("keys", _) => Self::Keys,
            ("modules", _) => Self::Modules,
            ("providers", _) => Self::Providers,
            ("seats", user_id) => Self::Seats(user_id.into()),
            ("settings", _) => Self::Settings,
            ("vault", _) => Self::Vault,
            ("workspaces", id) => Self::Workspace(id.into()),
            // A newer release's topic.
            _ => return None,
        })
    }
}

pub struct Changes(PgListener);

impl Changes {
    /// Subscribe first and load afterwards, or a change in between is missed.
    pub async fn subscribe(store: &Store) -> Result<Self> {
        let mut listener = PgListener::connect_with(&store.pool).await?;
        listener.listen(CHANNEL).await?;
        Ok(Self(listener))
    }

    /// Waits for a change, and returns it with all that arrived along with it. After an error, subscribe anew.
    pub async fn next(&mut self) -> Result<Vec<Change>> {
        let Some(first) = self.0.try_recv().await? else { return Ok(vec![Change::Anything]) };
        let arrived = std::iter::once(first).chain(std::iter::from_fn(|| self.0.next_buffered()));
        Ok(arrived.filter_map(|notification| Change::parse(notification.payload())).collect())
    }
}
