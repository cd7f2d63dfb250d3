//! What every feature stands on: faults, the catalog, mail, languages, outbound calls, metrics and the job runner.

pub mod catalog;
pub mod fault;
pub mod i18n;
pub mod jobs;
pub mod mail;
pub mod metrics;
pub mod outbound;
pub mod paging;
pub mod policy;
pub mod remote_keys;
mod requester;
mod return_to;
pub mod settings;

use std::sync::Arc;

use ipnet::IpNet;
use keystead_core::clock::{Clock, Timestamp};
use keystead_core::issuer::Issuer;
use keystead_core::vault::Vault;
use keystead_store::Store;

use self::catalog::Catalog;
use self::jobs::Jobs;
use self::mail::Mailer;
use self::metrics::Metrics;
use self::outbound::Outbound;
use self::policy::FixedPolicy;
use self::remote_keys::RemoteKeys;
pub use self::requester::Requester;
pub use self::return_to::ReturnTo;

pub struct Base {
    pub(crate) issuer: Issuer,
    pub(crate) store: Store,
    pub(crate) clock: Clock,
    pub(crate) catalog: Catalog,
    pub(crate) fixed_policy: FixedPolicy,
    pub(crate) trusted_proxies: Vec<IpNet>,
    pub(crate) jobs: Jobs,
    pub(crate) mailer: Option<Mailer>,
    pub(crate) metrics: Metrics,
    /// For URLs from resources.
    pub(crate) outbound: Outbound,
    /// For URLs from the platform's own settings, which may well be on its own network.
    pub(crate) services: Outbound,
    pub(crate) remote_keys: RemoteKeys,
}

impl Base {
    pub(crate) fn now(&self) -> Timestamp {
        self.clock.now()
    }

    pub(crate) fn vault(&self) -> Arc<Vault> {
        self.catalog.vault()
    }

    /// `path` as a browser must ask for it: under the issuer's own path.
    pub(crate) fn path(&self, path: &str) -> String {
        format!("{}{path}", self.issuer.base_path())
    }

    /// A request's path without the issuer's own, which a proxy may or may not have stripped.
    pub(crate) fn route_of<'a>(&self, path: &'a str) -> &'a str {
        path.strip_prefix(self.issuer.base_path()).filter(|rest| rest.starts_with('/')).unwrap_or(path)
    }
}
