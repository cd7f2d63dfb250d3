//! What giving or taking a platform role needs.

use keystead_core::events::Cause;
use keystead_core::users::PlatformRole;
use keystead_store::{self as store, Conn};

use crate::identity::AccountError;
use crate::identity::sign_in::RecentSignIn;

/// The platform role that someone is to get.
#[derive(Clone, Copy)]
pub enum NewRole<'a> {
    User,
    Admin(RecentSignIn<'a>),
}

impl From<NewRole<'_>> for PlatformRole {
    fn from(role: NewRole<'_>) -> Self {
        match role {
            NewRole::User => Self::User,
            NewRole::Admin(_) => Self::Admin,
        }
    }
}

/// Why a platform role was not given or taken away.
#[derive(Debug)]
pub enum RoleError {
    /// The caller lost their own role while the request was under way.
    NoLongerAdmin,
    Account(AccountError),
}

impl<E: Into<AccountError>> From<E> for RoleError {
    fn from(error: E) -> Self {
        Self::Account(error.into())
    }
}

/// Keeps the cause's actor an admin until the transaction ends, or they could outlast their own demotion.
pub async fn lock_admin(conn: &mut Conn, cause: &Cause) -> Result<(), RoleError> {
    let actor = store::accounts::lock(conn, &cause.actor).await?;
    let is_admin = actor.is_some_and(|actor| actor.is_active() && actor.role == PlatformRole::Admin);
    if is_admin { Ok(()) } else { Err(RoleError::NoLongerAdmin) }
}
