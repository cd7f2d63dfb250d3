//! SCIM's answers and errors.

use axum::http::StatusCode;
use axum::http::header::{CONTENT_TYPE, WWW_AUTHENTICATE};
use axum::response::{IntoResponse, Response};
use keystead_core::scim::{BadRequest, Mistake};
use serde_json::{Value, json};

use crate::base::fault::{Fault, accept_faults};
use crate::web::bearer::BearerError;
use crate::web::body::BadBody;

pub struct Scim(pub Value);

impl IntoResponse for Scim {
    fn into_response(self) -> Response {
        ([(CONTENT_TYPE, "application/scim+json")], self.0.to_string()).into_response()
    }
}

impl Scim {
    /// RFC 7644 §3.4.2. `start` counts from 1.
    pub fn list(resources: Vec<Value>, total: i64, start: i64) -> Self {
        Self(json!({
            "schemas": ["urn:ietf:params:scim:api:messages:2.0:ListResponse"],
            "totalResults": total,
            "startIndex": start,
            "itemsPerPage": resources.len(),
            "Resources": resources,
        }))
    }
}

/// RFC 7644 §3.12.
pub struct ScimError {
    status: StatusCode,
    mistake: Option<Mistake>,
    detail: String,
}

impl ScimError {
    pub fn new(status: StatusCode, detail: impl ToString) -> Self {
        Self { status, mistake: None, detail: detail.to_string() }
    }

    pub fn not_found() -> Self {
        Self::new(StatusCode::NOT_FOUND, "there is no such resource")
    }
}

impl From<BadRequest> for ScimError {
    fn from(BadRequest(mistake, detail): BadRequest) -> Self {
        let status = if mistake == Mistake::Uniqueness { StatusCode::CONFLICT } else { StatusCode::BAD_REQUEST };
        Self { status, mistake: Some(mistake), detail }
    }
}

impl From<BadBody> for ScimError {
    fn from(error: BadBody) -> Self {
        match error {
            BadBody::NotJson(_) => Mistake::InvalidSyntax.because(error.to_string()).into(),
            BadBody::Text(_) => Mistake::InvalidValue.because(error.to_string()).into(),
            _ => Self::new(error.status(), error),
        }
    }
}

impl From<BearerError> for ScimError {
    fn from(error: BearerError) -> Self {
        match error {
            BearerError::Fault(fault) => fault.into(),
            refusal => Self::new(StatusCode::UNAUTHORIZED, refusal.message()),
        }
    }
}

impl From<Fault> for ScimError {
    fn from(fault: Fault) -> Self {
        let (status, detail) = fault.report();
        Self::new(status, detail)
    }
}
accept_faults!(ScimError: anyhow::Error);

impl From<keystead_store::Error> for ScimError {
    fn from(error: keystead_store::Error) -> Self {
        if error.is_unique_violation() {
            return Mistake::Uniqueness.because("another resource has this name or email address").into();
        }
        Fault::from(error).into()
    }
}

impl IntoResponse for ScimError {
    fn into_response(self) -> Response {
        let mut body = json!({
            "schemas": ["urn:ietf:params:scim:api:messages:2.0:Error"],
            "status": self.status.as_str(),
            "detail": self.detail,
        });
        if let Some(mistake) = self.mistake {
            body["scimType"] = mistake.code().into();
        }
        let challenge = (self.status == StatusCode::UNAUTHORIZED).then_some([(WWW_AUTHENTICATE, "Bearer")]);
        (self.status, challenge, Scim(body)).into_response()
    }
}
