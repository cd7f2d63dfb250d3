//! Keystead's OpenID Connect provider. `docs/architecture.md` has the map of its layers, and a test keeps to it.

mod admin;
pub mod api;
mod app;
mod base;
pub mod console;
mod events;
mod identity;
mod machines;
mod oidc;
mod pages;
mod scim;
mod tenancy;
mod tokens;
mod web;

pub use crate::app::{App, Settings, doctor, register_metric, serve};
pub use crate::base::settings::secret;
pub use crate::web::connections;
