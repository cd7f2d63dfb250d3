//! Why something about a device was refused.

use keystead_core::keys::UnusablePublicKey;
use keystead_core::tenancy::Refusal;

use crate::base::fault::{Fault, accept_faults};
use crate::tenancy::TenancyError;

#[derive(Debug)]
pub enum DeviceError {
    NotFound,
    UnusableKey(UnusablePublicKey),
    WrongSignature,
    /// The challenge is used, expired or another session's.
    DeadChallenge,
    AlreadyRegistered,
    /// The session is bound to another device.
    SessionBound,
    Revoked,
    NotTrusted,
    Tenancy(TenancyError),
    Fault(Fault),
}

impl From<Refusal> for DeviceError {
    fn from(refusal: Refusal) -> Self {
        Self::Tenancy(refusal.into())
    }
}

impl From<TenancyError> for DeviceError {
    fn from(error: TenancyError) -> Self {
        Self::Tenancy(error)
    }
}

impl From<Fault> for DeviceError {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}
accept_faults!(DeviceError);
