//! Workspaces and agencies: what their members and platform admins do in them.

mod access;
pub mod api;
mod error;
pub mod grants;
pub mod invitations;
pub mod lifecycle;
pub mod members;

pub use access::{TenantAccess, lock_maker};
pub use error::TenancyError;
