//! Bodies, paths and queries whose mistakes are answered in the API's own error format.

use axum::extract::rejection::{PathRejection, QueryRejection};
use axum::extract::{FromRequest, FromRequestParts, Request};
use serde::de::DeserializeOwned;

use super::ApiError;
use crate::web::body::{self, BadBody};

/// A JSON body. Its content type is required, which no other site's form can send.
pub struct Body<T>(pub T);

impl<T: DeserializeOwned, S: Send + Sync> FromRequest<S> for Body<T> {
    type Rejection = ApiError;

    async fn from_request(request: Request, _: &S) -> Result<Self, ApiError> {
        let (parts, content) = request.into_parts();
        if !body::is_json(&parts) {
            return Err(BadBody::MediaType("application/json").into());
        }
        let value = body::read_json(&parts, content, body::LARGEST).await?;
        super::caller::check_again(&parts).await?;
        serde_path_to_error::deserialize(value).map(Self).map_err(|error| {
            let (path, problem) = (error.path().to_string(), error.inner().to_string());
            match problem.strip_prefix("missing field `").and_then(|rest| rest.strip_suffix('`')) {
                Some(field) => {
                    ApiError::invalid_field(format!("{path}.{field}").trim_start_matches('.'), "it is required")
                }
                None => ApiError::invalid_field(if path == "." { "body" } else { &path }, problem),
            }
        })
    }
}

#[derive(FromRequestParts)]
#[from_request(via(axum::extract::Path), rejection(ApiError))]
pub struct Path<T>(pub T);

#[derive(FromRequestParts)]
#[from_request(via(axum::extract::Query), rejection(ApiError))]
pub struct Query<T>(pub T);

impl From<BadBody> for ApiError {
    fn from(error: BadBody) -> Self {
        let code = match error {
            BadBody::TooLarge(_) => "TOO_LARGE",
            BadBody::TooSlow(_) => "TOO_SLOW",
            BadBody::MediaType(_) => "NOT_JSON",
            BadBody::Incomplete
            | BadBody::NotJson(_)
            | BadBody::TooMany(_)
            | BadBody::LongToken(_)
            | BadBody::Text(_) => "BAD_REQUEST",
        };
        Self::new(error.status(), code, error.to_string())
    }
}

impl From<PathRejection> for ApiError {
    fn from(rejection: PathRejection) -> Self {
        Self::bad_request(rejection.body_text())
    }
}

impl From<QueryRejection> for ApiError {
    fn from(rejection: QueryRejection) -> Self {
        Self::bad_request(rejection.body_text())
    }
}
