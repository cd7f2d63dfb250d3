//! Searching users, and their platform role.

use keystead_core::access::Membership;
use keystead_core::clock::Timestamp;
use keystead_core::events::Cause;
use keystead_core::mfa::FactorKind;
use keystead_core::users::{PlatformRole, User, UserStatus};
use keystead_store as store;
use serde::{Deserialize, Serialize};
use tracing::instrument;
use utoipa::{IntoParams, ToSchema};

use crate::base::paging::{Paged, Paging};
use crate::identity::abuse::limits;
use crate::identity::accounts::roles::{NewRole, RoleError, lock_admin};
use crate::identity::{AccountError, IdentityService};

#[derive(Default, Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct UserFilter {
    /// An id, or how the address or the name begins. Matches by name come last, by name.
    pub search: Option<String>,
    /// `awaiting_password` lists the open invitations.
    #[param(inline)]
    pub status: Option<UserStatus>,
    #[param(inline)]
    pub role: Option<PlatformRole>,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct ListedUser {
    pub id: String,
    pub email: String,
    pub email_verified: bool,
    pub name: String,
    pub role: PlatformRole,
    pub status: UserStatus,
    pub waitlisted: bool,
    #[schema(value_type = String, format = DateTime)]
    pub created_at: Timestamp,
}

impl From<User> for ListedUser {
    fn from(user: User) -> Self {
        let (email_verified, waitlisted) = (user.email_verified_at.is_some(), user.waitlisted_at.is_some());
        let User { id, email, name, role, status, created_at, .. } = user;
        Self { id, email, email_verified, name, role, status, waitlisted, created_at }
    }
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct InspectedUser {
    #[serde(flatten)]
    pub user: ListedUser,
    /// Set while wrong passwords or codes keep the user out.
    #[schema(value_type = Option<String>, format = DateTime)]
    pub locked_until: Option<Timestamp>,
    pub factors: Vec<FactorKind>,
    pub memberships: Vec<Membership>,
}

#[instrument(name = "users.search", level = "trace", skip_all)]
pub async fn search(
    service: &IdentityService,
    filter: &UserFilter,
    paging: &Paging,
) -> Result<Paged<ListedUser>, AccountError> {
    let search = filter.search.as_deref().unwrap_or_default().trim();
    let filter = store::admin::users::Filter { search, status: filter.status, role: filter.role };
    let mut tx = service.store.begin().await?;
    let users = store::admin::users::search(&mut tx, &filter, paging.after(), paging.fetch()).await?;
    let Paged { items, next } = paging.page(users, |(_, cursor)| cursor.clone());
    Ok(Paged { items: items.into_iter().map(|(user, _)| user.into()).collect(), next })
}

pub async fn inspect(service: &IdentityService, id: &str) -> Result<InspectedUser, AccountError> {
    let (conn, now) = (&mut *service.store.conn().await?, service.now());
    let user = store::accounts::lock(conn, id).await?.ok_or(AccountError::NotFound)?;
    let mut locked_for = None;
    for key in limits::code_keys(service, id).into_iter().chain(limits::password_keys(service, &user.email)) {
        locked_for = locked_for.max(store::abuse::failures(conn, &key).await?.locked_for(now));
    }
    Ok(InspectedUser {
        user: user.into(),
        locked_until: locked_for.map(|wait| now + wait),
        factors: store::mfa::factors(conn, id).await?.iter().map(|factor| factor.kind).collect(),
        memberships: store::members::of_user(conn, id).await?,
    })
}

/// The cause's actor must be an admin until the change is stored, or they could undo their own demotion.
#[instrument(name = "users.set_role", level = "trace", skip_all)]
pub async fn set_role(service: &IdentityService, cause: &Cause, id: &str, role: NewRole<'_>) -> Result<(), RoleError> {
    let role = PlatformRole::from(role);
    let mut tx = service.store.begin().await?;
    // This takes the admins' rows first, and so in the same order as everyone else.
    let is_last_admin = store::accounts::is_last_admin(&mut tx, id).await?;
    lock_admin(&mut tx, cause).await?;
    if role == PlatformRole::User && is_last_admin {
        return Err(AccountError::LastAdmin.into());
    }
    let user = store::accounts::lock(&mut tx, id).await?.ok_or(AccountError::NotFound)?;
    // Whoever registers an unverified address again takes over its account.
    if role == PlatformRole::Admin && !user.is_active() {
        return Err(AccountError::WrongStatus.into());
    }
    if user.role != role {
        store::admin::users::set_role(&mut tx, cause, id, role).await?;
    }
    Ok(tx.commit().await?)
}
