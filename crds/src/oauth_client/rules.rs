use std::marker::PhantomData;

use serde_json::Value;

use super::{OAuthClient, OAuthClientSpec};
use crate::{Problem, Rule};

pub(super) const RULES: &[Rule<OAuthClientSpec>] = &[
    Rule {
        field: "redirectUris",
        cause: "the authorization_code grant needs a redirect URI",
        remedy: "add one, or set grantTypes to [client_credentials] for a service",
        cel: "(has(self.grantTypes) && !('authorization_code' in self.grantTypes)) \
              || (has(self.redirectUris) && size(self.redirectUris) > 0)",
        spec: PhantomData,
    },
    // RFC 6749, section 4.4.
    Rule {
        field: "grantTypes",
        cause: "a public client cannot use client_credentials",
        remedy: "remove that grant, or set type: Confidential",
        cel: "!has(self.type) || self.type != 'Public' || !has(self.grantTypes) \
              || !('client_credentials' in self.grantTypes)",
        spec: PhantomData,
    },
    // RFC 9700, section 2.1.1.
    Rule {
        field: "pkce",
        cause: "a public client always needs PKCE",
        remedy: "remove pkce, or set type: Confidential",
        cel: "!has(self.type) || self.type != 'Public' || !has(self.pkce) || self.pkce == 'Required'",
        spec: PhantomData,
    },
    Rule {
        field: "type",
        cause: "a public client has no credential",
        remedy: "remove jwks, jwksUri, serviceAccountName, secret.from and secret.rotation.every, \
                 or set type: Confidential",
        cel: "!has(self.type) || self.type != 'Public' || !(has(self.jwks) || has(self.jwksUri) \
              || has(self.serviceAccountName) || (has(self.secret) && (has(self.secret.from) \
              || (has(self.secret.rotation) && has(self.secret.rotation.every)))))",
        spec: PhantomData,
    },
    Rule {
        field: "secret",
        cause: "a client authenticates in one way, and only a generated secret rotates on a schedule",
        remedy: "keep one of jwks, jwksUri, serviceAccountName, secret.from and secret.rotation.every",
        cel: "[has(self.jwks), has(self.jwksUri), has(self.serviceAccountName), \
              has(self.secret) && has(self.secret.from), \
              has(self.secret) && has(self.secret.rotation) && has(self.secret.rotation.every)]\
              .filter(given, given).size() <= 1",
        spec: PhantomData,
    },
    Rule {
        field: "accessToken.omitAudience",
        cause: "a token cannot both have audiences and omit them",
        remedy: "remove omitAudience or audiences",
        cel: "!has(self.accessToken) || !has(self.accessToken.omitAudience) || !self.accessToken.omitAudience \
              || !has(self.accessToken.audiences) || size(self.accessToken.audiences) == 0",
        spec: PhantomData,
    },
    Rule {
        field: "secret.template",
        cause: "client-id, client-secret and issuer are Keystead's own keys",
        remedy: "give the template's key another name",
        cel: "!has(self.secret) || !has(self.secret.template) \
              || !['client-id', 'client-secret', 'issuer'].exists(key, key in self.secret.template)",
        spec: PhantomData,
    },
    Rule {
        field: "secret.labels",
        cause: "the label keystead.dev/role is Keystead's own",
        remedy: "remove it",
        cel: "!has(self.secret) || !has(self.secret.labels) || !('keystead.dev/role' in self.secret.labels)",
        spec: PhantomData,
    },
];

pub(super) fn deeper_problems(client: &OAuthClient) -> Vec<Problem> {
    let mut problems = Vec::from_iter(client.spec.jwks.as_deref().and_then(jwks_problem));
    if client.spec.secret.from.as_ref().is_some_and(|from| from.name == client.secret_name()) {
        let cause = "a Secret cannot be both read and filled";
        problems.push(Problem::new("spec.secret.from.name", cause, "set secret.name to another name"));
    }
    if client.secret_name().len() > 253 {
        problems.push(Problem::new("spec.secret.name", "the default name is too long", "set a shorter one"));
    }
    problems
}

fn jwks_problem(text: &str) -> Option<Problem> {
    let set: Value = serde_json::from_str(text).unwrap_or_default();
    let Some(keys) = set["keys"].as_array().filter(|keys| !keys.is_empty()) else {
        return Some(Problem::new("spec.jwks", "this is not a JWKS", r#"give JSON of the form {"keys": [...]}"#));
    };
    // RFC 7518, section 6: `d` is the private part of an RSA, EC or OKP key, and `k` a symmetric key.
    let is_private = |key: &Value| key.get("d").or(key.get("k")).is_some();
    let remedy = "replace the key, and give only the new one's public half";
    keys.iter().any(is_private).then(|| Problem::new("spec.jwks", "it holds a private key", remedy))
}
