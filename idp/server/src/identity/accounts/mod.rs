//! Accounts: registration, mailed links, self-service, and what administrators may do to one.

pub mod admin;
pub mod credentials;
pub mod invitations;
pub mod legal;
pub mod links;
pub mod notices;
pub mod profile;
pub mod registration;
pub mod requests;
pub mod roles;
mod settings;

pub use self::credentials::is_password_due;
pub use self::legal::Legal;
pub use self::profile::Profile;
pub use self::settings::AccountSettings;
