//! Form-encoded parameters, read as RFC 6749 §3.1 demands.

use std::collections::HashSet;

use axum::body::Body;
use axum::http::Method;
use axum::http::request::Parts;
use keystead_core::access::Context;
use keystead_core::text;
use keystead_core::tokens::LONGEST_JWT;

use super::body::{self, BadBody};

/// RFC 8707 and RFC 8693 let these repeat.
const LISTS: [&str; 2] = ["resource", "audience"];
/// These may hold a JWT.
const TOKENS: [&str; 6] =
    ["access_token", "actor_token", "client_assertion", "id_token_hint", "subject_token", "token"];
const MOST_PARAMETERS: usize = 1000;
const MEDIA_TYPE: &str = "application/x-www-form-urlencoded";

/// Not `Debug`: these hold secrets.
#[derive(Default)]
pub struct Params(Vec<(String, String)>);

impl Params {
    /// From the body of a POST, else from the query.
    pub async fn read(parts: &Parts, body: Body) -> Result<Self, BadBody> {
        if parts.method == Method::POST {
            Self::from_body(parts, body, body::LARGEST).await
        } else {
            Self::from_query(parts)
        }
    }

    pub async fn from_body(parts: &Parts, body: Body, limit: usize) -> Result<Self, BadBody> {
        let body = body::read(parts, body, limit).await?;
        if body::has_type(parts, MEDIA_TYPE) || body.is_empty() {
            Self::parse(&body)
        } else {
            Err(BadBody::MediaType(MEDIA_TYPE))
        }
    }

    pub fn from_query(parts: &Parts) -> Result<Self, BadBody> {
        Self::parse(parts.uri.query().unwrap_or_default().as_bytes())
    }

    fn parse(encoded: &[u8]) -> Result<Self, BadBody> {
        text::check_percent_encoded(encoded)?;
        let params = Self(url::form_urlencoded::parse(encoded).into_owned().take(MOST_PARAMETERS + 1).collect());
        if params.0.len() > MOST_PARAMETERS {
            return Err(BadBody::TooMany(MOST_PARAMETERS));
        }
        match TOKENS.into_iter().find(|name| params.all(name).any(|token| token.len() > LONGEST_JWT)) {
            Some(name) => Err(BadBody::LongToken(name)),
            None => Ok(params),
        }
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
