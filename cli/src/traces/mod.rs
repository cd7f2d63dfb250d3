//! Sending traces to an OpenTelemetry collector, as OTLP over HTTP.

mod queries;

use std::sync::OnceLock;
use std::time::Duration;

use anyhow::Context;
use async_trait::async_trait;
use opentelemetry::trace::TracerProvider;
use opentelemetry_http::{Bytes, HttpClient, HttpError, Request, Response};
use opentelemetry_otlp::{SpanExporter, WithExportConfig, WithHttpConfig};
use opentelemetry_sdk::Resource;
use opentelemetry_sdk::propagation::TraceContextPropagator;
use opentelemetry_sdk::trace::{Sampler, SdkTracerProvider};
use reqwest::Url;
use tokio::runtime::Handle;
use tracing::{Level, Metadata};
use tracing_subscriber::filter::{DynFilterFn, Targets};
use tracing_subscriber::{Layer, Registry};

use self::queries::QuerySpans;

/// Of the spans that begin a trace.
const TARGET: &str = "keystead::trace";
const EXPORT_TIMEOUT: Duration = Duration::from_secs(5);

static PROVIDER: OnceLock<SdkTracerProvider> = OnceLock::new();

#[derive(clap::Args)]
#[command(next_help_heading = "Traces")]
pub struct Traces {
    /// An OpenTelemetry collector's OTLP/HTTP address, such as `http://collector:4318` [default: no traces]
    #[arg(long, env = "KEYSTEAD_OTLP_ENDPOINT", value_name = "URL", value_parser = endpoint)]
    otlp_endpoint: Option<Url>,

    /// The share of traces to send, from 0 to 1; a caller's `traceparent` header decides for its own trace
    #[arg(long, env = "KEYSTEAD_TRACE_RATIO", value_name = "RATIO", default_value = "1", value_parser = ratio)]
    trace_ratio: f64,
}

impl Traces {
    /// `None` without a collector. Then no span is made and no thread started.
    pub fn layer(&self) -> anyhow::Result<Option<impl Layer<Registry> + use<>>> {
        let Some(endpoint) = &self.otlp_endpoint else { return Ok(None) };
        let client = reqwest::Client::builder().timeout(EXPORT_TIMEOUT).build()?;
        let exporter = SpanExporter::builder()
            .with_http()
            .with_endpoint(format!("{}/v1/traces", endpoint.as_str().trim_end_matches('/')))
            .with_http_client(Transport { client, runtime: Handle::current() })
            .build()
            .context("KEYSTEAD_OTLP_ENDPOINT cannot be used")?;
        let service = std::env::var("OTEL_SERVICE_NAME").unwrap_or_else(|_| "keystead".into());
        let provider = SdkTracerProvider::builder()
            .with_batch_exporter(exporter)
            .with_sampler(Sampler::ParentBased(Box::new(Sampler::TraceIdRatioBased(self.trace_ratio))))
            .with_resource(Resource::builder().with_service_name(service).build())
            .build();
        opentelemetry::global::set_text_map_propagator(TraceContextPropagator::new());
        let tracer = PROVIDER.get_or_init(|| provider).tracer("keystead");
        let layer = tracing_opentelemetry::layer().with_tracer(tracer.clone()).with_location(false).with_threads(false);
        let spans = layer.with_filter(DynFilterFn::new(|span, context| {
            span.target() == TARGET || (is_step(span) && context.lookup_current().is_some())
        }));
        let queries = QuerySpans(tracer).with_filter(Targets::new().with_target(queries::TARGET, Level::TRACE));
        Ok(Some(spans.and_then(queries)))
    }
}

/// A use case, an outbound call or a wait for a connection. Only our own, so nothing that a library logs can leave.
fn is_step(span: &Metadata) -> bool {
    span.is_span() && *span.level() == Level::TRACE && span.target().starts_with("keystead_")
}

/// Sends the spans that still wait.
pub async fn flush() {
    if let Some(provider) = PROVIDER.get()
        && let Ok(Err(error)) = tokio::task::spawn_blocking(|| provider.shutdown()).await
    {
        tracing::warn!(%error, "the last traces were not sent");
    }
}

/// The exporter calls from a thread of its own, and reqwest needs the runtime.
#[derive(Debug)]
struct Transport {
    client: reqwest::Client,
    runtime: Handle,
}

#[async_trait]
impl HttpClient for Transport {
    async fn send_bytes(&self, request: Request<Bytes>) -> Result<Response<Bytes>, HttpError> {
        let (client, request) = (self.client.clone(), request.try_into()?);
        let exchange = async move {
            let reply = client.execute(request).await?;
            Ok(Response::builder().status(reply.status()).body(reply.bytes().await?)?)
        };
        self.runtime.spawn(exchange).await?
    }
}

fn endpoint(text: &str) -> Result<Url, &'static str> {
    let url = Url::parse(text).ok().filter(|url| matches!(url.scheme(), "http" | "https"));
    url.ok_or("write an http or https URL, like http://collector:4318")
}

fn ratio(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|ratio| (0.0..=1.0).contains(ratio)).ok_or("write a number from 0 to 1, like 0.05")
}
