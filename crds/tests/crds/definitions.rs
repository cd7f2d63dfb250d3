use keystead_crds::{definitions, definitions_yaml};
use serde_json::Value;

/// Every schema of every kind, with its path.
fn schemas() -> Vec<(String, &'static Value)> {
    let root = |crd: &'static Value| {
        (crd["spec"]["names"]["kind"].to_string(), &crd["spec"]["versions"][0]["schema"]["openAPIV3Schema"])
    };
    let mut open: Vec<_> = definitions().iter().map(root).collect();
    let mut all = Vec::new();
    while let Some((path, schema)) = open.pop() {
        let fields = schema["properties"].as_object().into_iter().flatten();
        open.extend(fields.map(|(name, field)| (format!("{path}.{name}"), field)));
        open.extend(
            schema.get("items").or(schema.get("additionalProperties")).map(|inner| (format!("{path}[]"), inner)),
        );
        all.push((path, schema));
    }
    all
}

#[test]
fn the_committed_definitions_are_current() {
    let current = include_str!("../../keystead.yaml") == definitions_yaml().unwrap();
    assert!(current, "run `keystead crds > crds/keystead.yaml`");
}

#[test]
fn every_field_has_a_description_and_no_default() {
    for (path, schema) in schemas() {
        assert!(path.ends_with("[]") || schema["description"].is_string(), "{path} has no description");
        assert!(schema.get("default").is_none(), "{path} has a default");
    }
}

#[test]
fn every_value_of_a_spec_is_bounded() {
    for (path, schema) in schemas().into_iter().filter(|(path, _)| path.contains(".spec.")) {
        let bounds = ["enum", "maxLength", "maxItems", "maxProperties", "maximum", "properties"];
        assert!(schema["type"] == "boolean" || bounds.iter().any(|bound| schema.get(bound).is_some()), "{path}");
    }
}

/// A keyword outside this list would be enforced by the API server but not offline.
#[test]
fn specs_use_only_keywords_that_are_checked_offline() {
    let checked = "additionalProperties description enum format items maxItems maxProperties maximum minItems minimum \
                   nullable properties required title type";
    let through_a_format = ["maxLength", "pattern", "x-kubernetes-validations"];
    for (path, schema) in schemas().into_iter().filter(|(path, _)| path.contains(".spec.")) {
        for keyword in schema.as_object().unwrap().keys() {
            let formatted = schema["title"].is_string() && through_a_format.contains(&keyword.as_str());
            assert!(formatted || checked.split(' ').any(|known| known == keyword), "{path} uses {keyword}");
        }
    }
}
