//! Keystead's state in PostgreSQL. Queries are plain functions over a [`Conn`], so callers choose the transaction.

pub mod authorizations;
pub mod changes;
pub mod clients;
pub mod consents;
pub mod counters;
pub mod declared;
mod error;
pub mod events;
pub mod identities;
pub mod keys;
pub mod logout_notices;
mod migrations;
mod pool;
pub mod providers;
pub mod sessions;
pub mod testing;
pub mod tickets;
pub mod users;
pub mod vault;
pub mod workspaces;

pub use error::{Error, Result};
pub use pool::{Conn, Store, Tx};
