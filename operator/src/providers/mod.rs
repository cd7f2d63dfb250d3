//! `SSOProvider`: an upstream identity provider. The IdP, not the operator, talks to it.

mod apply;
mod keys;
mod plan;
mod revocation;
mod row;

use std::collections::{BTreeSet, HashMap};

use keystead_core::federation::saml::ServiceKey;
use keystead_core::ownership::Owner;
use keystead_core::providers::{Health, Provider};
use keystead_core::workspaces::Workspace;
use keystead_crds::{SSOProvider, SSOProviderStatus, SecretKeyRef};
use keystead_store::declared::providers::Revocations;
use keystead_store::declared::{self, workspaces};

use crate::driver::{Kind, Plan, Problem, Reason, Reconciler, Reference, Settings, Subject};
use crate::secrets::Secret;

#[derive(Default)]
pub struct Observed {
    /// Everyone's, since a domain belongs to one of them.
    providers: Vec<Provider>,
    enabled: bool,
    /// Unset while the provider has no row.
    revocations: Option<Revocations>,
    /// Those that the resource or its row names, with their domains.
    workspaces: HashMap<String, (Workspace, BTreeSet<String>)>,
    input: Option<Secret>,
    keys: Vec<ServiceKey>,
    health: Vec<Health>,
}

fn provider_id(owner: &Owner) -> String {
    format!("{}.{}", owner.namespace, owner.name)
}

fn client_secret_source(resource: &SSOProvider) -> Option<&SecretKeyRef> {
    resource.spec.oidc.as_ref()?.client_secret_from.as_ref()
}

impl Kind for SSOProvider {
    type Observed = Observed;
    type Action = apply::Action;
    type Status = SSOProviderStatus;

    const PLATFORM_ONLY: bool = false;

    fn references(&self) -> Vec<Reference> {
        let secret = client_secret_source(self).map(|from| Reference::Secret(from.name.clone()));
        secret.into_iter().chain([Reference::Every("Workspace")]).collect()
    }

    fn check(&self, owner: &Owner, settings: &Settings) -> Result<(), Problem> {
        let platform = &settings.platform_namespace;
        if self.spec.workspace.is_none() && owner.namespace != *platform {
            let message = format!(
                "spec.workspace: a provider for everyone is honoured only in the namespace {platform}: name a workspace"
            );
            return Err(Problem::Stall(Reason::WrongNamespace, message));
        }
        row::row(self, owner).map(drop)
    }

    async fn observe(reconciler: &Reconciler, owner: &Owner, resource: Option<&Self>) -> anyhow::Result<Observed> {
        let input = match resource.and_then(client_secret_source) {
            Some(from) => reconciler.secrets.get(&owner.namespace, &from.name).await?,
            None => None,
        };
        let (conn, id) = (&mut *reconciler.store.conn().await?, provider_id(owner));
        let providers = keystead_store::providers::all(conn).await?;
        let stored =
            providers.iter().find(|provider| provider.id == id).and_then(|provider| provider.workspace_id.clone());
        let mut found = HashMap::new();
        for id in [stored, resource.and_then(|resource| resource.spec.workspace.clone())].into_iter().flatten() {
            if let Some(workspace) = workspaces::find(conn, &id).await? {
                found.insert(id.clone(), (workspace, workspaces::domains(conn, &id).await?));
            }
        }
        Ok(Observed {
            providers,
            enabled: declared::providers::is_enabled(conn, &id).await?,
            revocations: declared::providers::revocations(conn, &id).await?,
            workspaces: found,
            input,
            keys: keystead_store::saml_keys::list(conn, &id).await?,
            health: keystead_store::provider_health::all(conn).await?,
        })
    }

    fn plan(&self, observed: &Observed, subject: &Subject) -> Result<Plan<Self>, Problem> {
        plan::plan(self, observed, subject)
    }

    fn release(_last: Option<&Self>, observed: &Observed, subject: &Subject) -> Plan<Self> {
        Plan::release(observed.enabled.then(|| apply::Action::Disable(provider_id(subject.owner))))
    }

    fn confine(observed: &Observed, subject: &Subject) -> Vec<Self::Action> {
        plan::confine(observed, subject).into_iter().chain(revocation::requested(observed, subject)).collect()
    }

    async fn apply(reconciler: &Reconciler, owner: &Owner, action: Self::Action) -> anyhow::Result<()> {
        apply::apply(reconciler, owner, action).await
    }
}
