//! Attribute notation (RFC 7644 §3.10), with the value filters of §3.5.2.

use serde_json::Value;

use super::{Filter, ResourceType, items, member};

/// Such as `emails[type eq "work"]`, then `value`.
#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    pub name: String,
    pub filter: Option<Filter>,
}

/// The names in `name.givenName` or `urn:...:User:manager.value`. A URN's own dots divide nothing.
pub fn names(resource: &ResourceType, text: &str) -> Vec<String> {
    let after = |urn: &str| {
        let (_, rest) = text.split_at_checked(urn.len()).filter(|(head, _)| head.eq_ignore_ascii_case(urn))?;
        if rest.is_empty() { Some(rest) } else { rest.strip_prefix(':') }
    };
    let (extension, rest) = match resource.extensions().find_map(|urn| Some((urn, after(urn)?))) {
        Some((urn, rest)) => (Some(urn), rest),
        None => (None, after(resource.schema).unwrap_or(text)),
    };
    extension.into_iter().chain(rest.split('.').filter(|name| !name.is_empty())).map(str::to_owned).collect()
}

/// Every value that the path leads to.
pub fn select<'a>(from: &'a Value, path: &[Step]) -> Vec<&'a Value> {
    path.iter().fold(vec![from], |found, step| {
        let values = found.into_iter().flat_map(|value| items(member(value, &step.name)));
        values.filter(|value| step.filter.as_ref().is_none_or(|filter| filter.matches(value))).collect()
    })
}

/// How many comparisons the path's filters hold.
pub fn terms(path: &[Step]) -> usize {
    path.iter().filter_map(|step| step.filter.as_ref()).map(Filter::terms).sum()
}
