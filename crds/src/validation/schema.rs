//! Checks a value against the keywords that the generated schemas use.

use serde_json::{Map, Value};

use super::{
    Problem, child_path,
    format::{KEYED_BY, check_text},
    nearest_name,
};

/// Everything about `value`, found at `path`, that `schema` refuses.
pub(crate) fn check(schema: &Value, value: &Value, path: &str) -> Vec<Problem> {
    match (schema["type"].as_str(), value) {
        (None, _) | (Some("boolean"), Value::Bool(_)) => Vec::new(),
        (Some("object"), Value::Object(fields)) => check_object(schema, fields, path),
        (Some("array"), Value::Array(items)) => check_list(schema, items, path),
        (Some("string"), Value::String(text)) => check_string(schema, text, path).into_iter().collect(),
        (Some("integer"), Value::Number(number)) if !number.is_f64() => {
            check_range(schema, value, path).into_iter().collect()
        }
        (Some(expected), _) => vec![wrong_type(expected, schema, value, path)],
    }
}

fn check_object(schema: &Value, fields: &Map<String, Value>, path: &str) -> Vec<Problem> {
    let mut problems = Vec::from_iter(check_size(&schema["maxProperties"], fields.len(), path));
    let known = schema["properties"].as_object();
    let key_format = schema["title"].as_str().and_then(|title| title.strip_prefix(KEYED_BY));
    let mut misspelt = Vec::new();
    for (name, value) in fields {
        let path = child_path(path, name);
        problems.extend(key_format.and_then(|format| check_text(format, name, &path)));
        match known.map_or(Some(&schema["additionalProperties"]), |known| known.get(name)) {
            // The API server takes a null for an absent field.
            Some(_) if value.is_null() => {}
            Some(schema) => problems.extend(check(schema, value, &path)),
            None => {
                let names = || known.into_iter().flat_map(Map::keys).map(String::as_str);
                let nearest = nearest_name(name, names());
                problems.push(Problem::new(path, "unknown field", suggestion(nearest, names())));
                misspelt.extend(nearest);
            }
        }
    }
    let absent = |name: &&str| fields.get(*name).is_none_or(Value::is_null) && !misspelt.contains(name);
    for name in strings(&schema["required"]).filter(absent) {
        problems.push(Problem::new(child_path(path, name), "this field is required", format!("add `{name}`")));
    }
    problems
}

fn check_list(schema: &Value, items: &[Value], path: &str) -> Vec<Problem> {
    let mut problems = Vec::from_iter(check_size(&schema["maxItems"], items.len(), path));
    if items.is_empty() && schema["minItems"].as_u64().is_some_and(|least| least > 0) {
        problems.push(Problem::new(path, "the list is empty", "add an entry"));
    }
    for (index, item) in items.iter().enumerate() {
        problems.extend(check(&schema["items"], item, &format!("{path}[{index}]")));
    }
    problems
}

fn check_size(most: &Value, size: usize, path: &str) -> Option<Problem> {
    let most = most.as_u64().filter(|most| size as u64 > *most)?;
    Some(Problem::new(path, format!("it has {size} entries"), format!("keep at most {most}")))
}

fn check_string(schema: &Value, text: &str, path: &str) -> Option<Problem> {
    let choices = || strings(&schema["enum"]);
    if schema["enum"].is_array() && !choices().any(|choice| choice == text) {
        let remedy = suggestion(nearest_name(text, choices()), choices());
        return Some(Problem::new(path, format!("{text:?} is not one of the choices"), remedy));
    }
    schema["title"].as_str().and_then(|title| check_text(title, text, path)).or_else(|| {
        let impossible = schema["format"] == "date-time" && chrono::DateTime::parse_from_rfc3339(text).is_err();
        impossible.then(|| Problem::new(path, format!("{text:?} is not in the calendar"), "correct the date or time"))
    })
}

fn check_range(schema: &Value, value: &Value, path: &str) -> Option<Problem> {
    let (least, most) = (&schema["minimum"], &schema["maximum"]);
    let outside = value.as_f64() < least.as_f64() || (most.is_number() && value.as_f64() > most.as_f64());
    outside.then(|| Problem::new(path, format!("{value} is out of range"), format!("use {least} to {most}")))
}

fn wrong_type(expected: &str, schema: &Value, value: &Value, path: &str) -> Problem {
    let found = match value {
        Value::Null => "nothing",
        Value::Bool(_) => "a boolean (as are unquoted yes, no, on, off, y and n)",
        Value::Number(_) => "a number",
        Value::String(_) => "text",
        Value::Array(_) => "a list",
        Value::Object(_) => "a mapping",
    };
    let is_duration = schema["title"].as_str().is_some_and(|title| title.ends_with("Duration"));
    let (expected, remedy) = match expected {
        "string" if is_duration => ("a duration", "write it with a unit, such as 90d, 1h30m or 15s".into()),
        "string" if schema["enum"].is_array() => ("text", suggestion(None, strings(&schema["enum"]))),
        "string" => ("text", "write one value, in quotes".into()),
        "boolean" => ("a boolean", "write true or false, without quotes".into()),
        "integer" => ("a whole number", "write digits only, without quotes".into()),
        "array" => ("a list", "write it as [first, second], or one `- entry` a line".into()),
        _ => ("a mapping", "write `name: value` lines, indented below it".into()),
    };
    Problem::new(path, format!("expected {expected}, found {found}"), remedy)
}

fn suggestion<'a>(nearest: Option<&str>, choices: impl Iterator<Item = &'a str>) -> String {
    match nearest {
        Some(name) => format!("did you mean `{name}`?"),
        None => format!("use one of {}", choices.collect::<Vec<_>>().join(", ")),
    }
}

fn strings(list: &Value) -> impl Iterator<Item = &str> {
    list.as_array().into_iter().flatten().filter_map(Value::as_str)
}
