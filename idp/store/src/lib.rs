//! Keystead's state in PostgreSQL. Queries are plain functions over a [`Conn`], so callers choose the transaction.
//!
//! A batch is chosen by `= ANY(ARRAY(…))` or a materialized `WITH`, never by `IN (… LIMIT …)`: the planner may run that
//! subquery again for each row, and so pass the limit.

pub mod abuse;
pub mod accounts;
pub mod admin;
pub mod agencies;
pub mod api_keys;
pub mod audit;
pub mod authorizations;
pub mod broker;
pub mod changes;
pub mod clients;
pub mod consents;
pub mod counters;
pub mod declared;
pub mod decoys;
pub mod devices;
pub mod erasure;
mod error;
pub mod events;
pub mod export;
pub mod grants;
pub mod identities;
pub mod inbox;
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
pub mod outbox;
mod pool;
pub mod provider_health;
pub mod providers;
pub mod proxies;
mod pulse;
pub mod removals;
pub mod saml_keys;
pub mod scim;
pub mod service_accounts;
pub mod sessions;
pub mod sources;
pub mod testing;
pub mod tickets;
pub mod token_status;
pub mod users;
pub mod vault;
pub mod workspaces;

pub use error::{Error, Result, Verdict};
pub use pool::{Conn, Pooled, Store, Tx};
