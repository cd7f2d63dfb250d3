//! SCIM 2.0 (RFC 7643, RFC 7644): resources are JSON objects, held to a schema.

mod filter;
mod patch;
mod path;
mod projection;
mod schema;

pub use filter::Filter;
pub use patch::patch;
pub use projection::project;
pub use schema::{GROUP, ResourceType, USER};
use serde_json::{Map, Value};

use crate::clock::Timestamp;
use crate::users::Email;

pub type Object = Map<String, Value>;

/// A user or a group, as the directory last described it.
#[derive(Clone, Debug)]
pub struct Entry {
    pub id: String,
    /// Under their schema's spelling, and nothing that it does not know.
    pub attributes: Value,
    pub created_at: Timestamp,
    pub updated_at: Timestamp,
}

/// The `scimType` of RFC 7644 §3.12.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mistake {
    InvalidFilter,
    InvalidPath,
    InvalidSyntax,
    InvalidValue,
    Mutability,
    NoTarget,
    TooMany,
    Uniqueness,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BadRequest(pub Mistake, pub String);

impl Mistake {
    /// The error's `scimType`.
    pub fn code(&self) -> &'static str {
        match self {
            Self::InvalidFilter => "invalidFilter",
            Self::InvalidPath => "invalidPath",
            Self::InvalidSyntax => "invalidSyntax",
            Self::InvalidValue => "invalidValue",
            Self::Mutability => "mutability",
            Self::NoTarget => "noTarget",
            Self::TooMany => "tooMany",
            Self::Uniqueness => "uniqueness",
        }
    }

    pub fn because(self, detail: impl Into<String>) -> BadRequest {
        BadRequest(self, detail.into())
    }
}

/// Names are not case-sensitive (RFC 7643 §2.1).
pub fn member<'a>(object: &'a Value, name: &str) -> &'a Value {
    let found = object.as_object().into_iter().flatten().find(|(key, _)| key.eq_ignore_ascii_case(name));
    found.map_or(&Value::Null, |(_, value)| value)
}

/// The values of a multi-valued attribute, or the one of a singular.
pub fn items(value: &Value) -> &[Value] {
    match value {
        Value::Null => &[],
        Value::Array(items) => items,
        single => std::slice::from_ref(single),
    }
}

/// A user's primary address, else the one for work, else the first, else the user name if that is one.
pub fn address(user: &Value) -> Option<Email> {
    let emails = items(&user["emails"]);
    let primary = emails.iter().filter(|email| email["primary"] == true);
    let ranked = primary.chain(emails.iter().filter(|email| email["type"] == "work")).chain(emails);
    ranked.map(|email| &email["value"]).chain([&user["userName"]]).find_map(|value| value.as_str()?.parse().ok())
}

pub fn full_name(user: &Value) -> Option<String> {
    let parts: Vec<_> = ["givenName", "familyName"].iter().filter_map(|part| user["name"][part].as_str()).collect();
    let joined = parts.join(" ");
    let choices = [Some(joined.as_str()), user["displayName"].as_str(), user["name"]["formatted"].as_str()];
    choices.into_iter().flatten().map(crate::federation::account_name).find(|name| !name.is_empty())
}
