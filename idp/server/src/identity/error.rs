//! Why signing in or changing an account was refused. Pages, the API and events all say it from here.

use chrono::TimeDelta;
use keystead_core::passwords::PasswordProblem;

use super::mfa::Challenge;
use crate::base::fault::{Fault, accept_faults};
use crate::base::i18n::Locale;

#[derive(Debug)]
pub enum AccountError {
    /// The same for an unknown address and a wrong password.
    InvalidCredentials,
    /// This and the next three are said only to someone who gave the right password, or had registered with it.
    AccountInactive,
    EmailNotVerified,
    Waitlisted,
    RiskTooHigh,
    /// The address signs in through an upstream provider, and no other way.
    SsoRequired,
    RateLimited(TimeDelta),
    AccountLocked(TimeDelta),

    MfaRequired(Challenge),
    NoUsableFactor,
    SignInExpired,
    InvalidCode,
    InvalidPasskey,
    FactorUnavailable,
    FactorExists,
    LastFactor,

    MailNotConfigured,
    DomainNotAllowed,
    DisposableDomain,
    NoMailServer,
    CaptchaFailed,
    LinkExpired,

    /// The field, and the catalogue's key for what is wrong with it.
    ValidationFailed(&'static str, &'static str),
    WeakPassword(PasswordProblem),
    RecentLoginRequired,
    SessionConfined,
    EmailTaken,
    LastOwner,
    LastAdmin,
    LastWayIn,
    WrongStatus,
    NotFound,
    Fault(Fault),
}

impl From<Fault> for AccountError {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}
accept_faults!(AccountError);
accept_faults!(AccountError: serde_json::Error);

