//! The audit log: searching it and exporting it.

pub mod export;

use std::net::IpAddr;

use chrono::TimeDelta;
use keystead_core::audit::{AuditEntry, Outcome, Recorded};
use keystead_core::clock::Timestamp;
use keystead_store as store;
use keystead_store::audit::Filter;
use serde::Deserialize;
use utoipa::IntoParams;

use crate::base::Base;
use crate::base::fault::Fault;
use crate::base::paging::{InvalidCursor, Paged, Paging};
use crate::base::settings::duration;

#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Audit log")]
#[group(id = "audit")]
pub struct Settings {
    /// How long events are kept
    #[arg(long, env = "KEYSTEAD_AUDIT_RETENTION", default_value = "365d", value_parser = duration, value_name = "DURATION")]
    pub audit_retention: TimeDelta,

    /// How often expired codes, links, sessions and events are removed
    #[arg(long, env = "KEYSTEAD_SWEEP_INTERVAL", default_value = "10m", value_parser = duration, value_name = "DURATION")]
    pub sweep_interval: TimeDelta,
}

#[derive(Default, Deserialize, IntoParams)]
#[serde(rename_all = "camelCase")]
#[into_params(parameter_in = Query)]
pub struct AuditFilter {
    /// An event's name, or the words that it begins with: `user.logged_in`, `user`.
    pub name: Option<String>,
    pub actor: Option<String>,
    pub subject: Option<String>,
    /// What a user did, and what happened to them or to something of theirs.
    pub user_id: Option<String>,
    /// Ignored where the path names the workspace.
    pub workspace_id: Option<String>,
    #[param(value_type = Option<String>)]
    pub ip: Option<IpAddr>,
    pub outcome: Option<Outcome>,
    /// The earliest time.
    #[param(value_type = Option<String>, format = DateTime)]
    pub from: Option<Timestamp>,
    /// The first time that is left out.
    #[param(value_type = Option<String>, format = DateTime)]
    pub until: Option<Timestamp>,
}

impl AuditFilter {
    /// `workspace_id` is all that the caller may see, if they may not see everything.
    pub fn within(self, workspace_id: Option<&str>) -> Filter {
        // PostgreSQL's calendar begins later than chrono's.
        let storable = |time: Timestamp| time.max(Timestamp::UNIX_EPOCH);
        Filter {
            workspace_id: workspace_id.map(str::to_owned).or(self.workspace_id),
            is_since_purge: workspace_id.is_some(),
            name: self.name,
            actor: self.actor,
            subject: self.subject,
            user_id: self.user_id,
            ip: self.ip.map(|ip| ip.to_canonical().to_string()),
            outcome: self.outcome,
            from: self.from.map(storable),
            until: self.until.map(storable),
        }
    }
}

#[derive(Debug)]
pub enum SearchError {
    Cursor(InvalidCursor),
    Fault(Fault),
}

pub async fn search(base: &Base, filter: &Filter, paging: &Paging) -> Result<Paged<AuditEntry>, SearchError> {
    let before = paging.position().map_err(SearchError::Cursor)?;
    let events = read(base, filter, before, paging.fetch()).await.map_err(SearchError::Fault)?;
    let page = paging.page(events, |event| event.position.to_string());
    Ok(Paged { items: page.items.into_iter().map(AuditEntry::from).collect(), next: page.next })
}

async fn read(base: &Base, filter: &Filter, before: Option<i64>, limit: i64) -> Result<Vec<Recorded>, Fault> {
    let mut tx = match &filter.workspace_id {
        Some(id) => base.store.begin_in(id).await?,
        None => base.store.begin().await?,
    };
    let events = store::audit::search(&mut tx, filter, before, limit).await?;
    tx.commit().await?;
    Ok(events)
}
