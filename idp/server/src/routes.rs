//! Putting the routes together, and serving them.

use std::net::SocketAddr;
use std::time::Duration;

use axum::Router;
use axum::extract::DefaultBodyLimit;
use axum::middleware::from_fn_with_state;
use axum::response::Redirect;
use axum::routing::get;
use axum::serve::ListenerExt;
use tokio::net::TcpListener;

use crate::{App, api, http, oidc, ops, pages};

/// How long requests in flight get to finish once the listener has closed.
const LONGEST_DRAIN: Duration = Duration::from_secs(20);

fn public(app: &App) -> Router {
    let pages = pages::routes()
        .merge(oidc::pages())
        .merge(crate::console::routes(app))
        .layer(from_fn_with_state(app.clone(), pages::explain_errors));
    let routes =
        Router::new().route("/healthz", get(ops::health)).merge(oidc::endpoints()).merge(pages).merge(api::routes());
    let routes = routes.merge(crate::scim::routes());
    let routes = match app.issuer.base_path() {
        "" => routes,
        // A proxy in front may pass the issuer's path on, or strip it.
        base => {
            let home = Redirect::to(base);
            let nested = routes.clone().nest(base, routes).route(&format!("{base}/"), get(async || home));
            nested.merge(oidc::discovery::routes_for_path(base))
        }
    };
    routes
        .fallback(pages::not_found)
        .layer(DefaultBodyLimit::max(http::LARGEST_BODY))
        .layer(from_fn_with_state(app.clone(), http::cors::allow_known_origins))
        .layer(from_fn_with_state(app.clone(), http::observe))
        .with_state(app.clone())
}

/// Serves the provider, with `extra` routes beside it, until `shutdown`; then lets requests in flight finish.
pub async fn serve(
    app: App,
    extra: Router,
    listener: TcpListener,
    ops_listener: TcpListener,
    shutdown: impl Future<Output = ()>,
) -> std::io::Result<()> {
    let _stop_jobs = app.stopped.clone().drop_guard();
    let closing = app.stopped.child_token();
    let listener = listener.tap_io(|stream| drop(stream.set_nodelay(true)));
    let service = public(&app).merge(extra).into_make_service_with_connect_info::<SocketAddr>();
    let public = axum::serve(listener, service).with_graceful_shutdown(closing.clone().cancelled_owned());
    let ops = axum::serve(ops_listener, ops::routes().with_state(app.clone()));
    let drain = async {
        shutdown.await;
        app.draining.cancel();
        tokio::time::sleep(app.settings.shutdown_delay).await;
        closing.cancel();
        tokio::time::sleep(LONGEST_DRAIN).await;
    };
    tokio::select! {
        outcome = public => outcome,
        outcome = ops => outcome,
        () = drain => Ok(()),
    }
}
