//! Second factors: setting them up, asking for them, and passkeys as the only one.

pub mod api;
mod ceremony;
mod enrolment;
mod factors;
pub mod pages;
pub mod passkeys;
mod pending;
mod settings;
mod sms;

pub use factors::{FactorSummary, Factors};
pub use keystead_core::mfa::Need;
pub use pending::{Challenge, challenge, step_up, unmet_need};
pub use settings::MfaSettings;
pub use sms::SmsGateway;
