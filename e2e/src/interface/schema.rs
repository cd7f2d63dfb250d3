//! The fields and the fixed values of a JSON Schema.

use serde_json::{Map, Value};

use crate::pod::items;

/// Such as `spec.redirectUris` and `spec.type=Public`. References are followed into `document`, since the name of a
/// definition is not on the wire.
pub fn names(document: &Value, schema: &Value, path: &str) -> Vec<String> {
    let mut walk = Walk { document, references: Vec::new(), names: Vec::new() };
    walk.visit(schema, path);
    walk.names
}

pub fn entries(object: &Value) -> impl Iterator<Item = (&String, &Value)> {
    object.as_object().into_iter().flat_map(Map::iter)
}

struct Walk<'a> {
    document: &'a Value,
    /// Those being followed, to end at a schema that holds itself.
    references: Vec<&'a str>,
    names: Vec<String>,
}

impl<'a> Walk<'a> {
    fn visit(&mut self, schema: &'a Value, path: &str) {
        if !schema.is_object() {
            return;
        }
        if let Some(reference) = schema["$ref"].as_str().filter(|reference| !self.references.contains(reference)) {
            self.references.push(reference);
            self.visit(self.document.pointer(reference.trim_start_matches('#')).unwrap_or(&Value::Null), path);
            self.references.pop();
        }
        let values = items(&schema["enum"]).chain([&schema["const"]]).filter_map(Value::as_str);
        self.names.extend(values.map(|value| format!("{path}={value}")));

        for (name, field) in entries(&schema["properties"]) {
            let path = if path.is_empty() { name.clone() } else { format!("{path}.{name}") };
            self.visit(field, &path);
            self.names.push(path);
        }
        for variant in ["allOf", "anyOf", "oneOf"].into_iter().flat_map(|keyword| items(&schema[keyword])) {
            self.visit(variant, path);
        }
        self.visit(&schema["items"], &format!("{path}[]"));
        self.visit(&schema["additionalProperties"], &format!("{path}.*"));
    }
}
