//! What a kind adds to the driver.

use std::collections::BTreeMap;

use keystead_core::clock::Timestamp;
use keystead_core::ownership::Owner;
use keystead_core::vault::Vault;
use keystead_crds::Declared;
use serde::Serialize;

use super::{Plan, Problem, Reconciler, Settings, Step};

pub const KINDS: [&str; 6] = ["SigningKey", "Workspace", "Module", "ModuleLicense", "SSOProvider", "OAuthClient"];

/// Evaluates the body with `K` as the kind of that name.
macro_rules! with_kind {
    ($name:expr, $K:ident => $body:expr) => {
        with_kind!($name, $K, $body, SigningKey Workspace Module ModuleLicense SSOProvider OAuthClient)
    };
    ($name:expr, $K:ident, $body:expr, $($kind:ident)+) => {
        match &$name[..] {
            $(stringify!($kind) => {
                type $K = keystead_crds::$kind;
                Ok($body)
            })+
            other => Err($crate::driver::Problem::invalid(format!("{other} is not a kind that this release knows"))),
        }
    };
}
pub(crate) use with_kind;

/// Something whose change may change a resource's plan.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Reference {
    /// A Secret in the resource's own namespace.
    Secret(String),
    /// The rows of the platform's resource of this kind and name.
    Named(&'static str, String),
    /// The rows of every resource of this kind.
    Every(&'static str),
}

/// All that a planner knows besides the resource and what was observed.
pub struct Subject<'a> {
    pub owner: &'a Owner,
    pub settings: &'a Settings,
    /// For hashing and opening, which give the same answer each time. Sealing does not, and belongs in `apply`.
    pub vault: &'a Vault,
    pub now: Timestamp,
    /// The last pass over this very spec ended well, so a difference now is damage rather than an edit.
    pub was_ready: bool,
    /// Of the resource, even one that is refused or suspended; none once it is gone.
    pub annotations: &'a BTreeMap<String, String>,
}

impl Subject<'_> {
    pub fn is_platform(&self) -> bool {
        self.owner.namespace == self.settings.platform_namespace
    }
}

/// `observe` only reads, the planners only decide, and `apply` only writes.
pub trait Kind: Declared {
    type Observed: Send + Sync;
    type Action: Step + Send;
    type Status: Serialize + Send;

    /// Whether the kind is honoured only in the platform namespace.
    const PLATFORM_ONLY: bool = true;
    /// Whether resources of the kind take turns, so that two never decide on the same unclaimed name.
    const ONE_AT_A_TIME: bool = true;

    fn references(&self) -> Vec<Reference>;

    /// The operator's rules that need no database.
    fn check(&self, _owner: &Owner, _settings: &Settings) -> Result<(), Problem> {
        Ok(())
    }

    /// Reads what `owner` holds, and what `resource` wants or refers to.
    fn observe(
        reconciler: &Reconciler,
        owner: &Owner,
        resource: Option<&Self>,
    ) -> impl Future<Output = anyhow::Result<Self::Observed>> + Send;

    fn plan(&self, observed: &Self::Observed, subject: &Subject) -> Result<Plan<Self>, Problem>;

    /// The deletion rules. Planned again and again for what they keep, with no `last` resource.
    fn release(last: Option<&Self>, observed: &Self::Observed, subject: &Subject) -> Plan<Self>;

    /// What must hold even while the resource is refused, suspended or gone, or its author could dodge a rule.
    fn confine(_observed: &Self::Observed, _subject: &Subject) -> Vec<Self::Action> {
        Vec::new()
    }

    fn apply(
        reconciler: &Reconciler,
        owner: &Owner,
        action: Self::Action,
    ) -> impl Future<Output = anyhow::Result<()>> + Send;
}
