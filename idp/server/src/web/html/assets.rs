//! Styles and scripts, built into the binary.

use std::sync::LazyLock;

use axum::Router;
use axum::http::header::{CACHE_CONTROL, CONTENT_TYPE};
use axum::routing::get;
use keystead_core::vault::fingerprint;

const CSS: &str = "text/css; charset=utf-8";
const SCRIPT: &str = "text/javascript; charset=utf-8";

const ASSETS: &[(&str, &str, &str)] = &[
    ("accounts.css", CSS, include_str!("../../../assets/accounts.css")),
    ("console.css", CSS, include_str!("../../../assets/console.css")),
    ("form-post.js", SCRIPT, include_str!("../../../assets/form-post.js")),
    ("keystead.css", CSS, include_str!("../../../assets/keystead.css")),
    ("mark.svg", "image/svg+xml", include_str!("../../../assets/mark.svg")),
    ("passkey.js", SCRIPT, include_str!("../../../assets/passkey.js")),
];

static VERSION: LazyLock<String> =
    LazyLock::new(|| fingerprint(ASSETS.iter().map(|(_, _, content)| *content).collect::<String>()));

/// The query changes with the content, so an upgrade is not hidden by a cache.
pub fn path(name: &str) -> String {
    format!("/assets/{name}?v={}", &VERSION[..8])
}

pub fn routes<S: Clone + Send + Sync + 'static>() -> Router<S> {
    ASSETS.iter().fold(Router::new(), |routes, &(name, media_type, content)| {
        let headers = [(CONTENT_TYPE, media_type), (CACHE_CONTROL, "public, max-age=3600")];
        routes.route(&format!("/assets/{name}"), get(async move || (headers, content)))
    })
}
