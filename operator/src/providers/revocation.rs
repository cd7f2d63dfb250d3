//! When what came through a provider must end.

use keystead_core::providers::Provider;
use keystead_crds::marks::REVOKE_ANNOTATION;

use super::apply::Action;
use super::{Observed, provider_id};
use crate::driver::Subject;
use crate::workspaces;

/// Each new value of the annotation revokes once, also while the resource is refused or suspended.
pub fn requested(observed: &Observed, subject: &Subject) -> Option<Action> {
    let request = subject.annotations.get(REVOKE_ANNOTATION)?;
    let is_new = observed.revocations.as_ref()?.answered.as_ref() != Some(request);
    is_new.then(|| Action::Revoke { provider_id: provider_id(subject.owner), request: request.clone() })
}

/// The annotation on a provider that has no row yet.
pub fn needless(observed: &Observed, subject: &Subject) -> Option<String> {
    subject.annotations.get(REVOKE_ANNOTATION).filter(|_| observed.revocations.is_none()).cloned()
}

/// The workspace's own pass revokes as it takes a namespace back. This catches up where an earlier release did that.
pub fn overdue(stored: &Provider, observed: &Observed, subject: &Subject) -> Option<Action> {
    let (workspace, _) = observed.workspaces.get(stored.workspace_id.as_ref()?)?;
    let is_unlisted = workspaces::admits(Some(workspace), &workspace.id, subject).is_err();
    let was_revoked = observed.revocations.as_ref().is_some_and(|revocations| revocations.count > 0);
    (is_unlisted && (stored.enabled || !was_revoked)).then(|| Action::TakeBack(stored.id.clone()))
}
