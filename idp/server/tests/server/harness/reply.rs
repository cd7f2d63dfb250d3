use std::collections::HashMap;

use reqwest::RequestBuilder;
use reqwest::header::HeaderMap;
use serde_json::Value;
use url::Url;

/// A response, read whole. Indexing reads its JSON.
#[derive(Debug)]
pub struct Reply {
    pub url: Url,
    pub status: u16,
    pub headers: HeaderMap,
    pub text: String,
    pub json: Value,
}

pub trait Call {
    async fn reply(self) -> Reply;
}

impl Call for RequestBuilder {
    async fn reply(self) -> Reply {
        let response = self.send().await.unwrap();
        let (url, status, headers) = (response.url().clone(), response.status().as_u16(), response.headers().clone());
        let text = response.text().await.unwrap();
        Reply { url, status, headers, json: serde_json::from_str(&text).unwrap_or_default(), text }
    }
}

impl Reply {
    #[track_caller]
    pub fn expect(self, status: u16) -> Self {
        assert_eq!(self.status, status, "{}: {}", self.url.path(), self.text);
        self
    }

    #[track_caller]
    pub fn expect_error(self, status: u16, code: &str) -> Self {
        assert_eq!((self.status, self["error"].as_str()), (status, Some(code)), "{}", self.text);
        self
    }

    #[track_caller]
    pub fn string(&self, field: &str) -> &str {
        self[field].as_str().unwrap_or_else(|| panic!("no {field} in {}", self.text))
    }

    /// Empty when it is missing.
    pub fn header(&self, name: &str) -> &str {
        self.headers.get(name).map_or("", |value| value.to_str().unwrap())
    }

    pub fn location(&self) -> Option<Url> {
        self.headers.contains_key("location").then(|| self.url.join(self.header("location")).unwrap())
    }

    /// The query that a redirect carries.
    #[track_caller]
    pub fn redirect_query(&self) -> HashMap<String, String> {
        let location = self.location().unwrap_or_else(|| panic!("no redirect from {}: {}", self.url.path(), self.text));
        location.query_pairs().into_owned().collect()
    }
}

impl std::ops::Index<&str> for Reply {
    type Output = Value;

    fn index(&self, field: &str) -> &Value {
        &self.json[field]
    }
}

/// A JWT's claims, unverified.
pub fn claims(token: &str) -> Value {
    jsonwebtoken::dangerous::insecure_decode_claims(token).unwrap()
}
