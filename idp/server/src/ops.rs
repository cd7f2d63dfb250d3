//! The listener for probes and Prometheus.

use axum::Router;
use axum::extract::State;
use axum::http::StatusCode;
use axum::http::header::CONTENT_TYPE;
use axum::response::IntoResponse;
use axum::routing::get;
use prometheus::core::Collector;

use crate::App;

pub fn routes() -> Router<App> {
    Router::new().route("/healthz", get(health)).route("/readyz", get(readiness)).route("/metrics", get(metrics))
}

/// Adds a metric of the process around the provider to `/metrics`.
pub fn register_metric(app: &App, metric: impl Collector + 'static) -> prometheus::Result<()> {
    app.metrics.registry.register(Box::new(metric))
}

pub async fn health() -> &'static str {
    "ok\n"
}

/// A replica without its database stays ready. All would leave the Service at once, and the JWKS with them.
async fn readiness(State(app): State<App>) -> (StatusCode, &'static str) {
    if app.draining.is_cancelled() { (StatusCode::SERVICE_UNAVAILABLE, "stopping\n") } else { (StatusCode::OK, "ok\n") }
}

async fn metrics(State(app): State<App>) -> Result<impl IntoResponse, StatusCode> {
    app.metrics.database_up.set(app.store.is_reachable().into());
    app.metrics.database_clock_lead.set(app.store.clock_lead().as_seconds_f64());
    let text = prometheus::TextEncoder::new().encode_to_string(&app.metrics.registry.gather());
    Ok(([(CONTENT_TYPE, prometheus::TEXT_FORMAT)], text.map_err(|_| StatusCode::INTERNAL_SERVER_ERROR)?))
}
