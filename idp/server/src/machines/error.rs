//! Why a key or a service account was not made, replaced or revoked.

use keystead_core::tenancy::Refusal;

use crate::base::fault::{Fault, accept_faults};
use crate::tenancy::TenancyError;

#[derive(Debug)]
pub enum MachineError {
    /// The field, and what to write instead.
    InvalidField(&'static str, String),
    /// With why the maker cannot give it.
    NotGrantable(String),
    /// The maker's own token lacks this scope.
    MissingScope(String),
    KeyEnded,
    TooManyServiceAccounts,
    Tenancy(TenancyError),
    Fault(Fault),
}

impl MachineError {
    pub(super) fn invalid_field(field: &'static str, problem: impl ToString) -> Self {
        Self::InvalidField(field, problem.to_string())
    }

    pub(super) fn beyond_allowance(what: &str, name: &str) -> Self {
        let setting = format!("KEYSTEAD_MACHINE_{}S", what.to_uppercase());
        Self::NotGrantable(format!(
            "you cannot give this credential the {what} {name}; the platform lists what you can in {setting}"
        ))
    }
}

impl From<Refusal> for MachineError {
    fn from(refusal: Refusal) -> Self {
        Self::Tenancy(refusal.into())
    }
}

impl From<TenancyError> for MachineError {
    fn from(error: TenancyError) -> Self {
        Self::Tenancy(error)
    }
}

impl From<Fault> for MachineError {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}
accept_faults!(MachineError);
