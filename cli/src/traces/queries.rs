//! A span for each query. sqlx tells of one only when it has ended, so the span is dated back.

use std::time::{Duration, SystemTime};

use opentelemetry::trace::{Span, SpanKind, TraceContextExt, Tracer};
use opentelemetry::{Context, KeyValue};
use opentelemetry_sdk::trace::SdkTracer;
use tracing::field::{Field, Visit};
use tracing::{Event, Subscriber};
use tracing_subscriber::{Layer, layer};

pub const TARGET: &str = "sqlx::query";

pub struct QuerySpans(pub SdkTracer);

impl<S: Subscriber> Layer<S> for QuerySpans {
    #[expect(clippy::disallowed_methods, reason = "the other spans of a trace go by the system's time too")]
    fn on_event(&self, event: &Event<'_>, _: layer::Context<'_, S>) {
        let parent = Context::current();
        // Background jobs ask all the time, and are part of no trace.
        if !parent.span().span_context().is_sampled() {
            return;
        }
        let mut query = Query::default();
        event.record(&mut query);
        // sqlx leaves out a statement that is no longer than its summary.
        let text = if query.statement.is_empty() { query.summary.clone() } else { query.statement };
        self.0
            .span_builder(query.summary)
            .with_kind(SpanKind::Client)
            .with_start_time(SystemTime::now() - query.elapsed)
            .with_attributes([KeyValue::new("db.system.name", "postgresql"), KeyValue::new("db.query.text", text)])
            .start_with_context(&self.0, &parent)
            .end();
    }
}

#[derive(Default)]
struct Query {
    summary: String,
    statement: String,
    elapsed: Duration,
}

impl Visit for Query {
    fn record_str(&mut self, field: &Field, value: &str) {
        match field.name() {
            "summary" => self.summary = value.into(),
            "db.statement" => self.statement = value.trim().into(),
            _ => {}
        }
    }

    fn record_f64(&mut self, field: &Field, value: f64) {
        if field.name() == "elapsed_secs" {
            self.elapsed = Duration::try_from_secs_f64(value).unwrap_or_default();
        }
    }

    fn record_debug(&mut self, _: &Field, _: &dyn std::fmt::Debug) {}
}
