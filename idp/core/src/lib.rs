//! The rules of Keystead. Nothing here does I/O, and time is always an argument.

pub mod access;
pub mod agencies;
pub mod authorizations;
pub mod clients;
pub mod clock;
pub mod events;
pub mod federation;
pub mod ids;
pub mod issuer;
pub mod keys;
pub mod licensing;
pub mod network;
pub mod ownership;
pub mod passwords;
pub mod proofs;
pub mod providers;
pub mod random;
pub mod scopes;
pub mod sessions;
pub mod tenancy;
pub mod tokens;
pub mod users;
pub mod vault;
pub mod workspaces;
