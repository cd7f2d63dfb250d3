//! Why something in a workspace or an agency was refused.

use keystead_core::tenancy::Refusal;
use keystead_core::users::InvalidEmail;

use crate::base::fault::{Fault, accept_faults};
use crate::identity::AccountError;

#[derive(Debug)]
pub enum TenancyError {
    Refused(Refusal),
    InvalidEmail(InvalidEmail),
    /// The caller's session has ended, or they have reached a rate limit.
    Account(AccountError),
    Fault(Fault),
}

impl From<Refusal> for TenancyError {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(refusal)
    }
}

impl From<AccountError> for TenancyError {
    fn from(error: AccountError) -> Self {
        Self::Account(error)
    }
}

impl From<Fault> for TenancyError {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}
accept_faults!(TenancyError);
