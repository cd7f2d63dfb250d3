//! Why an admin's request was refused.

use crate::base::fault::{Fault, accept_faults};
use crate::base::paging::InvalidCursor;

#[derive(Debug)]
pub enum AdminError {
    /// No SigningKey declares the algorithm, so nothing can rotate it.
    UndeclaredAlgorithm,
    /// With the variable that fixes the setting.
    FixedByConfiguration(String),
    /// With what to write instead.
    InvalidValue(String),
    UnknownProvider,
    /// It never was, or it has ended.
    UnknownSession,
    Cursor(InvalidCursor),
    Fault(Fault),
}

impl From<Fault> for AdminError {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}
accept_faults!(AdminError);
