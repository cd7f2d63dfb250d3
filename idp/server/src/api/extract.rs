//! Bodies, paths and queries whose mistakes are answered in the API's own error format.

use axum::extract::rejection::{JsonRejection, PathRejection, QueryRejection};
use axum::extract::{FromRequest, FromRequestParts, Request};
use axum::http::StatusCode;
use serde::de::DeserializeOwned;

use super::ApiError;

/// A JSON body. Its content type is required, which no other site's form can send.
pub struct Body<T>(pub T);

impl<T: DeserializeOwned, S: Send + Sync> FromRequest<S> for Body<T> {
    type Rejection = ApiError;

    async fn from_request(request: Request, state: &S) -> Result<Self, ApiError> {
        let axum::Json::<serde_json::Value>(value) = axum::Json::from_request(request, state).await?;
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

impl From<JsonRejection> for ApiError {
    fn from(rejection: JsonRejection) -> Self {
        match rejection.status() {
            status @ StatusCode::PAYLOAD_TOO_LARGE => Self::new(status, "TOO_LARGE", "the body is larger than 64 KiB"),
            status @ StatusCode::UNSUPPORTED_MEDIA_TYPE => {
                Self::new(status, "NOT_JSON", "send the body as application/json")
            }
            _ => Self::bad_request(rejection.body_text()),
        }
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
