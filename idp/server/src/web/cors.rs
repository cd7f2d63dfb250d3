//! Which other sites' scripts may read our answers.

use std::sync::Arc;

use axum::extract::Request;
use axum::http::header::{self, ORIGIN};
use axum::http::{HeaderMap, HeaderValue, StatusCode};
use axum::response::{IntoResponse, Response};
use keystead_core::issuer::paths;

use crate::base::Base;

const FOR_PUBLIC_CLIENTS: [&str; 5] = [paths::TOKEN, paths::USERINFO, paths::REVOKE, paths::PAR, paths::DEVICE];

/// The origins of the platform's own front ends, which may call the API with the session cookie.
#[derive(Clone)]
pub struct ApiOrigins(pub Arc<[String]>);

pub(super) enum Permission {
    Anyone,
    /// With a token, but never with the cookie.
    Origin(HeaderValue),
    OriginWithCookie(HeaderValue),
}

pub(super) fn permission(base: &Base, api_origins: &ApiOrigins, request: &Request) -> Option<Permission> {
    let path = base.route_of(request.uri().path());
    if path.starts_with("/.well-known/") {
        return Some(Permission::Anyone);
    }
    let value = request.headers().get(ORIGIN)?;
    let (origin, is_api) = (value.to_str().ok()?, path.starts_with("/api/"));
    if is_api && api_origins.0.iter().any(|own| own == origin) {
        return Some(Permission::OriginWithCookie(value.clone()));
    }
    // Passwords are typed into the platform's own pages only.
    let signs_in = path.strip_prefix("/api/v1/auth/").is_some_and(|rest| !["refresh", "logout"].contains(&rest));
    let open_to_clients = FOR_PUBLIC_CLIENTS.contains(&path) || (is_api && !signs_in);
    (open_to_clients && base.catalog.is_public_client_origin(origin)).then(|| Permission::Origin(value.clone()))
}

pub(super) fn allow(permission: Permission, headers: &mut HeaderMap) {
    if let Permission::OriginWithCookie(_) = permission {
        headers.insert(header::ACCESS_CONTROL_ALLOW_CREDENTIALS, HeaderValue::from_static("true"));
    }
    match permission {
        Permission::Anyone => {
            headers.insert(header::ACCESS_CONTROL_ALLOW_ORIGIN, const { HeaderValue::from_static("*") });
        }
        Permission::Origin(origin) | Permission::OriginWithCookie(origin) => {
            let exposed = HeaderValue::from_static("etag, retry-after, www-authenticate, x-request-id");
            headers.insert(header::ACCESS_CONTROL_EXPOSE_HEADERS, exposed);
            headers.append(header::VARY, HeaderValue::from_static("origin"));
            headers.insert(header::ACCESS_CONTROL_ALLOW_ORIGIN, origin);
        }
    }
}

pub(super) fn preflight() -> Response {
    let headers = [
        (header::ACCESS_CONTROL_ALLOW_METHODS, "GET, POST, PUT, PATCH, DELETE"),
        (header::ACCESS_CONTROL_ALLOW_HEADERS, "authorization, content-type, dpop, idempotency-key, if-none-match"),
        (header::ACCESS_CONTROL_MAX_AGE, "600"),
    ];
    (StatusCode::NO_CONTENT, headers).into_response()
}

/// Whether the browser says that one of our own pages, or one at `also`, made the request. `None` if it says nothing.
pub fn is_from_own_page(base: &Base, headers: &HeaderMap, also: &[String]) -> Option<bool> {
    // Compared as bytes: a value that cannot be read is not ours, and is not absent either.
    let listed = headers.get(ORIGIN).map(|origin| *origin == base.issuer.origin() || also.iter().any(|o| origin == o));
    let same_origin = headers.get("sec-fetch-site").map(|site| site == "same-origin");
    listed.into_iter().chain(same_origin).reduce(|a, b| a || b)
}
