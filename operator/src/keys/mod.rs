//! `SigningKey`: one algorithm's keys, in the database and in a Secret.

mod apply;
mod backup;
mod kms;
mod observe;
mod plan;
mod ring;
mod rotation;
#[cfg(test)]
mod tests;

use keystead_core::keys::{Algorithm, KeyService};
use keystead_core::ownership::Owner;
use keystead_crds::{KmsProvider, SigningKey, SigningKeyStatus};
pub use kms::KeyServices;

use crate::driver::{Kind, Plan, Problem, Reconciler, Reference, Subject};

pub fn algorithm(declared: keystead_crds::Algorithm) -> Algorithm {
    match declared {
        keystead_crds::Algorithm::RS256 => Algorithm::RS256,
        keystead_crds::Algorithm::ES256 => Algorithm::ES256,
        keystead_crds::Algorithm::EdDSA => Algorithm::EdDSA,
    }
}

fn service(resource: &SigningKey) -> Option<KeyService> {
    resource.spec.kms.as_ref().map(|kms| match kms.provider {
        KmsProvider::AwsKms => KeyService::AwsKms,
        KmsProvider::VaultTransit => KeyService::VaultTransit,
    })
}

impl Kind for SigningKey {
    type Observed = observe::Observed;
    type Action = apply::Action;
    type Status = SigningKeyStatus;

    fn references(&self) -> Vec<Reference> {
        let backup = Reference::Secret(backup::name(algorithm(self.spec.algorithm())));
        let import = self.spec.import_from.iter().map(|from| Reference::Secret(from.name.clone()));
        import.chain([backup]).collect()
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

    fn release(_last: Option<&Self>, observed: &Self::Observed, subject: &Subject) -> Plan<Self> {
        plan::release(observed, subject)
    }

    fn confine(observed: &Self::Observed, _subject: &Subject) -> Vec<Self::Action> {
        plan::reseal(observed)
    }

    async fn apply(reconciler: &Reconciler, owner: &Owner, action: Self::Action) -> anyhow::Result<()> {
        apply::apply(reconciler, owner, action).await
    }
}
