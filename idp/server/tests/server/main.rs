//! The provider over real HTTP, each test with a database and a clock of its own.

#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic, reason = "tests")]

mod accounts;
mod admin;
mod events;
mod federation;
mod gate;
mod harness;
mod layers;
mod limits;
mod machines;
mod oidc;
mod old_databases;
mod scim;
mod sign_in;
mod tenancy;
