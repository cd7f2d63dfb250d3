//! Second factors: setting them up, asking for them, and passkeys as the only one.

pub mod ceremony;
pub mod enrolment;
pub mod factors;
pub mod passkeys;
pub mod pending;
mod settings;
mod sms;

pub use keystead_core::mfa::Need;

pub use self::factors::{FactorSummary, Factors};
pub use self::pending::{Challenge, challenge, step_up, unmet_need};
pub use self::settings::MfaSettings;
pub use self::sms::SmsGateway;
