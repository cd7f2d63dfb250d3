use keystead_crds::SSOProvider;

use super::{Checker, of_kind};
use crate::secrets::input_text;

pub(super) fn check(checker: &mut Checker) {
    for (provider, origin) in of_kind::<SSOProvider>(checker.manifests) {
        let workspace = provider.spec.workspace.as_ref().and_then(|id| checker.workspace(&provider, origin, id));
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
