//! The five busiest requests, in their plainest form, skip the router and its layers: those cost as much as the work.
//! They get the answer that the router would give.

use axum::extract::{FromRequest, Request};
use axum::http::Method;
use axum::http::header::ORIGIN;
use axum::response::{IntoResponse, Response};
use futures::FutureExt;
use futures::future::{BoxFuture, Either, Ready, ready};
use keystead_core::issuer::paths;

use super::client_auth::ClientRequest;
use super::{discovery, introspect, token};
use crate::App;
use crate::access::api::context;
use crate::http::{Observation, cors, target};

#[derive(Clone, Copy)]
pub enum Express {
    Discovery,
    Jwks,
    Token,
    Introspection,
    AccessContext,
}

impl Express {
    pub fn of(app: &App, request: &Request) -> Option<Self> {
        let express = match (request.method(), app.route_of(request.uri().path())) {
            (&Method::GET, paths::DISCOVERY) => Self::Discovery,
            (&Method::GET, paths::JWKS) => Self::Jwks,
            (&Method::POST, paths::TOKEN) => Self::Token,
            (&Method::POST, paths::INTROSPECT) => Self::Introspection,
            (&Method::GET, context::PATH) => Self::AccessContext,
            _ => return None,
        };
        let has_plain_target = match express {
            Self::AccessContext => target::is_readable(request.uri()),
            _ => request.uri().query().is_none(),
        };
        (has_plain_target && !request.headers().contains_key(ORIGIN)).then_some(express)
    }

    pub fn answer(self, app: &App, request: Request) -> Either<Ready<Response>, BoxFuture<'_, Response>> {
        let respond = match self {
            Self::Discovery => discovery::respond_with_metadata,
            Self::Jwks => discovery::respond_with_jwks,
            Self::Token => return for_client(app, request, token::grant).boxed().right_future(),
            Self::Introspection => return for_client(app, request, introspect::introspect).boxed().right_future(),
            Self::AccessContext => {
                return observed(app, request, |request| context::answer(app, request)).boxed().right_future();
            }
        };
        let observation = Observation::begin(app, &request, request.uri().path());
        let mut response = respond(app, request.headers());
        cors::allow_anyone(response.headers_mut());
        ready(observation.finish(response)).left_future()
    }
}

fn for_client<F>(
    app: &App,
    request: Request,
    handler: impl FnOnce(ClientRequest) -> F,
) -> impl Future<Output = Response>
where
    F: Future<Output: IntoResponse>,
{
    observed(app, request, move |request| async move {
        match ClientRequest::from_request(request, app).await {
            Ok(request) => handler(request).await.into_response(),
            Err(refusal) => refusal.into_response(),
        }
    })
}

async fn observed<F>(app: &App, request: Request, answer: impl FnOnce(Request) -> F) -> Response
where
    F: Future<Output = Response>,
{
    // The path is a route's pattern here.
    let target = request.uri().clone();
    let observation = Observation::begin(app, &request, target.path());
    observation.around(std::pin::pin!(answer(request))).await
}
