//! Running the platform: the use cases that the console and the admin API share.

pub mod clients;
mod error;
pub mod first_admin;
pub mod keys;
pub mod overview;
pub mod providers;
pub mod sessions;
pub mod settings;
pub mod users;

use keystead_core::access::{Membership, Principal};
use keystead_core::tenancy::Right;
use keystead_core::users::PlatformRole;

pub use self::error::AdminError;

pub fn moment(time: keystead_core::clock::Timestamp) -> String {
    time.format("%Y-%m-%d %H:%M UTC").to_string()
}

/// Whether the console has anything to show this user.
pub fn is_any_admin(principal: &Principal) -> bool {
    principal.platform_role() == PlatformRole::Admin || administered(principal).next().is_some()
}

pub fn administered(principal: &Principal) -> impl Iterator<Item = &Membership> {
    principal.workspaces().filter(|workspace| workspace.role.allows(Right::Administer))
}
