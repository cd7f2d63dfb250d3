//! A request's span, for OpenTelemetry. Like the access log, it holds the route's pattern and never the path.

use axum::extract::Request;
use axum::http::StatusCode;
use opentelemetry_http::HeaderExtractor;
use tracing::Span;
use tracing::field::Empty;
use tracing_opentelemetry::OpenTelemetrySpanExt;

/// Disabled, and free, unless traces are sent.
pub fn start(request: &Request, route: &str, request_id: &str) -> Span {
    let span = tracing::trace_span!(
        target: "keystead::trace",
        "http",
        otel.name = format!("{} {route}", request.method()),
        otel.kind = "server",
        otel.status_code = Empty,
        http.request.method = request.method().as_str(),
        http.route = route,
        http.response.status_code = Empty,
        keystead.request_id = request_id,
    );
    if !span.is_disabled() {
        let caller = opentelemetry::global::get_text_map_propagator(|headers| {
            headers.extract(&HeaderExtractor(request.headers()))
        });
        // It fails only when the span is there for the log alone.
        let _ = span.set_parent(caller);
    }
    span
}

pub fn finish(span: Span, status: StatusCode) {
    span.record("http.response.status_code", i64::from(status.as_u16()));
    if status.is_server_error() {
        span.record("otel.status_code", "error");
    }
}