impl AccountError {
    /// The API's error code. In lower case, it is the reason in events and the catalogue's `refusal.` key.
    pub fn code(&self) -> &'static str {
        match self {
            Self::InvalidCredentials => "INVALID_CREDENTIALS",
            Self::AccountInactive => "ACCOUNT_INACTIVE",
            Self::EmailNotVerified => "EMAIL_NOT_VERIFIED",
            Self::Waitlisted => "WAITLISTED",
            Self::RiskTooHigh => "RISK_TOO_HIGH",
            Self::SsoRequired => "SSO_REQUIRED",
            Self::RateLimited(_) => "RATE_LIMITED",
            Self::AccountLocked(_) => "ACCOUNT_LOCKED",
            Self::MfaRequired(_) => "MFA_REQUIRED",
            Self::NoUsableFactor => "NO_USABLE_FACTOR",
            Self::SignInExpired => "SIGN_IN_EXPIRED",
            Self::InvalidCode => "INVALID_CODE",
            Self::InvalidPasskey => "INVALID_PASSKEY",
            Self::FactorUnavailable => "FACTOR_UNAVAILABLE",
            Self::FactorExists => "FACTOR_EXISTS",
            Self::LastFactor => "LAST_FACTOR",
            Self::MailNotConfigured => "MAIL_NOT_CONFIGURED",
            Self::DomainNotAllowed => "DOMAIN_NOT_ALLOWED",
            Self::DisposableDomain => "DISPOSABLE_DOMAIN",
            Self::NoMailServer => "NO_MAIL_SERVER",
            Self::CaptchaFailed => "CAPTCHA_FAILED",
            Self::LinkExpired => "LINK_EXPIRED",
            Self::ValidationFailed(..) => "VALIDATION_FAILED",
            Self::WeakPassword(_) => "WEAK_PASSWORD",
            Self::RecentLoginRequired => "RECENT_LOGIN_REQUIRED",
            Self::SessionConfined => "SESSION_CONFINED",
            Self::EmailTaken => "EMAIL_TAKEN",
            Self::LastOwner => "LAST_OWNER",
            Self::LastAdmin => "LAST_ADMIN",
            Self::LastWayIn => "LAST_WAY_IN",
            Self::WrongStatus => "WRONG_STATUS",
            Self::NotFound => "NOT_FOUND",
            Self::Fault(_) => "FAULT",
        }
    }

    pub fn reason(&self) -> String {
        self.code().to_ascii_lowercase()
    }

    /// Whole seconds, rounded up.
    pub fn retry_after(&self) -> Option<i64> {
        let (Self::RateLimited(wait) | Self::AccountLocked(wait)) = self else { return None };
        Some(wait.num_seconds() + i64::from(wait.subsec_nanos() > 0))
    }

    pub fn message(&self, locale: Locale) -> String {
        use PasswordProblem::{Breached, Guessable, TooLong, TooPlain, TooShort};
        let (key, count) = match self {
            Self::ValidationFailed(_, key) => ((*key).to_owned(), String::new()),
            Self::WeakPassword(problem) => {
                let count = match problem {
                    TooShort(count) | TooLong(count) | TooPlain(count) => count.to_string(),
                    Guessable | Breached => String::new(),
                };
                (format!("weak_password.{}", <&str>::from(problem)), count)
            }
            _ => (format!("refusal.{}", self.reason()), ((self.retry_after().unwrap_or(0) + 59) / 60).to_string()),
        };
        locale.format(&key, &[("count", &count)])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn api_codes_and_event_reasons_stay_as_released() {
        let challenge = Challenge { token: String::new(), methods: Vec::new(), must_enroll: false };
        let released = [
            (AccountError::InvalidCredentials, "INVALID_CREDENTIALS"),
            (AccountError::AccountInactive, "ACCOUNT_INACTIVE"),
            (AccountError::EmailNotVerified, "EMAIL_NOT_VERIFIED"),
            (AccountError::Waitlisted, "WAITLISTED"),
            (AccountError::RiskTooHigh, "RISK_TOO_HIGH"),
            (AccountError::SsoRequired, "SSO_REQUIRED"),
            (AccountError::RateLimited(TimeDelta::zero()), "RATE_LIMITED"),
            (AccountError::AccountLocked(TimeDelta::zero()), "ACCOUNT_LOCKED"),
            (AccountError::MfaRequired(challenge), "MFA_REQUIRED"),
            (AccountError::NoUsableFactor, "NO_USABLE_FACTOR"),
            (AccountError::SignInExpired, "SIGN_IN_EXPIRED"),
            (AccountError::InvalidCode, "INVALID_CODE"),
            (AccountError::InvalidPasskey, "INVALID_PASSKEY"),
            (AccountError::FactorUnavailable, "FACTOR_UNAVAILABLE"),
            (AccountError::FactorExists, "FACTOR_EXISTS"),
            (AccountError::LastFactor, "LAST_FACTOR"),
            (AccountError::MailNotConfigured, "MAIL_NOT_CONFIGURED"),
            (AccountError::DomainNotAllowed, "DOMAIN_NOT_ALLOWED"),
            (AccountError::DisposableDomain, "DISPOSABLE_DOMAIN"),
            (AccountError::NoMailServer, "NO_MAIL_SERVER"),
            (AccountError::CaptchaFailed, "CAPTCHA_FAILED"),
            (AccountError::LinkExpired, "LINK_EXPIRED"),
            (AccountError::ValidationFailed("name", "invalid.name"), "VALIDATION_FAILED"),
            (AccountError::WeakPassword(PasswordProblem::Breached), "WEAK_PASSWORD"),
            (AccountError::RecentLoginRequired, "RECENT_LOGIN_REQUIRED"),
            (AccountError::SessionConfined, "SESSION_CONFINED"),
            (AccountError::EmailTaken, "EMAIL_TAKEN"),
            (AccountError::LastOwner, "LAST_OWNER"),
            (AccountError::LastAdmin, "LAST_ADMIN"),
            (AccountError::LastWayIn, "LAST_WAY_IN"),
            (AccountError::WrongStatus, "WRONG_STATUS"),
            (AccountError::NotFound, "NOT_FOUND"),
            (AccountError::Fault(Fault::UnstorableText), "FAULT"),
        ];
        for (error, code) in released {
            assert_eq!(error.code(), code);
            assert_eq!(error.reason(), code.to_lowercase());
        }
    }
}
