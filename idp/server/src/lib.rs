//! Keystead's OpenID Connect provider: protocol endpoints, pages, the JSON API and background jobs.

mod abuse;
mod access;
mod accounts;
pub mod api;
mod api_keys;
mod app;
mod audit;
mod catalog;
mod devices;
mod fault;
mod federation;
mod http;
mod i18n;
mod inbox;
mod jobs;
mod licensing;
mod mail;
mod metrics;
mod mfa;
mod nats;
mod oidc;
mod ops;
mod outbound;
mod pages;
mod passwords;
mod relay;
mod remote_keys;
mod routes;
mod service_accounts;
mod settings;
mod sign_in;
mod tenancy;
mod tokens;

pub use app::App;
pub use routes::serve;
pub use settings::{Settings, secret};
