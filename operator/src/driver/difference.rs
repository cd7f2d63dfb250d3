//! Saying how a row will change.

use std::collections::BTreeSet;

use serde_json::Value;

const LONGEST_VALUE: usize = 200;

/// `create WHAT`, or `update WHAT: field: old -> new; ...`. `None` if the two are equal.
pub fn describe_change(what: impl std::fmt::Display, before: Option<&Value>, after: &Value) -> Option<String> {
    let Some(before) = before else { return Some(format!("create {what}")) };
    let mut fields = Vec::new();
    compare("", before, after, &mut fields);
    (!fields.is_empty()).then(|| format!("update {what}: {}", fields.join("; ")))
}

fn compare(path: &str, before: &Value, after: &Value, fields: &mut Vec<String>) {
    if let (Value::Object(old), Value::Object(new)) = (before, after) {
        for name in old.keys().chain(new.keys()).collect::<BTreeSet<_>>() {
            let path = if path.is_empty() { name.clone() } else { format!("{path}.{name}") };
            compare(&path, &before[name], &after[name], fields);
        }
    } else if before != after {
        fields.push(format!("{path}: {} -> {}", show(before), show(after)));
    }
}

fn show(value: &Value) -> String {
    let text = if value.is_null() { "none".into() } else { value.to_string() };
    match text.char_indices().nth(LONGEST_VALUE) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text,
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn only_the_fields_that_differ_are_named() {
        let before = json!({"name": "a", "token": {"life": 5, "type": "x"}});
        let after = json!({"name": "a", "token": {"life": 6, "type": "x"}, "uris": ["u"]});
        let expected = r#"update client c: token.life: 5 -> 6; uris: none -> ["u"]"#;
        assert_eq!(describe_change("client c", Some(&before), &after).unwrap(), expected);
        assert_eq!(describe_change("client c", Some(&after), &after), None);
        assert_eq!(describe_change("client c", None, &after).unwrap(), "create client c");
    }
}
