//! Each feature's refusals as the API's errors. The console shows the same words.

use axum::http::StatusCode;
use axum::http::header::RETRY_AFTER;
use keystead_core::access::ContextError;
use keystead_core::licensing::LicenseRefusal;
use keystead_core::tenancy::Refusal;

use super::ApiError;
use super::caller::missing_scope;
use crate::admin::AdminError;
use crate::base::i18n::Locale;
use crate::events::audit::SearchError;
use crate::identity::AccountError;
use crate::identity::accounts::roles::RoleError;
use crate::machines::MachineError;
use crate::machines::devices::DeviceError;
use crate::tenancy::TenancyError;
use crate::tenancy::licensing::LicensingError;
use crate::tokens::GrantError;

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

impl From<GrantError> for ApiError {
    fn from(error: GrantError) -> Self {
        match error {
            GrantError::Dead(reason) => Self::unauthorized("INVALID_REFRESH_TOKEN", reason),
            GrantError::Context(error) => error.into(),
            GrantError::WiderScope | GrantError::WiderResource => {
                Self::forbidden("FORBIDDEN", "the client may no longer have what was authorized; sign in again")
            }
            GrantError::Fault(fault) => fault.into(),
        }
    }
}

impl From<ContextError> for ApiError {
    fn from(error: ContextError) -> Self {
        let message = error.to_string();
        match error {
            ContextError::Ambiguous | ContextError::NodeWithoutWorkspace => Self::bad_request(message),
            ContextError::NoWorkspaceAccess | ContextError::NoAgencyAccess | ContextError::OutsideClientWorkspace => {
                Self::forbidden("FORBIDDEN", message)
            }
            ContextError::UnknownNode => Self::not_found(message),
            ContextError::SecondFactorRequired => Self::forbidden("MFA_REQUIRED", message),
        }
    }
}

impl From<TenancyError> for ApiError {
    fn from(error: TenancyError) -> Self {
        match error {
            TenancyError::Refused(refusal) => refusal.into(),
            TenancyError::InvalidEmail(problem) => Self::invalid_field("email", problem),
            TenancyError::Account(error) => error.into(),
            TenancyError::Fault(fault) => fault.into(),
        }
    }
}

impl From<Refusal> for ApiError {
    fn from(refusal: Refusal) -> Self {
        let message = refusal.to_string();
        match refusal {
            Refusal::NotFound(_) => Self::not_found(message),
            Refusal::RoleTooLow | Refusal::Confined => Self::forbidden("FORBIDDEN", message),
            Refusal::SecondFactorRequired => Self::forbidden("MFA_REQUIRED", message),
            Refusal::InvalidName => Self::invalid_field("name", message),
            Refusal::InvalidRole => Self::invalid_field("role", message),
            Refusal::Declared(_) => Self::conflict("DECLARED", message),
            Refusal::LastInCharge(_) => Self::conflict("LAST_OWNER", message),
            Refusal::AlreadyMember => Self::conflict("ALREADY_MEMBER", message),
            Refusal::NotRequested => Self::conflict("NOT_REQUESTED", message),
            Refusal::Terminated => Self::conflict("TERMINATED", message),
            Refusal::StillActive => Self::conflict("STILL_ACTIVE", message),
        }
    }
}

impl From<LicensingError> for ApiError {
    fn from(error: LicensingError) -> Self {
        match error {
            LicensingError::Refused(refusal) => refusal.into(),
            LicensingError::Fault(fault) => fault.into(),
        }
    }
}

