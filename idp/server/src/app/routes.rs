//! Putting the surfaces together, and serving them.

use std::time::Duration;

use axum::Router;
use axum::response::Redirect;
use axum::routing::get;
use tokio::net::TcpListener;
use tokio_util::sync::CancellationToken;

use super::{App, heap, ops};
use crate::api::{self, ApiState};
use crate::console::{self, ConsoleState};
use crate::oidc::{self, OAuthError, OidcState};
use crate::pages::{self, PagesState};
use crate::scim::{self, ScimError};
use crate::web::connections;
use crate::web::json::ApiError;
use crate::web::stack::{Errors, Stack};

/// How long requests in flight get to finish once the listener has closed.
const LONGEST_DRAIN: Duration = Duration::from_secs(20);

/// Every route of the public port. None is served but through the [`Stack`].
fn public(app: &App, extra: Router) -> Router {
    let App { base, identity, machines, tenancy, tokens, api_origins, .. } = app.clone();
    let oidc = OidcState { identity: identity.clone(), tokens: tokens.clone(), documents: Default::default() };
    let console = ConsoleState { identity: identity.clone(), tenancy: tenancy.clone(), tokens: tokens.clone() };
    let pages = pages::routes(PagesState { identity: identity.clone(), machines: machines.clone() });
    let stack = |errors| Stack { identity: identity.clone(), api_origins: api_origins.clone(), errors };
    let scim = scim::routes(tokens.clone());
    let api = ApiState {
        base: base.clone(),
        identity: identity.clone(),
        origins: api_origins.clone(),
        machines,
        tenancy,
        tokens,
    };

    let base_path = base.issuer.base_path();
    let mut endpoints = under(base_path, oidc::endpoints(oidc.clone()));
    let mut pages = under(base_path, pages.merge(oidc::pages(oidc.clone())).merge(console::routes(console)));
    if !base_path.is_empty() {
        let home = Redirect::to(base_path);
        pages = pages.route(&format!("{base_path}/"), get(async || home));
        endpoints = endpoints.merge(oidc::discovery::routes_for_path(base_path).with_state(oidc));
    }
    let api = under(base_path, api::routes(api).route("/healthz", get(ops::health)));
    let pages = pages.merge(extra).fallback_service(axum::routing::any(pages::not_found).with_state(app.clone()));
    Router::new()
        .merge(stack(Errors::like::<OAuthError>()).around(endpoints))
        .merge(stack(Errors::like::<ApiError>()).around(api))
        .merge(stack(Errors::like::<ScimError>()).around(under(base_path, scim)))
        .merge(stack(Errors::Pages).around(pages))
}

/// A proxy in front may pass the issuer's path on, or strip it.
fn under(base_path: &str, routes: Router) -> Router {
    if base_path.is_empty() { routes } else { routes.clone().nest(base_path, routes) }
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
    let draining = CancellationToken::new();
    let routes = public(&app, extra);
    heap::trim();
    let ops_routes = ops::routes(app.base.clone(), draining.clone());
    let public = connections::serve(listener, routes, app.connections, closing.clone());
    let ops = connections::serve(ops_listener, ops_routes, app.connections, app.stopped.child_token());
    let drain = async {
        shutdown.await;
        draining.cancel();
        tokio::time::sleep(app.shutdown_delay).await;
        closing.cancel();
        tokio::time::sleep(LONGEST_DRAIN).await;
    };
    tokio::select! {
        () = public => {}
        () = drain => {}
        () = ops => {}
    }
    Ok(())
}
