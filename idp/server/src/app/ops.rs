//! The listener for probes and Prometheus.

use std::sync::Arc;

use axum::Router;
use axum::extract::State;
use axum::http::StatusCode;
use axum::http::header::CONTENT_TYPE;
use axum::response::IntoResponse;
use axum::routing::get;
use prometheus::core::Collector;
use tokio_util::sync::CancellationToken;

use super::App;
use crate::base::Base;

/// `draining` is cancelled when the process is asked to stop, while it still serves.
pub fn routes(base: Arc<Base>, draining: CancellationToken) -> Router {
    Router::new()
        .route("/healthz", get(health))
        .route("/readyz", get(readiness).with_state(draining))
        .route("/metrics", get(metrics).with_state(base))
}

/// Adds a metric of the process around the provider to `/metrics`.
pub fn register_metric(app: &App, metric: impl Collector + 'static) -> prometheus::Result<()> {
    app.base.metrics.registry.register(Box::new(metric))
}

pub async fn health() -> &'static str {
    "ok\n"
}

/// A replica without its database stays ready. All would leave the Service at once, and the JWKS with them.
async fn readiness(State(draining): State<CancellationToken>) -> (StatusCode, &'static str) {
    if draining.is_cancelled() { (StatusCode::SERVICE_UNAVAILABLE, "stopping\n") } else { (StatusCode::OK, "ok\n") }
}

async fn metrics(State(base): State<Arc<Base>>) -> Result<impl IntoResponse, StatusCode> {
    base.metrics.database_up.set(base.store.is_reachable().into());
    base.metrics.database_clock_lead.set(base.store.clock_lead().as_seconds_f64());
    let text = prometheus::TextEncoder::new().encode_to_string(&base.metrics.registry.gather());
    Ok(([(CONTENT_TYPE, prometheus::TEXT_FORMAT)], text.map_err(|_| StatusCode::INTERNAL_SERVER_ERROR)?))
}
