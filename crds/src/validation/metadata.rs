//! What the API server checks around the spec: the top-level fields and `metadata`.

use serde_json::{Value, json};

use super::{Format, Problem, check, format::KEYED_BY};

/// Fields that the API server fills in, and `kubectl get -o yaml` therefore prints.
const SERVER_FIELDS: [&str; 11] = [
    "creationTimestamp",
    "deletionGracePeriodSeconds",
    "deletionTimestamp",
    "finalizers",
    "generateName",
    "generation",
    "managedFields",
    "ownerReferences",
    "resourceVersion",
    "selfLink",
    "uid",
];

/// Checks a whole manifest, and returns it without nulls, status and the server's own metadata.
pub(crate) fn admit(spec_schema: &Value, manifest: &Value) -> Result<Value, Vec<Problem>> {
    let problems = check(&manifest_schema(spec_schema), manifest, "");
    if !problems.is_empty() {
        return Err(problems);
    }
    let mut admitted = manifest.clone();
    admitted["status"] = Value::Null;
    for field in SERVER_FIELDS {
        admitted["metadata"][field] = Value::Null;
    }
    drop_nulls(&mut admitted);
    Ok(admitted)
}

fn manifest_schema(spec_schema: &Value) -> Value {
    let text = |format: Format| json!({"type": "string", "title": format.title()});
    let marks = |value: Format| {
        let title = format!("{KEYED_BY}{}", Format::LabelKey.title());
        json!({"type": "object", "title": title, "additionalProperties": text(value)})
    };
    let mut metadata = json!({
        "name": text(Format::ObjectName),
        "namespace": text(Format::Namespace),
        "labels": marks(Format::LabelValue),
        "annotations": marks(Format::Document),
    });
    for field in SERVER_FIELDS {
        metadata[field] = json!({});
    }
    json!({
        "type": "object",
        "required": ["metadata", "spec"],
        "properties": {
            "apiVersion": {},
            "kind": {},
            "metadata": {"type": "object", "required": ["name"], "properties": metadata},
            "spec": spec_schema,
            "status": {},
        },
    })
}

fn drop_nulls(value: &mut Value) {
    match value {
        Value::Object(fields) => {
            fields.retain(|_, field| !field.is_null());
            fields.values_mut().for_each(drop_nulls);
        }
        Value::Array(items) => items.iter_mut().for_each(drop_nulls),
        _ => {}
    }
}
