//! Signing in through upstream providers.

pub mod accounts;
pub mod broker;
pub mod departure;
pub mod error;
mod exchange;
mod health;
mod keycloak;
pub mod mailbox;
mod membership;
pub mod oidc;
pub mod routing;
pub mod saml;
pub mod settings;
mod upstreams;

pub use self::broker::{hand_over, remove_erased};
pub use self::error::{FederationError, UNAVAILABLE};
pub use self::exchange::{is_upstream_token, sign_in_with_token};
pub use self::health::check_due;
pub use self::routing::{allows_local_sign_in, allows_registration};
pub use self::settings::FederationSettings;
pub use self::upstreams::Upstreams;
