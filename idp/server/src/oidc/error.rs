//! Errors as RFC 6749 §5.2 and its extensions spell them.

use std::borrow::Cow;

use axum::Json;
use axum::http::StatusCode;
use axum::http::header::{RETRY_AFTER, WWW_AUTHENTICATE};
use axum::response::{IntoResponse, Response};
use chrono::TimeDelta;
use keystead_core::access::ContextError;
use serde_json::json;

use crate::base::fault::{Fault, accept_faults};
use crate::tokens::GrantError;
use crate::web::Params;
use crate::web::body::BadBody;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Code {
    AccessDenied,
    AuthorizationPending,
    ConsentRequired,
    ExpiredToken,
    InteractionRequired,
    /// Without a challenge: no HTTP scheme stands for an assertion, and clients report one in place of the cause.
    InvalidAssertion,
    InvalidClient,
    InvalidDpopProof,
    InvalidGrant,
    InvalidRequest,
    InvalidScope,
    InvalidTarget,
    LoginRequired,
    RegistrationNotSupported,
    RequestNotSupported,
    RequestUriNotSupported,
    SlowDown,
    UnauthorizedClient,
    UnmetAuthenticationRequirements,
    UnsupportedGrantType,
    UnsupportedResponseType,
}

impl Code {
    /// The reply's `error`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::AccessDenied => "access_denied",
            Self::AuthorizationPending => "authorization_pending",
            Self::ConsentRequired => "consent_required",
            Self::ExpiredToken => "expired_token",
            Self::InteractionRequired => "interaction_required",
            Self::InvalidAssertion => "invalid_client",
            Self::InvalidClient => "invalid_client",
            Self::InvalidDpopProof => "invalid_dpop_proof",
            Self::InvalidGrant => "invalid_grant",
            Self::InvalidRequest => "invalid_request",
            Self::InvalidScope => "invalid_scope",
            Self::InvalidTarget => "invalid_target",
            Self::LoginRequired => "login_required",
            Self::RegistrationNotSupported => "registration_not_supported",
            Self::RequestNotSupported => "request_not_supported",
            Self::RequestUriNotSupported => "request_uri_not_supported",
            Self::SlowDown => "slow_down",
            Self::UnauthorizedClient => "unauthorized_client",
            Self::UnmetAuthenticationRequirements => "unmet_authentication_requirements",
            Self::UnsupportedGrantType => "unsupported_grant_type",
            Self::UnsupportedResponseType => "unsupported_response_type",
        }
    }

    pub fn because(self, description: impl Into<Cow<'static, str>>) -> OAuthError {
        OAuthError::Refused(self, description.into())
    }
}

#[derive(Debug)]
pub enum OAuthError {
    Refused(Code, Cow<'static, str>),
    /// With how long to wait.
    RateLimited(TimeDelta),
    Fault(Fault),
}

impl OAuthError {
    /// The status, `error` and `error_description`.
    pub fn report(&self) -> (StatusCode, &'static str, String) {
        let (status, code, description) = match self {
            Self::Refused(code @ (Code::InvalidAssertion | Code::InvalidClient), text) => {
                (StatusCode::UNAUTHORIZED, code.as_str(), text.as_ref())
            }
            Self::Refused(code, text) => (StatusCode::BAD_REQUEST, code.as_str(), text.as_ref()),
            Self::RateLimited(_) => {
                let text = "this network has begun more logins in a minute than KEYSTEAD_PUBLIC_START_LIMIT allows";
                (StatusCode::TOO_MANY_REQUESTS, "temporarily_unavailable", text)
            }
            Self::Fault(fault) => {
                let code = match fault {
                    Fault::Unavailable(_) => "temporarily_unavailable",
                    Fault::UnstorableText => Code::InvalidRequest.as_str(),
                    Fault::Internal(_) => "server_error",
                };
                let (status, text) = fault.report();
                (status, code, text)
            }
        };
        // The RFC allows printable ASCII without quote and backslash; a client may also put this in a page.
        let plain = |c: &char| matches!(c, ' '..='~') && !"\"\\<>".contains(*c);
        (status, code, description.chars().filter(plain).take(300).collect())
    }
}

impl IntoResponse for OAuthError {
    fn into_response(self) -> Response {
        let (status, code, description) = self.report();
        let challenge = matches!(self, Self::Refused(Code::InvalidClient, _))
            .then_some([(WWW_AUTHENTICATE, r#"Basic realm="keystead""#)]);
        let retry = match self {
            Self::RateLimited(wait) => Some([(RETRY_AFTER, wait.num_seconds() + 1)]),
            _ => None,
        };
        (status, challenge, retry, Json(json!({ "error": code, "error_description": description }))).into_response()
    }
}

impl From<Fault> for OAuthError {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}
accept_faults!(OAuthError);

impl From<BadBody> for OAuthError {
    fn from(error: BadBody) -> Self {
        Code::InvalidRequest.because(error.to_string())
    }
}

impl From<GrantError> for OAuthError {
    fn from(error: GrantError) -> Self {
        match error {
            GrantError::Dead(reason) => Code::InvalidGrant.because(reason),
            GrantError::Context(error @ (ContextError::Ambiguous | ContextError::NodeWithoutWorkspace)) => {
                Code::InvalidRequest.because(error.to_string())
            }
            GrantError::Context(error) => Code::InvalidGrant.because(error.to_string()),
            GrantError::WiderScope => Code::InvalidScope.because("scope may only narrow what the user authorized"),
            GrantError::WiderResource => {
                Code::InvalidTarget.because("resource must be one that was authorized, among the client's audiences")
            }
            GrantError::Fault(fault) => fault.into(),
        }
    }
}

impl Params {
    pub(super) fn require(&self, name: &str) -> Result<&str, OAuthError> {
        self.get(name).ok_or_else(|| Code::InvalidRequest.because(format!("{name} is required")))
    }

    pub(super) fn refuse_repeats(&self) -> Result<(), OAuthError> {
        self.repeated()
            .map_or(Ok(()), |name| Err(Code::InvalidRequest.because(format!("{name} may be given only once"))))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn oauth_errors_stay_as_released() {
        let released = [
            (Code::AccessDenied, "access_denied"),
            (Code::AuthorizationPending, "authorization_pending"),
            (Code::ConsentRequired, "consent_required"),
            (Code::ExpiredToken, "expired_token"),
            (Code::InteractionRequired, "interaction_required"),
            (Code::InvalidAssertion, "invalid_client"),
            (Code::InvalidClient, "invalid_client"),
            (Code::InvalidDpopProof, "invalid_dpop_proof"),
            (Code::InvalidGrant, "invalid_grant"),
            (Code::InvalidRequest, "invalid_request"),
            (Code::InvalidScope, "invalid_scope"),
            (Code::InvalidTarget, "invalid_target"),
            (Code::LoginRequired, "login_required"),
            (Code::RegistrationNotSupported, "registration_not_supported"),
            (Code::RequestNotSupported, "request_not_supported"),
            (Code::RequestUriNotSupported, "request_uri_not_supported"),
            (Code::SlowDown, "slow_down"),
            (Code::UnauthorizedClient, "unauthorized_client"),
            (Code::UnmetAuthenticationRequirements, "unmet_authentication_requirements"),
            (Code::UnsupportedGrantType, "unsupported_grant_type"),
            (Code::UnsupportedResponseType, "unsupported_response_type"),
        ];
        for (error, code) in released {
            assert_eq!(error.because("").report().1, code);
        }
    }
}