impl From<LicenseRefusal> for ApiError {
    fn from(refusal: LicenseRefusal) -> Self {
        let message = refusal.to_string();
        let code = match refusal {
            LicenseRefusal::NotFound(_) => return Self::not_found(message),
            LicenseRefusal::InvalidField(field, _) => return Self::invalid_field(field, message),
            LicenseRefusal::UnknownModule(_) => return Self::invalid_field("modules", message),
            LicenseRefusal::WrongNodeType { .. } => "NODE_TYPE_NOT_ALLOWED",
            LicenseRefusal::MissingDependency { .. } => "DEPENDENCY_NOT_LICENSED",
            LicenseRefusal::AlwaysOn(_) => "ALWAYS_ON",
            LicenseRefusal::Terminated(_) => "TERMINATED",
            LicenseRefusal::AlreadyAssigned(_) => "ALREADY_ASSIGNED",
            LicenseRefusal::Declared(_) => "DECLARED",
            LicenseRefusal::NotEffective(_) => "NOT_EFFECTIVE",
            LicenseRefusal::NoSeats(_) => "NO_SEATS",
            LicenseRefusal::SeatsTaken(_) => "SEATS_TAKEN",
            LicenseRefusal::KeyReused => "IDEMPOTENCY_KEY_REUSED",
        };
        Self::conflict(code, message)
    }
}

impl From<AdminError> for ApiError {
    fn from(error: AdminError) -> Self {
        match error {
            AdminError::UndeclaredAlgorithm => {
                Self::not_found("no SigningKey declares this algorithm, so nothing can rotate it")
            }
            AdminError::FixedByConfiguration(variable) => {
                let remedy = format!("this is fixed by {variable}; change it there, or unset that");
                Self::conflict("FIXED_BY_CONFIGURATION", remedy)
            }
            AdminError::InvalidValue(problem) => Self::invalid_field("value", problem),
            AdminError::UnknownProvider => Refusal::NotFound("provider").into(),
            AdminError::UnknownSession => Self::not_found("there is no such session, or it has ended"),
            AdminError::Cursor(cursor) => cursor.into(),
            AdminError::Fault(fault) => fault.into(),
        }
    }
}

impl From<SearchError> for ApiError {
    fn from(error: SearchError) -> Self {
        match error {
            SearchError::Cursor(cursor) => cursor.into(),
            SearchError::Fault(fault) => fault.into(),
        }
    }
}

impl From<DeviceError> for ApiError {
    fn from(error: DeviceError) -> Self {
        use DeviceError::*;
        match error {
            NotFound => Refusal::NotFound("device").into(),
            UnusableKey(problem) => Self::invalid_field("publicKey", problem),
            WrongSignature => Self::invalid_field(
                "signature",
                "sign the challenge, with no newline, by the device's key, and send that in base64",
            ),
            DeadChallenge => {
                Self::invalid_field("challenge", "it is used, expired or another session's; get a new one")
            }
            AlreadyRegistered => {
                Self::conflict("DEVICE_EXISTS", "you have registered this key here already; use that device")
            }
            SessionBound => Self::conflict("SESSION_BOUND", "this session is bound to another device; sign in anew"),
            Revoked => Self::conflict("DEVICE_REVOKED", "this device is revoked; register it anew"),
            NotTrusted => Self::forbidden("DEVICE_NOT_TRUSTED", "ask an admin to trust this device first"),
            Tenancy(error) => error.into(),
            Fault(fault) => fault.into(),
        }
    }
}

impl From<MachineError> for ApiError {
    fn from(error: MachineError) -> Self {
        match error {
            MachineError::InvalidField(field, problem) => Self::invalid_field(field, problem),
            MachineError::NotGrantable(reason) => Self::forbidden("NOT_GRANTABLE", reason),
            MachineError::MissingScope(scope) => missing_scope(&scope),
            MachineError::KeyEnded => {
                Self::conflict("KEY_ENDED", "this key is revoked, expired or already replaced; make a new one")
            }
            MachineError::TooManyServiceAccounts => {
                Self::conflict("TOO_MANY", "the workspace has 100 service accounts; revoke one first")
            }
            MachineError::Tenancy(error) => error.into(),
            MachineError::Fault(fault) => fault.into(),
        }
    }
}
