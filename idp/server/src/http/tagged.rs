//! JSON with an ETag, for conditional requests (RFC 9110 §13.1.2).

use axum::body::Bytes;
use axum::http::header::{CACHE_CONTROL, CONTENT_TYPE, ETAG, IF_NONE_MATCH};
use axum::http::{HeaderMap, HeaderValue, StatusCode};
use axum::response::{IntoResponse, Response};
use keystead_core::vault::fingerprint;

use super::header;

pub struct Tagged {
    body: Bytes,
    headers: HeaderMap,
}

impl Tagged {
    pub fn json(body: Bytes, cache_control: &str) -> Self {
        let values = [(ETAG, format!("\"{}\"", fingerprint(&body))), (CACHE_CONTROL, cache_control.to_owned())];
        let headers = values.into_iter().filter_map(|(name, value)| Some((name, HeaderValue::try_from(value).ok()?)));
        Self { body, headers: headers.collect() }
    }

    pub fn respond(&self, request: &HeaderMap) -> Response {
        let mut known = header(request, IF_NONE_MATCH).into_iter().flat_map(|tags| tags.split(',')).map(str::trim);
        if known.any(|tag| tag == "*" || Some(tag.trim_start_matches("W/")) == header(&self.headers, ETAG)) {
            return (StatusCode::NOT_MODIFIED, self.headers.clone()).into_response();
        }
        let json = [(CONTENT_TYPE, HeaderValue::from_static("application/json"))];
        (self.headers.clone(), json, self.body.clone()).into_response()
    }
}
