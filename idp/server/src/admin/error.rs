//! Why a change to the platform's keys or settings was refused.

use crate::fault::{Fault, accept_faults};

#[derive(Debug)]
pub enum AdminError {
    /// No SigningKey declares the algorithm, so nothing can rotate it.
    UndeclaredAlgorithm,
    /// With the variable that fixes the setting.
    FixedByConfiguration(String),
    /// With what to write instead.
    InvalidValue(String),
    Fault(Fault),
}

impl From<Fault> for AdminError {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}
accept_faults!(AdminError);
