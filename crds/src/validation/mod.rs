//! The API server's checks, repeated for manifests that never meet one.
//!
//! Single values are checked by walking the generated schema itself, and a [`Rule`] by evaluating its own CEL, so
//! there is no second list of rules to fall behind.

mod format;
mod metadata;
mod rule;
mod schema;

use std::fmt;

use serde_json::{Value, json};

pub(crate) use format::{Format, Keys};
pub use format::{RESERVED_ID_PREFIXES, TEMPLATE_PLACEHOLDERS};
pub(crate) use metadata::admit;
pub use rule::Rule;
pub(crate) use rule::check_rules;
pub(crate) use schema::check;

/// One thing that is wrong with a resource.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    /// The path from the resource's root, such as `spec.redirectUris[0]`.
    pub field: String,
    pub cause: String,
    pub remedy: String,
}

impl Problem {
    pub fn new(field: impl Into<String>, cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { field: field.into(), cause: cause.into(), remedy: remedy.into() }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}; {}", self.field, self.cause, self.remedy)
    }
}

fn cel_rule(cel: &str, cause: &str, remedy: &str) -> Value {
    json!({"rule": cel, "message": format!("{cause}; {remedy}")})
}

/// The path of the field `name` of the object at `parent`, as [`Problem::field`] spells it.
pub fn child_path(parent: &str, name: &str) -> String {
    if parent.is_empty() { name.to_owned() } else { format!("{parent}.{name}") }
}

/// The candidate that `name` most likely misspells, if any is close.
pub fn nearest_name<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let name = name.to_lowercase();
    let scored = candidates.into_iter().map(|candidate| {
        let folded = candidate.to_lowercase();
        let likeness = strsim::normalized_damerau_levenshtein(&name, &folded);
        let abbreviated = name.len() > 2 && (folded.starts_with(&name) || name.starts_with(&folded));
        (if abbreviated { likeness.max(0.5) } else { likeness }, candidate)
    });
    scored.filter(|(likeness, _)| *likeness >= 0.5).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, candidate)| candidate)
}
