//! A local stand-in for a hosted service: it keeps each request, and answers as a test says.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex};

use axum::http::{HeaderMap, StatusCode, Uri};
use axum::response::IntoResponse;
use serde_json::Value;
use tokio::net::TcpListener;
use tokio_util::task::AbortOnDropHandle;

use crate::harness::eventually;

pub struct Request {
    pub path: String,
    pub headers: HeaderMap,
    pub body: String,
}

impl Request {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.body).unwrap_or_default()
    }

    pub fn form(&self, name: &str) -> String {
        let mut pairs = url::form_urlencoded::parse(self.body.as_bytes());
        pairs.find(|(key, _)| key == name).map(|(_, value)| value.into_owned()).unwrap_or_default()
    }
}

#[derive(Default)]
struct State {
    requests: Vec<Request>,
    failures: VecDeque<(u16, String)>,
}

pub struct Service {
    pub url: String,
    state: Arc<Mutex<State>>,
    _server: AbortOnDropHandle<std::io::Result<()>>,
}

impl Service {
    pub async fn start(usual: impl Fn(&Request) -> (u16, String) + Clone + Send + Sync + 'static) -> Self {
        let state = Arc::new(Mutex::new(State::default()));
        let shared = state.clone();
        let answer = move |uri: Uri, headers: HeaderMap, body: String| {
            let (request, mut state) = (Request { path: uri.path().into(), headers, body }, shared.lock().unwrap());
            let (status, body) = state.failures.pop_front().unwrap_or_else(|| usual(&request));
            state.requests.push(request);
            let wait = (status == 429).then_some([("retry-after", "120")]);
            std::future::ready((StatusCode::from_u16(status).unwrap(), wait, body).into_response())
        };
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        let server = tokio::spawn(axum::serve(listener, axum::Router::new().fallback(answer)).into_future());
        Self { url, state, _server: AbortOnDropHandle::new(server) }
    }

    /// Answers one coming request so. A 429 asks for a wait of two minutes.
    pub fn fail_once(&self, status: u16, body: Value) {
        self.state.lock().unwrap().failures.push_back((status, body.to_string()));
    }

    pub fn take(&self, wanted: impl Fn(&Request) -> bool) -> Vec<Request> {
        self.state.lock().unwrap().requests.extract_if(.., |request| wanted(request)).collect()
    }

    pub async fn next(&self) -> Request {
        eventually("a request comes", async || !self.state.lock().unwrap().requests.is_empty()).await;
        self.state.lock().unwrap().requests.remove(0)
    }
}
