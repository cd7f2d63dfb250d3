use keystead_crds::{NamespaceMaxRole, Problem, SSOProvider};
use kube::ResourceExt;

use super::{Checker, Severity, of_kind};
use crate::secrets::input_text;

pub(super) fn check(checker: &mut Checker) {
    for (provider, origin) in of_kind::<SSOProvider>(checker.manifests) {
        let workspace = provider.spec.workspace.as_ref().and_then(|id| checker.workspace(&provider, origin, id));
        let is_capped = provider.namespace().is_some_and(|namespace| namespace != checker.settings.platform_namespace)
            && workspace.is_some_and(|workspace| workspace.spec.namespace_max_role() != NamespaceMaxRole::Owner);
        if is_capped && provider.spec.provisioning.makes_owners() {
            let cause = "a provider outside the platform namespace gives admin in place of owner";
            let problem = Problem::new("spec.provisioning", cause, "set the workspace's namespaceMaxRole to owner");
            checker.findings.push(origin.finding(Severity::Warning, &problem));
        }
        for (index, domain) in provider.spec.domains.iter().enumerate() {
            let field = format!("spec.domains[{index}]");
            if workspace.is_some_and(|workspace| !workspace.spec.domains.contains(domain)) {
                let cause = format!("{domain} is not among the workspace's domains");
                checker.error(origin, field, cause, "add it there, or remove it here");
            } else {
                checker.claim(origin, field, format!("signing in for {domain}"));
            }
        }
        if let Some(from) = provider.spec.oidc.as_ref().and_then(|oidc| oidc.client_secret_from.as_ref()) {
            checker.input(&provider, origin, "spec.oidc.clientSecretFrom", &from.name, |found| {
                input_text(found, &from.name, &from.key).map(drop)
            });
        }
    }
}
