//! `OAuthClient`: a row, and the Secret that the application mounts.

mod apply;
mod contents;
mod credential;
mod observe;
mod plan;
#[cfg(test)]
mod revocation_tests;
mod row;
#[cfg(test)]
mod tests;

use keystead_core::ownership::Owner;
use keystead_crds::{OAuthClient, OAuthClientStatus};
use serde::{Deserialize, Serialize};

use crate::driver::{Kind, Plan, Problem, Reconciler, Reference, Settings, Subject};

/// What is remembered about a client, so that it can be repaired, and removed when its resource is no longer there.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Record {
    client_id: String,
    secret_name: String,
    retain: bool,
    history: Option<credential::History>,
    /// Of a client without a secret, and so without a history: the last value of the revoke annotation that was answered.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    revoked_for: Option<String>,
}

impl Record {
    /// Whether this value of the revoke annotation has yet to be answered.
    fn awaits_revocation(&self, asked: Option<&String>) -> bool {
        let answered = self.history.as_ref().map_or(self.revoked_for.as_ref(), credential::History::revoked_for);
        asked.is_some() && asked != answered
    }
}

impl Kind for OAuthClient {
    type Observed = observe::Observed;
    type Action = apply::Action;
    type Status = OAuthClientStatus;

    const PLATFORM_ONLY: bool = false;
    // There may be thousands. Saving one locks its id in the database instead.
    const ONE_AT_A_TIME: bool = false;

    fn references(&self) -> Vec<Reference> {
        let mut references = vec![Reference::Secret(self.secret_name())];
        references.extend(self.spec.secret.from.iter().map(|from| Reference::Secret(from.name.clone())));
        references.extend(self.spec.workspace.iter().map(|id| Reference::Named("Workspace", id.clone())));
        references.extend(self.spec.access_token.algorithm.map(|_| Reference::Every("SigningKey")));
        if kube::ResourceExt::name_any(self).contains('.') {
            // Any of them may come to name this one's id as an audience.
            references.push(Reference::Every("OAuthClient"));
        }
        references
    }

    fn check(&self, owner: &Owner, settings: &Settings) -> Result<(), Problem> {
        if !self.spec.has_secret() {
            contents::contents(self, &settings.issuer, None)?;
        }
        row::check(&row::declared(self, owner, settings), owner, settings)
    }

    async fn observe(
        reconciler: &Reconciler,
        owner: &Owner,
        resource: Option<&Self>,
    ) -> anyhow::Result<Self::Observed> {
        observe::observe(reconciler, owner, resource).await
    }

    fn plan(&self, observed: &Self::Observed, subject: &Subject) -> Result<Plan<Self>, Problem> {
        plan::plan(self, observed, subject)
    }

    fn release(last: Option<&Self>, observed: &Self::Observed, subject: &Subject) -> Plan<Self> {
        plan::release(last, observed, subject)
    }

    fn confine(observed: &Self::Observed, subject: &Subject) -> Vec<Self::Action> {
        plan::confine(observed, subject).into_iter().collect()
    }

    async fn apply(reconciler: &Reconciler, owner: &Owner, action: Self::Action) -> anyhow::Result<()> {
        apply::apply(reconciler, owner, action).await
    }
}
