//! Cookies: always `HttpOnly` and `SameSite=Lax`, `Secure` under https, and limited to the issuer's path.

use axum::http::header::{COOKIE, SET_COOKIE};
use axum::http::{HeaderMap, HeaderValue};
use axum::response::{IntoResponseParts, ResponseParts};
use chrono::TimeDelta;
use cookie::{Cookie, SameSite};

use crate::base::Base;
use crate::identity::sign_in::{BrowserSecret, SessionSecrets};

pub const SESSION: &str = "id-session";
/// Tells a browser that has been here before from a new one. It opens nothing.
pub const BROWSER: &str = "id-browser";
pub const CSRF: &str = "id-csrf";

/// Nothing when the name comes twice: one of the two was planted by a sibling domain.
pub fn read(headers: &HeaderMap, name: &str) -> Option<String> {
    let lines = headers.get_all(COOKIE).iter().map(|line| String::from_utf8_lossy(line.as_bytes()));
    let mut named = lines.flat_map(Cookie::split_parse).flatten().filter(|cookie| cookie.name() == name);
    let cookie = named.next().filter(|cookie| !cookie.value().is_empty() && named.next().is_none())?;
    Some(cookie.value().to_owned())
}

/// Put it in a response tuple to set the cookie.
pub struct SetCookie(Cookie<'static>);

impl SetCookie {
    /// Without a lifetime, it lasts until the browser closes.
    pub fn new(base: &Base, name: &'static str, value: String, lifetime: Option<TimeDelta>) -> Self {
        let path = Some(base.issuer.base_path()).filter(|path| !path.is_empty()).unwrap_or("/");
        let mut cookie = Cookie::build((name, value))
            .path(path.to_owned())
            .http_only(true)
            .same_site(SameSite::Lax)
            .secure(base.issuer.is_https())
            .build();
        cookie.set_max_age(lifetime.map(|lifetime| cookie::time::Duration::seconds(lifetime.num_seconds())));
        Self(cookie)
    }

    pub fn session(base: &Base, secret: BrowserSecret) -> Self {
        Self::new(base, SESSION, secret.value, Some(secret.lifetime))
    }

    pub fn browser(base: &Base, mark: BrowserSecret) -> Self {
        Self::new(base, BROWSER, mark.value, Some(mark.lifetime))
    }

    pub fn removal(base: &Base, name: &'static str) -> Self {
        Self::new(base, name, String::new(), Some(TimeDelta::zero()))
    }
}

impl IntoResponseParts for SetCookie {
    type Error = std::convert::Infallible;

    fn into_response_parts(self, mut parts: ResponseParts) -> Result<ResponseParts, Self::Error> {
        if let Ok(value) = HeaderValue::try_from(self.0.to_string()) {
            parts.headers_mut().append(SET_COOKIE, value);
        }
        Ok(parts)
    }
}

/// The session's, and the one by which the browser is recognised next time.
pub type SessionCookies = (SetCookie, SetCookie);

pub fn of_sign_in(base: &Base, secrets: SessionSecrets) -> SessionCookies {
    (SetCookie::session(base, secrets.session), SetCookie::browser(base, secrets.browser))
}
