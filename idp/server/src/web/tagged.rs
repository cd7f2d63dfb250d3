//! JSON with an ETag, for conditional requests (RFC 9110 §13.1.2).

use axum::body::Bytes;
use axum::http::header::{CACHE_CONTROL, CONTENT_TYPE, ETAG, IF_NONE_MATCH};
use axum::http::{HeaderMap, HeaderValue, StatusCode};
use axum::response::{IntoResponse, Response};
use keystead_core::vault::fingerprint;

use super::{header, header_items};

/// Room for the headers that every reply gains later, so that the map never grows.
const ROOM_FOR_HEADERS: usize = 12;

pub struct Tagged {
    body: Bytes,
    headers: HeaderMap,
}

impl Tagged {
    pub fn json(body: Bytes, cache_control: &str) -> Self {
        let values = [(ETAG, format!("\"{}\"", fingerprint(&body))), (CACHE_CONTROL, cache_control.to_owned())];
        let values = values.into_iter().filter_map(|(name, value)| Some((name, HeaderValue::try_from(value).ok()?)));
        Self { body, headers: values.collect() }
    }

    pub fn respond(&self, request: &HeaderMap) -> Response {
        let mut known = header_items(request, IF_NONE_MATCH);
        if known.any(|tag| tag == "*" || Some(tag.trim_start_matches("W/")) == header(&self.headers, ETAG)) {
            return (StatusCode::NOT_MODIFIED, self.headers.clone()).into_response();
        }
        let mut response = Response::new(self.body.clone().into());
        let headers = response.headers_mut();
        headers.reserve(ROOM_FOR_HEADERS);
        headers.extend(self.headers.iter().map(|(name, value)| (name.clone(), value.clone())));
        headers.insert(CONTENT_TYPE, const { HeaderValue::from_static("application/json") });
        response
    }
}
