use std::collections::BTreeMap;

use keystead_core::{audit, events};
use serde_json::Value;

pub fn documented() -> BTreeMap<String, Value> {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/event-schemas.json");
    serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap()
}

/// Stricter than the published schema, which leaves room for new fields: here every field must be documented.
pub fn check(documented: &BTreeMap<String, Value>, event_type: &str, data: &Value) -> Result<(), String> {
    let mut schema = documented.get(event_type).ok_or(format!("{event_type} is not documented"))?.clone();
    schema["additionalProperties"] = false.into();
    let (mut schemas, mut compiler) = (boon::Schemas::new(), boon::Compiler::new());
    compiler.enable_format_assertions();
    compiler.add_resource("urn:event", schema).unwrap();
    let schema = compiler.compile("urn:event", &mut schemas).unwrap();
    schemas.validate(data, schema).map_err(|error| format!("{event_type}: {error:#}"))
}

#[test]
fn the_documented_schemas_are_those_of_the_code() {
    let all = events::schemas();
    let current: BTreeMap<_, _> =
        all.iter().map(|(name, schema)| (audit::event_type(name), schema.clone().to_value())).collect();
    assert_eq!(current.len(), all.len(), "two events have one name");
    assert!(documented() == current, "run `make generate`");
}

#[test]
fn data_that_differs_from_its_schema_is_noticed() {
    let erased = |data: Value| check(&documented(), "identity.user.erased.v1", &data).is_ok();
    assert!(erased(serde_json::json!({"userId": "usr_1"})));
    assert!(!erased(serde_json::json!({"userId": 1})) && !erased(serde_json::json!({"userId": "usr_1", "email": "a"})));
}
