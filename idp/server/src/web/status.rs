//! The status with which a page or the API answers a refusal about an account.

use axum::http::StatusCode;

use crate::identity::AccountError;

impl AccountError {
    pub fn status(&self) -> StatusCode {
        use AccountError::*;
        match self {
            InvalidCredentials | SignInExpired | InvalidCode | InvalidPasskey => StatusCode::UNAUTHORIZED,
            AccountInactive | EmailNotVerified | Waitlisted | RiskTooHigh | SsoRequired | MfaRequired(_)
            | NoUsableFactor | MailNotConfigured | DomainNotAllowed | CaptchaFailed | RecentLoginRequired
            | SessionConfined => StatusCode::FORBIDDEN,
            RateLimited(_) | AccountLocked(_) => StatusCode::TOO_MANY_REQUESTS,
            FactorUnavailable | DisposableDomain | NoMailServer | LinkExpired | ValidationFailed(..)
            | WeakPassword(_) => StatusCode::BAD_REQUEST,
            FactorExists | LastFactor | EmailTaken | LastOwner | LastAdmin | LastWayIn | WrongStatus => {
                StatusCode::CONFLICT
            }
            NotFound => StatusCode::NOT_FOUND,
            Fault(_) => StatusCode::INTERNAL_SERVER_ERROR,
        }
    }
}
