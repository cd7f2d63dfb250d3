//! Keystead's state in PostgreSQL. Queries are plain functions over a [`Conn`], so callers choose the transaction.

pub mod changes;
pub mod clients;
mod error;
pub mod events;
pub mod keys;
mod migrations;
mod pool;
pub mod providers;
pub mod testing;
pub mod users;
pub mod vault;

pub use error::{Error, Result};
pub use pool::{Conn, Store, Tx};
