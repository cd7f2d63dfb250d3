//! Form-encoded parameters, read as RFC 6749 §3.1 demands.

use std::collections::HashSet;

use axum::body::Body;
use axum::http::Method;
use axum::http::header::CONTENT_TYPE;
use axum::http::request::Parts;
use keystead_core::access::Context;

use super::{LARGEST_BODY, header};

/// RFC 8707 and RFC 8693 let these repeat.
const LISTS: [&str; 2] = ["resource", "audience"];

#[derive(Clone, Copy, Debug, thiserror::Error)]
pub enum BadParams {
    #[error("send the parameters as application/x-www-form-urlencoded")]
    ContentType,
    #[error("the body is incomplete, or larger than 64 KiB")]
    TooLarge,
    #[error("parameters must be UTF-8, with no NUL character")]
    Encoding,
}

/// Not `Debug`: these hold secrets.
#[derive(Default)]
pub struct Params(Vec<(String, String)>);

impl Params {
    /// From the body of a POST, else from the query.
    pub async fn read(parts: &Parts, body: Body) -> Result<Self, BadParams> {
        if parts.method != Method::POST {
            return Self::from_query(parts);
        }
        let body = axum::body::to_bytes(body, LARGEST_BODY).await.map_err(|_| BadParams::TooLarge)?;
        let media_type = header(&parts.headers, CONTENT_TYPE).and_then(|value| value.split(';').next());
        let is_form =
            media_type.is_some_and(|name| name.trim().eq_ignore_ascii_case("application/x-www-form-urlencoded"));
        if is_form || body.is_empty() { Self::parse(&body) } else { Err(BadParams::ContentType) }
    }

    pub fn from_query(parts: &Parts) -> Result<Self, BadParams> {
        Self::parse(parts.uri.query().unwrap_or_default().as_bytes())
    }

    fn parse(encoded: &[u8]) -> Result<Self, BadParams> {
        let pairs: Vec<(String, String)> = url::form_urlencoded::parse(encoded).into_owned().collect();
        // The parser turns invalid UTF-8 into the replacement character.
        let unreadable = |text: &String| text.contains(['\0', char::REPLACEMENT_CHARACTER]);
        if pairs.iter().any(|(name, value)| unreadable(name) || unreadable(value)) {
            return Err(BadParams::Encoding);
        }
        Ok(Self(pairs))
    }

    /// An empty value counts as none, and so does a repeated one: neither copy can be trusted.
    pub fn get(&self, name: &str) -> Option<&str> {
        let mut values = self.all(name);
        values.next().filter(|_| values.next().is_none())
    }

    /// The value, or the empty string: a form's field.
    pub fn field(&self, name: &str) -> &str {
        self.get(name).unwrap_or_default()
    }

    pub fn owned(&self, name: &str) -> Option<String> {
        self.get(name).map(str::to_owned)
    }

    pub fn all(&self, name: &str) -> impl Iterator<Item = &str> {
        self.0.iter().filter(move |(key, value)| key == name && !value.is_empty()).map(|(_, value)| value.as_str())
    }

    pub fn pairs(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, value)| (name.as_str(), value.as_str()))
    }

    pub fn repeated(&self) -> Option<&str> {
        let mut seen = HashSet::new();
        self.0.iter().map(|(name, _)| name.as_str()).find(|name| !seen.insert(*name) && !LISTS.contains(name))
    }

    /// The workspace, agency or node that the request names.
    pub fn context(&self) -> Context {
        Context {
            workspace_id: self.owned("workspace_id"),
            agency_id: self.owned("agency_id"),
            node_id: self.owned("node_id"),
        }
    }
}
