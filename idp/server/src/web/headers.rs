//! Reading a request's headers.

use axum::http::HeaderMap;
use axum::http::header::{ACCEPT_LANGUAGE, AUTHORIZATION, AsHeaderName};

/// Nothing if it is not ASCII. Use [`header_items`] for a list, and never take this for absence where absence allows more.
pub fn header(headers: &HeaderMap, name: impl AsHeaderName) -> Option<&str> {
    headers.get(name)?.to_str().ok()
}

/// The items of a list, over all its lines. One that is not ASCII is empty, so it neither hides nor moves the others.
pub fn header_items(headers: &HeaderMap, name: impl AsHeaderName) -> impl DoubleEndedIterator<Item = &str> {
    let items = headers.get_all(name).into_iter().flat_map(|line| line.as_bytes().split(|byte| *byte == b','));
    items.map(|item| str::from_utf8(item).ok().filter(|text| text.is_ascii()).unwrap_or_default().trim())
}

/// What can be read of `Accept-Language`.
pub fn accepted_languages(headers: &HeaderMap) -> String {
    header_items(headers, ACCEPT_LANGUAGE).collect::<Vec<_>>().join(",")
}

/// The credentials in the `Authorization` header, if it uses this scheme.
pub fn authorization<'a>(headers: &'a HeaderMap, scheme: &str) -> Option<&'a str> {
    // The scheme is compared first, since a token is long and callers try several.
    let (given, rest) = headers.get(AUTHORIZATION)?.as_bytes().split_at_checked(scheme.len())?;
    let credentials = rest.strip_prefix(b" ").filter(|_| given.eq_ignore_ascii_case(scheme.as_bytes()))?;
    Some(str::from_utf8(credentials).ok().filter(|text| text.is_ascii())?.trim())
}
