use std::collections::BTreeSet;

use keystead_crds::*;
use serde_json::{Value, json};

use crate::validation::read;

fn problems<K: Declared>(base: &Value, change: Value) -> Vec<String> {
    let mut spec = base.clone();
    spec.as_object_mut().unwrap().extend(change.as_object().unwrap().clone());
    read::<K>(spec).err().unwrap_or_default()
}

/// `base` is valid, each change breaks one rule, and every rule of the kind is broken, in the words of its definition.
fn breaks_each_rule<K: Declared>(base: Value, changes: impl IntoIterator<Item = Value>) {
    assert_eq!(problems::<K>(&base, json!({})), [""; 0]);
    let mut found = BTreeSet::new();
    for change in changes {
        let problems = problems::<K>(&base, change.clone());
        assert_eq!(problems.len(), 1, "{change}: {problems:?}");
        found.extend(problems);
    }
    let definition = definitions().iter().find(|definition| definition["metadata"]["name"] == K::crd_name()).unwrap();
    let spec = &definition["spec"]["versions"][0]["schema"]["openAPIV3Schema"]["properties"]["spec"];
    let rules = spec["x-kubernetes-validations"].as_array().into_iter().flatten();
    let words =
        |rule: &Value| format!("spec{}: {}", rule["fieldPath"].as_str().unwrap(), rule["message"].as_str().unwrap());
    assert_eq!(found, rules.map(words).collect());
}

#[test]
fn each_rule_of_a_client_refuses() {
    let from = json!({"name": "a", "key": "b"});
    breaks_each_rule::<OAuthClient>(
        json!({"redirectUris": ["https://a.example/cb"]}),
        [
            json!({"redirectUris": null}),
            json!({"redirectUris": [], "grantTypes": ["authorization_code"]}),
            json!({"type": "Public", "grantTypes": ["client_credentials"]}),
            json!({"type": "Public", "pkce": "Optional"}),
            json!({"type": "Public", "secret": {"from": from}}),
            json!({"type": "Public", "secret": {"rotation": {"every": "1h"}}}),
            json!({"serviceAccountName": "a", "secret": {"from": from}}),
            json!({"accessToken": {"omitAudience": true, "audiences": ["a"]}}),
            json!({"secret": {"template": {marks::CLIENT_ID_KEY: "a"}}}),
            json!({"secret": {"template": {marks::CLIENT_SECRET_KEY: "a"}}}),
            json!({"secret": {"template": {marks::ISSUER_KEY: "a"}}}),
            json!({"secret": {"labels": {marks::ROLE_LABEL: "a"}}}),
        ],
    );
}

#[test]
fn each_rule_of_a_provider_refuses() {
    let oidc = |field: &str, value| json!({"oidc": {"issuer": "https://a.example", "clientId": "a", field: value}});
    breaks_each_rule::<SSOProvider>(
        oidc("scopes", json!(["openid"])),
        [
            json!({"oidc": null}),
            json!({"saml": {"metadataUrl": "https://a.example"}}),
            json!({"oidc": null, "saml": {}}),
            json!({"enforce": true}),
            json!({"provisioning": {"groupRoles": {"it": "admin"}}}),
            oidc("tenants", json!([])),
            oidc("hostedDomains", json!([])),
            oidc("scopes", json!([])),
        ],
    );
}

#[test]
fn each_rule_of_the_other_kinds_refuses() {
    breaks_each_rule::<SigningKey>(json!({"kms": {"provider": "AwsKms"}}), [json!({"algorithm": "EdDSA"})]);
    breaks_each_rule::<Workspace>(json!({}), []);
    breaks_each_rule::<Module>(json!({}), []);
    breaks_each_rule::<ModuleLicense>(
        json!({"workspace": "w", "modules": ["a", "b"], "validFrom": "2030-01-01T00:00:00Z"}),
        [json!({"modules": ["a", "b", "a"]}), json!({"validUntil": "2029-01-01T00:00:00Z"})],
    );
}

#[test]
fn times_compare_as_instants() {
    let base = json!({"workspace": "w", "modules": ["a"], "validFrom": "2030-01-01T01:00:00Z"});
    for (until, is_later) in [
        ("2030-01-01T01:00:00.000000001Z", true),
        ("2030-01-01T00:30:00-02:00", true),
        ("2030-01-01T01:00:00.0Z", false),
        ("2030-01-01T02:00:00+02:00", false),
    ] {
        assert_eq!(problems::<ModuleLicense>(&base, json!({"validUntil": until})).is_empty(), is_later, "{until}");
    }
}
