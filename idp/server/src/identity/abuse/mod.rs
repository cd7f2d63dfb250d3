//! Defences of what anyone on the internet may ask for.

pub mod breaches;
pub mod limits;
mod mx;
mod network_limit;
pub mod proxies;
pub mod risk;
mod screening;
mod settings;

pub use self::screening::{Screening, TURNSTILE_ORIGIN};
pub use self::settings::AbuseSettings;
