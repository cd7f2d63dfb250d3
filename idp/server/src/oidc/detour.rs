//! Keeping a link to the issuer from leading, unseen, to the site of whoever declared a client (RFC 9700 §4.11.2).

use std::convert::Infallible;

use askama::Template;
use axum::extract::FromRequestParts;
use axum::http::header::REFERER;
use axum::http::request::Parts;
use keystead_core::clients::{Client, comparable_origin};
use keystead_core::issuer::is_loopback;
use url::Url;

use crate::web::header;
use crate::web::html::Page;

/// How the browser says that it came here.
#[derive(Default)]
pub struct Arrival {
    /// In a frame or a script nobody can be shown a page, and nobody is misled by an address.
    fills_window: bool,
    from_origin: Option<String>,
}

impl<S: Sync> FromRequestParts<S> for Arrival {
    type Rejection = Infallible;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Infallible> {
        Ok(Self {
            fills_window: header(&parts.headers, "sec-fetch-dest") == Some("document"),
            from_origin: header(&parts.headers, REFERER).and_then(comparable_origin),
        })
    }
}

impl Arrival {
    /// Whether the user must be told where `uri` leads: neither the platform nor their own way here vouches for it.
    pub fn needs_detour(&self, client: &Client, uri: &str) -> bool {
        let first_party = client.settings.first_party_redirect_uris.iter().filter_map(|own| comparable_origin(own));
        let mut known = first_party.chain(self.from_origin.clone());
        let is_vouched_for = !client.needs_consent(uri)
            || Url::parse(uri).is_ok_and(|url| url.is_special() && is_loopback(&url))
            || comparable_origin(uri).is_some_and(|origin| known.any(|known| known == origin));
        self.fills_window && !is_vouched_for
    }
}

/// A page that names a destination, and leaves it to the user to go there.
#[derive(Template)]
#[template(path = "detour.html")]
pub struct Detour<'a> {
    pub page: &'a Page,
    /// The catalogue's key.
    pub title: &'a str,
    pub detail: Option<&'a str>,
    pub uri: &'a str,
    /// To be posted to `uri`. With none, it is a link.
    pub fields: Vec<(&'a str, &'a str)>,
}

impl Detour<'_> {
    fn host(&self) -> String {
        destination(self.uri).unwrap_or_default()
    }
}

/// The host of a web address, or the scheme of an app's.
pub fn destination(uri: &str) -> Option<String> {
    let url = Url::parse(uri).ok()?;
    Some(url.host_str().filter(|_| url.is_special()).unwrap_or(url.scheme()).to_owned())
}
