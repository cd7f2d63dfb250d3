//! The guard on calls to URLs from resources, against servers of the test's own.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use axum::Router;
use axum::response::Redirect;
use axum::routing::get;

use super::client_auth::{add_service, assertion, with_assertion};
use super::*;

async fn key_server(key: &TheirKey) -> (String, Arc<AtomicUsize>) {
    let (jwks, calls) = (key.jwks().to_string(), Arc::new(AtomicUsize::new(0)));
    let (padded, counter) = (jwks.clone() + &" ".repeat(1024 * 1024), calls.clone());
    let counted = async move || {
        counter.fetch_add(1, Ordering::SeqCst);
        jwks
    };
    let routes = Router::new()
        .route("/keys", get(counted))
        .route("/moved", get(async || Redirect::temporary("/keys")))
        .route("/large", get(async move || padded));
    (local_server(routes).await, calls)
}

async fn status_with_keys_at(idp: &Idp, key: &TheirKey, uri: String) -> u16 {
    add_service(idp, Authentication::JwksUri { uri }).await;
    with_assertion(idp, "service", &assertion(idp, key, json!({}))).await.status
}

#[tokio::test]
async fn a_private_address_is_not_called_by_number_or_by_name_unless_allowed() {
    let (guarded, allowing, key) = (Idp::start().await, provider(|_| {}).await, TheirKey::new());
    let (url, calls) = key_server(&key).await;
    let uris = ["127.0.0.1", "localhost", "2130706433"].map(|host| url.replace("127.0.0.1", host) + "/keys");
    for uri in uris.clone() {
        assert_eq!(status_with_keys_at(&guarded, &key, uri).await, 401);
    }
    assert_eq!(calls.load(Ordering::SeqCst), 0);
    for uri in uris {
        assert_eq!(status_with_keys_at(&allowing, &key, uri).await, 200);
    }
}

#[tokio::test]
async fn redirects_are_not_followed_and_large_replies_not_read() {
    let (idp, key) = (provider(|_| {}).await, TheirKey::new());
    let (url, calls) = key_server(&key).await;
    for path in ["/moved", "/large"] {
        assert_eq!(status_with_keys_at(&idp, &key, format!("{url}{path}")).await, 401);
    }
    assert_eq!(calls.load(Ordering::SeqCst), 0);
}
