//! An account's refusals as the API's errors.

use axum::http::StatusCode;
use axum::http::header::RETRY_AFTER;
use keystead_core::tenancy::Refusal;

use crate::accounts::AccountError;
use crate::accounts::roles::RoleError;
use crate::api::ApiError;
use crate::i18n::Locale;

impl From<AccountError> for ApiError {
    fn from(error: AccountError) -> Self {
        if let AccountError::Fault(fault) = error {
            return fault.into();
        }
        let (status, code, message) = (error.status(), error.code(), error.message(Locale::En));
        match (error.retry_after(), error) {
            (_, AccountError::ValidationFailed(field, _)) => Self::invalid_field(field, message),
            (_, AccountError::WeakPassword(_)) => Self::invalid_field("password", message),
            (_, AccountError::MfaRequired(challenge)) => Self::new(status, code, message).with_challenge(challenge),
            (Some(seconds), _) => Self::new(status, code, message).with_header(RETRY_AFTER, seconds),
            _ if status == StatusCode::UNAUTHORIZED => Self::unauthorized(code, message),
            _ => Self::new(status, code, message),
        }
    }
}

impl From<RoleError> for ApiError {
    fn from(error: RoleError) -> Self {
        match error {
            RoleError::NoLongerAdmin => Refusal::RoleTooLow.into(),
            RoleError::Account(error) => error.into(),
        }
    }
}
