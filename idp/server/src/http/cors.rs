//! Which other sites' scripts may read our answers.

use axum::extract::{Request, State};
use axum::http::header::{self, ORIGIN};
use axum::http::{HeaderMap, HeaderValue, Method, StatusCode};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use keystead_core::issuer::paths;

use crate::App;

const FOR_PUBLIC_CLIENTS: [&str; 5] = [paths::TOKEN, paths::USERINFO, paths::REVOKE, paths::PAR, paths::DEVICE];

enum Permission {
    Anyone,
    /// With a token, but never with the cookie.
    Origin(HeaderValue),
    OriginWithCookie(HeaderValue),
}

fn permission(app: &App, request: &Request) -> Option<Permission> {
    let path = app.route_of(request.uri().path());
    if path.starts_with("/.well-known/") {
        return Some(Permission::Anyone);
    }
    let value = request.headers().get(ORIGIN)?;
    let (origin, is_api) = (value.to_str().ok()?, path.starts_with("/api/"));
    if is_api && app.settings.api_origins.iter().any(|own| own == origin) {
        return Some(Permission::OriginWithCookie(value.clone()));
    }
    // Passwords are typed into the platform's own pages only.
    let signs_in = path.strip_prefix("/api/v1/auth/").is_some_and(|rest| !["refresh", "logout"].contains(&rest));
    let open_to_clients = FOR_PUBLIC_CLIENTS.contains(&path) || (is_api && !signs_in);
    (open_to_clients && app.catalog.is_public_client_origin(origin)).then(|| Permission::Origin(value.clone()))
}

pub async fn allow_known_origins(State(app): State<App>, request: Request, next: Next) -> Response {
    let Some(permission) = permission(&app, &request) else { return next.run(request).await };
    let mut response = if request.method() == Method::OPTIONS { preflight() } else { next.run(request).await };
    let headers = response.headers_mut();
    if let Permission::OriginWithCookie(_) = permission {
        headers.insert(header::ACCESS_CONTROL_ALLOW_CREDENTIALS, HeaderValue::from_static("true"));
    }
    match permission {
        Permission::Anyone => allow_anyone(headers),
        Permission::Origin(origin) | Permission::OriginWithCookie(origin) => {
            let exposed = HeaderValue::from_static("etag, retry-after, www-authenticate, x-request-id");
            headers.insert(header::ACCESS_CONTROL_EXPOSE_HEADERS, exposed);
            headers.append(header::VARY, HeaderValue::from_static("origin"));
            headers.insert(header::ACCESS_CONTROL_ALLOW_ORIGIN, origin);
        }
    }
    response
}

pub fn allow_anyone(headers: &mut HeaderMap) {
    headers.insert(header::ACCESS_CONTROL_ALLOW_ORIGIN, const { HeaderValue::from_static("*") });
}

fn preflight() -> Response {
    let headers = [
        (header::ACCESS_CONTROL_ALLOW_METHODS, "GET, POST, PUT, PATCH, DELETE"),
        (header::ACCESS_CONTROL_ALLOW_HEADERS, "authorization, content-type, dpop, idempotency-key, if-none-match"),
        (header::ACCESS_CONTROL_MAX_AGE, "600"),
    ];
    (StatusCode::NO_CONTENT, headers).into_response()
}

/// Whether the browser says that one of our own pages, or one at `also`, made the request. `None` if it says nothing.
pub fn is_from_own_page(app: &App, headers: &HeaderMap, also: &[String]) -> Option<bool> {
    // Compared as bytes: a value that cannot be read is not ours, and is not absent either.
    let listed = headers.get(ORIGIN).map(|origin| *origin == app.issuer.origin() || also.iter().any(|o| origin == o));
    let same_origin = headers.get("sec-fetch-site").map(|site| site == "same-origin");
    listed.into_iter().chain(same_origin).reduce(|a, b| a || b)
}
