//! The page for how a step of a federated login went.

use axum::http::StatusCode;
use axum::http::header::RETRY_AFTER;
use axum::response::{IntoResponse, Response};
use keystead_core::federation::breaker::OPEN_FOR;
use keystead_core::providers::Provider;

use crate::identity::federation::error::{FederationError, UNAVAILABLE};
use crate::web::html::{Page, PageResult};

/// The page for how a step of a login went.
pub async fn answer(page: &Page, provider: &Provider, outcome: Result<Response, FederationError>) -> PageResult {
    let error = match outcome {
        Ok(response) => return Ok(response),
        Err(error) => error,
    };
    error.note(&page.identity, &page.requester, provider).await?;
    Ok(match error {
        FederationError::Unavailable(_) => {
            let problem = page.problem(StatusCode::SERVICE_UNAVAILABLE, "sso.unavailable", Some(UNAVAILABLE));
            ([(RETRY_AFTER, OPEN_FOR.num_seconds().to_string())], problem).into_response()
        }
        FederationError::Rejected(rejection) => {
            page.problem(StatusCode::BAD_REQUEST, "sso.rejected", Some(&rejection.0))
        }
        FederationError::Refused(refusal) => {
            page.problem(StatusCode::FORBIDDEN, "sso.refused", Some(&refusal.to_string()))
        }
        FederationError::Fault(fault) => return Err(fault.into()),
    })
}
