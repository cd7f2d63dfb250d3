//! How the JSON API says no.

use std::borrow::Cow;
use std::collections::BTreeMap;

use axum::Json;
use axum::http::header::WWW_AUTHENTICATE;
use axum::http::{HeaderName, HeaderValue, StatusCode};
use axum::response::{IntoResponse, Response};
use keystead_core::clock::Timestamp;

use crate::base::fault::{Fault, accept_faults};
use crate::identity::mfa::Challenge;
use crate::web::current_request;

#[derive(Debug)]
pub struct ApiError {
    status: StatusCode,
    code: &'static str,
    message: Cow<'static, str>,
    fields: BTreeMap<String, String>,
    headers: Vec<(HeaderName, HeaderValue)>,
    challenge: Option<Box<Challenge>>,
    recovery_codes: Box<[String]>,
}

#[derive(serde::Serialize, utoipa::ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct ErrorBody {
    /// A stable code, such as `NOT_FOUND`.
    error: &'static str,
    /// The cause and the remedy, for people.
    message: String,
    request_id: String,
    #[schema(value_type = String, format = DateTime)]
    timestamp: Timestamp,
    /// What is wrong with each field, for validation errors.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    fields: BTreeMap<String, String>,
    /// With `MFA_REQUIRED`, where a second factor can be given at once.
    #[serde(skip_serializing_if = "Option::is_none")]
    challenge: Option<Box<Challenge>>,
    /// When a first factor was set up, and only the tokens were refused. Shown only this once.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    recovery_codes: Vec<String>,
}

/// Travels with an error's reply, so that the console can show the message on a page.
#[derive(Clone)]
pub struct Explanation(pub String);

impl ApiError {
    pub fn new(status: StatusCode, code: &'static str, message: impl Into<Cow<'static, str>>) -> Self {
        Self {
            status,
            code,
            message: message.into(),
            fields: BTreeMap::new(),
            headers: Vec::new(),
            challenge: None,
            recovery_codes: Box::default(),
        }
    }

    pub fn bad_request(message: impl Into<Cow<'static, str>>) -> Self {
        Self::new(StatusCode::BAD_REQUEST, "BAD_REQUEST", message)
    }

    pub fn invalid_field(field: &str, problem: impl ToString) -> Self {
        let problem = problem.to_string();
        let mut error = Self::new(StatusCode::BAD_REQUEST, "VALIDATION_FAILED", format!("{field}: {problem}"));
        error.fields.insert(field.to_owned(), problem);
        error
    }

    pub fn unauthorized(code: &'static str, message: impl Into<Cow<'static, str>>) -> Self {
        Self::new(StatusCode::UNAUTHORIZED, code, message).with_header(WWW_AUTHENTICATE, "Bearer")
    }

    pub fn forbidden(code: &'static str, message: impl Into<Cow<'static, str>>) -> Self {
        Self::new(StatusCode::FORBIDDEN, code, message)
    }

    pub fn not_found(message: impl Into<Cow<'static, str>>) -> Self {
        Self::new(StatusCode::NOT_FOUND, "NOT_FOUND", message)
    }

    pub fn conflict(code: &'static str, message: impl Into<Cow<'static, str>>) -> Self {
        Self::new(StatusCode::CONFLICT, code, message)
    }

    pub fn with_challenge(self, challenge: Challenge) -> Self {
        Self { challenge: Some(challenge.into()), ..self }
    }

    pub fn with_recovery_codes(self, codes: Vec<String>) -> Self {
        Self { recovery_codes: codes.into(), ..self }
    }

    pub fn with_header(mut self, name: HeaderName, value: impl TryInto<HeaderValue>) -> Self {
        self.headers.extend(value.try_into().ok().map(|value| (name, value)));
        self
    }
}

impl From<Fault> for ApiError {
    fn from(fault: Fault) -> Self {
        let (status, message) = fault.report();
        let code = match fault {
            Fault::Unavailable(_) => "UNAVAILABLE",
            Fault::UnstorableText => "BAD_REQUEST",
            Fault::Internal(_) => "INTERNAL",
        };
        Self::new(status, code, message)
    }
}
accept_faults!(ApiError);

impl IntoResponse for ApiError {
    fn into_response(self) -> Response {
        let request = current_request();
        let body = ErrorBody {
            error: self.code,
            message: self.message.into_owned(),
            request_id: request.id,
            timestamp: request.received_at,
            fields: self.fields,
            challenge: self.challenge,
            recovery_codes: self.recovery_codes.into_vec(),
        };
        let mut response =
            (self.status, axum::Extension(Explanation(body.message.clone())), Json(body)).into_response();
        for (name, value) in self.headers {
            response.headers_mut().insert(name, value);
        }
        response
    }
}
