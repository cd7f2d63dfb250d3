//! Keystead's state in PostgreSQL. Queries are plain functions over a [`Conn`], so callers choose the transaction.

pub mod abuse;
pub mod accounts;
pub mod agencies;
pub mod authorizations;
pub mod changes;
pub mod clients;
pub mod consents;
pub mod counters;
pub mod declared;
pub mod erasure;
mod error;
pub mod events;
pub mod export;
pub mod grants;
pub mod identities;
pub mod invitations;
pub mod keys;
pub mod licensing;
pub mod links;
pub mod logout_notices;
pub mod mail;
pub mod member_invitations;
pub mod members;
pub mod mfa;
mod migrations;
mod pool;
pub mod providers;
pub mod sessions;
pub mod testing;
pub mod tickets;
pub mod users;
pub mod vault;
pub mod workspaces;

pub use error::{Error, Result, Verdict};
pub use pool::{Conn, Store, Tx};
