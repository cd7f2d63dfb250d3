//! Licences over the JSON API.

mod assignments;
mod catalogue;
mod effective;
mod licensee;
mod limits;

use keystead_core::access::MembershipKind;
use keystead_core::licensing::LicenseRefusal;
use utoipa_axum::router::OpenApiRouter;

use crate::App;
use crate::api::ApiError;
use crate::licensing::LicensingError;
use crate::tenancy::api::prefix::TenantPrefix;

pub fn routes() -> OpenApiRouter<App> {
    catalogue::routes()
        .merge(effective::routes())
        .merge(limits::routes())
        .merge(TenantPrefix::Admin(MembershipKind::Workspace).nest(assignments::routes()))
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
