//! The one stack around every request: its id, its trace, CORS, the check of its target, its deadline, the headers
//! that all replies carry, a log line and the metrics. It is a single layer, since each layer costs every request.

use std::sync::Arc;
use std::time::{Duration, Instant};

use axum::Router;
use axum::extract::{MatchedPath, Request, State};
use axum::http::header::{CACHE_CONTROL, RETRY_AFTER, STRICT_TRANSPORT_SECURITY, X_CONTENT_TYPE_OPTIONS};
use axum::http::{HeaderName, HeaderValue, Method, StatusCode, Uri};
use axum::middleware::{Next, from_fn_with_state};
use axum::response::{IntoResponse, Response};
use keystead_core::clock::Timestamp;
use keystead_core::ids::IdKind;
use keystead_core::text::{self, Unreadable};
use tracing::Instrument;

use super::cors::{self, ApiOrigins};
use super::html::{Page, PageError};
use super::{header, trace};
use crate::base::fault::Fault;
use crate::identity::IdentityService;

const REQUEST_ID: HeaderName = HeaderName::from_static("x-request-id");
const DEADLINE: Duration = Duration::from_secs(30);

#[derive(Clone, Default)]
pub struct CurrentRequest {
    pub id: String,
    pub received_at: Timestamp,
}

tokio::task_local! {
    static CURRENT: CurrentRequest;
}

/// For error replies, which are made far from the request.
pub fn current_request() -> CurrentRequest {
    CURRENT.try_with(Clone::clone).unwrap_or_default()
}

/// How a surface tells of a fault that no handler saw.
pub enum Errors {
    /// As a page, in the visitor's language.
    Pages,
    Data(fn(Fault) -> Response),
}

impl Errors {
    pub fn like<E: From<Fault> + IntoResponse>() -> Self {
        Self::Data(|fault| E::from(fault).into_response())
    }
}

pub struct Stack {
    pub identity: Arc<IdentityService>,
    pub api_origins: ApiOrigins,
    pub errors: Errors,
}

impl Stack {
    pub fn around(self, routes: Router) -> Router {
        routes.layer(from_fn_with_state(Arc::new(self), observe))
    }

    async fn answer(&self, request: Request, next: Next) -> Response {
        match self.errors {
            Errors::Data(refuse) => self.run(request, next).await.unwrap_or_else(refuse),
            Errors::Pages => {
                let (parts, body) = request.into_parts();
                let page = Box::new(Page::new(&parts, &self.identity));
                match self.run(Request::from_parts(parts, body), next).await {
                    Ok(response) => page.explained(response),
                    Err(Fault::UnstorableText) => page.explain(&PageError::BadRequest(Unreadable.to_string())),
                    Err(fault) => page.explain(&PageError::Fault(fault)),
                }
            }
        }
    }

    async fn run(&self, request: Request, next: Next) -> Result<Response, Fault> {
        if !is_readable(request.uri()) {
            return Err(Fault::UnstorableText);
        }
        let answer = tokio::time::timeout(DEADLINE, self.identity.store.unless_lost(next.run(request)));
        Ok(answer.await.map_err(|_| Fault::Unavailable("the request took over 30 seconds"))??)
    }

    fn add_headers(&self, response: &mut Response, id: String) {
        let is_unavailable = response.status() == StatusCode::SERVICE_UNAVAILABLE;
        let headers = response.headers_mut();
        if let Ok(id) = HeaderValue::try_from(id) {
            headers.insert(REQUEST_ID, id);
        }
        headers.insert(X_CONTENT_TYPE_OPTIONS, const { HeaderValue::from_static("nosniff") });
        headers.entry(CACHE_CONTROL).or_insert(const { HeaderValue::from_static("no-store") });
        if self.identity.issuer.is_https() {
            headers.insert(STRICT_TRANSPORT_SECURITY, const { HeaderValue::from_static("max-age=31536000") });
        }
        if is_unavailable {
            headers.entry(RETRY_AFTER).or_insert(const { HeaderValue::from_static("5") });
        }
    }
}

async fn observe(State(stack): State<Arc<Stack>>, request: Request, next: Next) -> Response {
    let base = &stack.identity.base;
    let started = Instant::now();
    let given_id = header(request.headers(), REQUEST_ID).filter(|id| is_plain_id(id));
    let id = given_id.map_or_else(|| IdKind::Request.generate(), str::to_owned);
    let method = request.method().clone();
    // The route's pattern, never the path or query: those can hold a code or a link's secret.
    let matched = request.extensions().get::<MatchedPath>().cloned();
    let route = matched.as_ref().map_or("unmatched", MatchedPath::as_str);
    let trace = trace::start(&request, route, &id);

    let permission = cors::permission(base, &stack.api_origins, &request);
    let mut response = if permission.is_some() && method == Method::OPTIONS {
        cors::preflight()
    } else {
        let current = CurrentRequest { id: id.clone(), received_at: base.now() };
        let logged = tracing::info_span!("request", request_id = id);
        CURRENT.scope(current, stack.answer(request, next)).instrument(logged).instrument(trace.clone()).await
    };
    if let Some(permission) = permission {
        cors::allow(permission, response.headers_mut());
    }

    let status = response.status();
    let elapsed = started.elapsed();
    trace::finish(trace, status);
    base.metrics.requests.with_label_values(&[route, status.as_str()]).inc();
    base.metrics.request_seconds.with_label_values(&[route]).observe(elapsed.as_secs_f64());
    let method = method.as_str();
    let micros = elapsed.as_micros() as u64;
    tracing::info!(target: "keystead::access", request_id = id, method, route, status = status.as_u16(), micros);
    stack.add_headers(&mut response, id);
    response
}

fn is_readable(target: &Uri) -> bool {
    target.path_and_query().is_none_or(|given| text::check_percent_encoded(given.as_str().as_bytes()).is_ok())
}

fn is_plain_id(id: &str) -> bool {
    (1..=64).contains(&id.len()) && id.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte))
}
