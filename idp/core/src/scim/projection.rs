//! The `attributes` and `excludedAttributes` parameters (RFC 7644 §3.9).

use serde_json::Value;

use super::{ResourceType, path};

const ALWAYS_RETURNED: [&str; 2] = ["id", "schemas"];

pub fn project(resource: &ResourceType, shown: &mut Value, wanted: &[String], excluded: &[String]) {
    let paths = |texts: &[String]| texts.iter().map(|text| path::names(resource, text.trim())).collect::<Vec<_>>();
    let always = ALWAYS_RETURNED.map(|name| (name, shown[name].take()));
    for (paths, keeps) in [(paths(wanted), true), (paths(excluded), false)] {
        if !paths.is_empty() {
            sift(shown, &Vec::from_iter(paths.iter().map(Vec::as_slice)), keeps);
        }
    }
    for (name, value) in always {
        shown[name] = value;
    }
}

/// Keeps only what the paths lead to, or only the rest.
fn sift(value: &mut Value, paths: &[&[String]], keeps: bool) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| sift(item, paths, keeps)),
        Value::Object(members) => members.retain(|name, value| {
            let own = paths
                .iter()
                .filter_map(|path| path.split_first())
                .filter(|(first, _)| first.eq_ignore_ascii_case(name));
            let below: Vec<_> = own.map(|(_, rest)| rest).collect();
            if below.is_empty() || below.iter().any(|rest| rest.is_empty()) {
                return keeps != below.is_empty();
            }
            sift(value, &below, keeps);
            true
        }),
        _ => {}
    }
}
