//! Where someone belongs: workspaces and agencies, their members, and what is licensed in them.

mod access;
mod error;
pub mod grants;
pub mod invitations;
pub mod licensing;
pub mod lifecycle;
pub mod members;
pub mod roles;
mod settings;
pub mod tenant_service;

use std::ops::Deref;
use std::sync::Arc;

use ipnet::IpNet;

pub use self::access::{TenantAccess, lock_maker};
pub use self::error::TenancyError;
use self::licensing::cache::LicenseCache;
pub use self::settings::AccessSettings;
use self::tenant_service::TenantService;
use crate::base::Base;

/// What licensing and the access context need. The use cases about members need only the database.
pub struct TenancyService {
    pub(crate) base: Arc<Base>,
    /// Networks from which `keystead:internal` is accepted. Empty allows all.
    pub(crate) internal_allow: Vec<IpNet>,
    pub(crate) licenses: LicenseCache,
    pub(crate) tenant_service: Option<TenantService>,
}

impl Deref for TenancyService {
    type Target = Base;

    fn deref(&self) -> &Base {
        &self.base
    }
}
