use keystead_crds::{OAuthClient, Problem, SigningKey};
use kube::ResourceExt;

use super::{Checker, Origin, locate, of_kind, owner};
use crate::secrets::{input_text, may_fill};

pub(super) fn check(checker: &mut Checker, keys: &[(SigningKey, &Origin)]) {
    for (client, origin) in of_kind::<OAuthClient>(checker.manifests) {
        let (namespace, secret_name) = (client.namespace().unwrap_or_default(), client.secret_name());
        checker.claim(origin, "spec.clientId", format!("the client id {}", client.client_id()));
        checker.claim(origin, "spec.secret.name", format!("the Secret {namespace}/{secret_name}"));
        if let Err(refusal) =
            may_fill(checker.secret(&client, &secret_name).map(|given| &given.secret), &owner(&client))
        {
            let Problem { cause, remedy, .. } = locate(&refusal);
            checker.error(origin, "spec.secret.name", cause, remedy);
        }
        if let Some(from) = &client.spec.secret.from {
            checker.input(&client, origin, "spec.secret.from", &from.name, |found| {
                input_text(found, &from.name, &from.key).map(drop)
            });
        }
        if let Some(id) = &client.spec.workspace {
            checker.workspace(&client, origin, id);
        }
        // Files without any key say nothing about which keys there are.
        let keys_are_known = !keys.is_empty() && checker.was_refused("SigningKey").next().is_none();
        if let Some(algorithm) = client.spec.access_token.algorithm.filter(|_| keys_are_known)
            && !keys.iter().any(|(key, _)| key.spec.algorithm() == algorithm)
        {
            let cause = format!("no SigningKey among the files has the algorithm {algorithm:?}");
            checker.error(origin, "spec.accessToken.algorithm", cause, "add one, or remove this field");
        }
    }
}
