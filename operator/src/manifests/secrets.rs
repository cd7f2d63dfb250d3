//! Secrets among the manifests.

use std::collections::{BTreeMap, HashSet};

use base64::prelude::{BASE64_STANDARD, Engine};
use keystead_crds::{Problem, child_path};
use serde_json::Value;

use super::{Finding, Manifests, Origin, Severity};
use crate::{Reference, Secret};

#[derive(Clone, Debug)]
pub(super) struct Given {
    pub secret: Secret,
    pub origin: Origin,
    pub problems: Vec<Problem>,
}

pub(super) fn read(origin: Origin, namespace: &str, name: &str) -> Given {
    let manifest = origin.node.to_value();
    let mut problems = Vec::new();
    let mut texts =
        |path: &str| text_fields(path.split('.').fold(&manifest, |value, name| &value[name]), path, &mut problems);
    let (labels, annotations) = (texts("metadata.labels"), texts("metadata.annotations"));
    let (encoded, plain) = (texts("data"), texts("stringData"));

    let mut data = BTreeMap::new();
    for (key, text) in encoded {
        match BASE64_STANDARD.decode(text.replace(['\r', '\n'], "")) {
            Ok(bytes) => drop(data.insert(key, bytes)),
            Err(_) => problems.push(Problem::new(
                child_path("data", &key),
                "this is not base64",
                "encode it, or use stringData",
            )),
        }
    }
    data.extend(plain.into_iter().map(|(key, text)| (key, text.into_bytes())));
    if manifest["sops"].is_object() {
        problems = vec![Problem::new("sops", "the Secret is encrypted", "decrypt it first, or leave the file out")];
    }
    let secret = Secret { namespace: namespace.into(), name: name.into(), labels, annotations, data, version: None };
    Given { secret, origin, problems }
}

/// Never repeats a value in a problem.
fn text_fields(value: &Value, path: &str, problems: &mut Vec<Problem>) -> BTreeMap<String, String> {
    if !value.is_object() && !value.is_null() {
        problems.push(Problem::new(path, "expected a mapping", "write `name: value` lines, indented below it"));
    }
    let mut texts = BTreeMap::new();
    for (name, field) in value.as_object().into_iter().flatten() {
        match field {
            Value::String(text) => drop(texts.insert(name.clone(), text.clone())),
            Value::Null => drop(texts.insert(name.clone(), String::new())),
            _ => problems.push(Problem::new(child_path(path, name), "expected text", "put the value in quotes")),
        }
    }
    texts
}

pub(super) fn faults_of_those_referred_to(manifests: &Manifests) -> Vec<Finding> {
    let mut wanted = HashSet::new();
    for resource in manifests.resources().filter(|_| !manifests.secrets.is_empty()) {
        wanted.extend(resource.references().into_iter().filter_map(|reference| match reference {
            Reference::Secret(name) => Some((resource.id.namespace.clone(), name)),
            _ => None,
        }));
    }
    let mut seen = HashSet::new();
    let mut findings = Vec::new();
    for Given { secret, origin, problems } in &manifests.secrets {
        let id = (secret.namespace.clone(), secret.name.clone());
        if wanted.contains(&id) {
            let again = (!seen.insert(id))
                .then(|| Problem::new("metadata.name", "this Secret is declared twice", "remove one"));
            findings.extend(problems.iter().chain(&again).map(|problem| origin.finding(Severity::Error, problem)));
        }
    }
    findings
}
