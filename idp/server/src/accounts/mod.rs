//! Accounts: registration, mailed links, self-service, and what administrators may do to one.

pub mod admin;
pub mod api;
mod credentials;
mod error;
pub mod invitations;
mod legal;
mod links;
pub mod notices;
pub mod pages;
mod policy;
mod profile;
mod registration;
mod requests;
pub mod roles;
mod settings;

pub use credentials::is_password_due;
pub use error::AccountError;
pub use legal::Legal;
pub use policy::{Brand, Colour};
pub use profile::Profile;
pub use settings::AccountSettings;
