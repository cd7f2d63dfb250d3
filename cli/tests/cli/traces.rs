//! Traces, as a collector receives them. The collector is an imitation that decodes OTLP's own message types.

use std::sync::{Arc, Mutex};

use anyhow::Result;
use axum::body::Bytes;
use axum::routing::post;
use keystead_e2e::{Installation, http};
use opentelemetry_proto::tonic::collector::trace::v1::ExportTraceServiceRequest;
use opentelemetry_proto::tonic::trace::v1::Span;
use prost::Message;

use crate::project::Project;

const CALLER: &str = "00-11111111111111111111111111111111-2222222222222222-01";

/// Its URL, and the spans that it has received.
async fn collector() -> Result<(String, Arc<Mutex<Vec<Span>>>)> {
    let spans = Arc::new(Mutex::new(Vec::new()));
    let received = spans.clone();
    let receive = async move |body: Bytes| {
        let resources = ExportTraceServiceRequest::decode(body).unwrap().resource_spans.into_iter();
        received.lock().unwrap().extend(resources.flat_map(|sent| sent.scope_spans).flat_map(|scope| scope.spans));
    };
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await?;
    let url = format!("http://{}", listener.local_addr()?);
    tokio::spawn(axum::serve(listener, axum::Router::new().route("/v1/traces", post(receive))).into_future());
    Ok((url, spans))
}

#[tokio::test]
async fn a_request_joins_its_callers_trace_without_its_query_and_is_sent_before_the_process_ends() -> Result<()> {
    let (url, spans) = collector().await?;
    let mut keystead = Installation::new().await?;
    for (name, value) in [("KEYSTEAD_OTLP_ENDPOINT", url.as_str()), ("KEYSTEAD_TRACE_RATIO", "0"), ("no_proxy", "*")] {
        keystead.set(name, value);
    }
    let mut idp = keystead.serve().await?;

    let jwks = format!("{}/.well-known/jwks.json?code=private", idp.url);
    http()?.get(&jwks).send().await?;
    http()?.get(&jwks).header("traceparent", CALLER).header("x-request-id", "traced").send().await?;
    assert!(idp.stop().await?.success());

    let spans = spans.lock().unwrap();
    let [span] = &spans[..] else { anyhow::bail!("only the sampled request should be sent: {spans:?}") };
    assert_eq!(span.name, "GET /.well-known/jwks.json");
    assert_eq!((&span.trace_id[..], &span.parent_span_id[..]), (&[0x11; 16][..], &[0x22; 8][..]));
    let attributes = format!("{:?}", span.attributes);
    assert!(attributes.contains("IntValue(200)") && attributes.contains("traced"), "{attributes}");
    assert!(!format!("{span:?}").contains("private"));
    assert!(!idp.log().contains("otel"), "{}", idp.log());
    Ok(())
}

#[tokio::test]
async fn one_trace_shows_where_a_login_spent_its_time_and_holds_none_of_its_values() -> Result<()> {
    let (url, spans) = collector().await?;
    let mut keystead = Installation::new().await?;
    for (name, value) in [("KEYSTEAD_OTLP_ENDPOINT", url.as_str()), ("KEYSTEAD_TRACE_RATIO", "0"), ("no_proxy", "*")] {
        keystead.set(name, value);
    }
    let mut idp = keystead.serve().await?;
    let ada = keystead.create_user("ada@example.com").await?;
    let login = http()?.post(format!("{}/api/v1/auth/login", idp.url)).header("traceparent", CALLER);
    login.json(&serde_json::json!({"email": ada.email, "password": ada.password})).send().await?;
    assert!(idp.stop().await?.success());

    let spans = spans.lock().unwrap();
    let parent = |span: &Span| spans.iter().find(|it| it.span_id == span.parent_span_id).map(|it| it.name.as_str());
    let has = |name: &str, under: &str| spans.iter().any(|it| it.name.starts_with(name) && parent(it) == Some(under));
    for (name, under) in [
        ("sign_in.check_password", "POST /api/v1/auth/login"),
        ("passwords.run_costing", "sign_in.check_password"),
        ("pool.acquire", "sign_in.check_password"),
        ("SELECT", "sign_in.check_password"),
        ("INSERT INTO sessions", "sign_in.start_session"),
    ] {
        assert!(has(name, under), "no {name} under {under}: {:?}", Vec::from_iter(spans.iter().map(|it| &it.name)));
    }
    assert!(spans.iter().all(|it| it.trace_id == [0x11; 16] && it.start_time_unix_nano < it.end_time_unix_nano));
    let sent = format!("{spans:?}");
    assert!(![&ada.email, &ada.password, &ada.id].into_iter().any(|value| sent.contains(value)));
    Ok(())
}

#[test]
fn a_wrong_endpoint_or_ratio_stops_the_start() {
    let project = Project::new();
    project.run("dev --otlp-endpoint collector:4318").is(2, "like http://collector:4318");
    project.run("dev --trace-ratio 5").is(2, "from 0 to 1");
}
