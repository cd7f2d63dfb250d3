//! Access context: who someone is, where they belong and what is licensed there.

pub mod api;
pub mod roles;
mod settings;
pub mod tenant_service;

pub use settings::AccessSettings;
