//! Someone's checked role in one workspace or agency, and keeping it true while they change something.

use keystead_core::access::{MembershipKind, Principal, Role};
use keystead_core::events::Cause;
use keystead_core::tenancy::{Refusal, Right, Tenant};
use keystead_core::users::PlatformRole;
use keystead_store::{self as store, Conn, Store, Tx};

use super::TenancyError;
use crate::base::Base;
use crate::identity::sign_in::{self, RecentSignIn};
use crate::identity::{AccountError, IdentityService};

/// Proves that the caller belongs to the tenant, or is a platform admin. Only those two checks make one.
pub struct TenantAccess {
    store: Store,
    kind: MembershipKind,
    id: String,
    role: Role,
    is_platform_admin: bool,
    cause: Cause,
}

impl TenantAccess {
    pub fn of_member(
        base: &Base,
        principal: &Principal,
        tenant: Tenant,
        right: Right,
        cause: Cause,
    ) -> Result<Self, Refusal> {
        let role = principal.authorize(tenant, right)?.role;
        Ok(Self::new(base, tenant, role, cause))
    }

    /// A platform admin acts with the highest role.
    pub async fn of_platform_admin(
        base: &Base,
        principal: &Principal,
        tenant: Tenant<'_>,
        cause: Cause,
    ) -> Result<Self, TenancyError> {
        if principal.platform_role() != PlatformRole::Admin {
            return Err(Refusal::RoleTooLow.into());
        }
        let conn = &mut *base.store.conn().await?;
        let exists = match tenant {
            Tenant::Workspace(id) => store::workspaces::find(conn, id).await?.is_some(),
            Tenant::Agency(id) => store::agencies::find(conn, id).await?.is_ok(),
        };
        if !exists {
            return Err(tenant.not_found().into());
        }
        Ok(Self { is_platform_admin: true, ..Self::new(base, tenant, tenant.role_in_charge(), cause) })
    }

    fn new(base: &Base, tenant: Tenant, role: Role, cause: Cause) -> Self {
        let kind = match tenant {
            Tenant::Workspace(_) => MembershipKind::Workspace,
            Tenant::Agency(_) => MembershipKind::Agency,
        };
        Self { store: base.store.clone(), kind, id: tenant.id().to_owned(), role, is_platform_admin: false, cause }
    }

    pub fn tenant(&self) -> Tenant<'_> {
        Tenant::new(self.kind, &self.id)
    }

    pub fn id(&self) -> &str {
        &self.id
    }

    pub fn role(&self) -> Role {
        self.role
    }

    pub fn is_platform_admin(&self) -> bool {
        self.is_platform_admin
    }

    pub fn cause(&self) -> &Cause {
        &self.cause
    }

    /// The way to the database: it checks the right, and hides every other workspace.
    pub async fn begin(&self, right: Right) -> Result<Tx, TenancyError> {
        if !self.role.allows(right) {
            return Err(Refusal::RoleTooLow.into());
        }
        let mut tx = match self.tenant() {
            Tenant::Workspace(id) => self.store.begin_in(id).await?,
            Tenant::Agency(_) => self.store.begin().await?,
        };
        // The role was read before the body, which a caller can hold back until they have lost it.
        if !self.is_platform_admin && matches!(right, Right::Belong | Right::Administer) {
            store::members::lock_role(&mut tx, self.tenant(), &self.cause.actor, self.role).await??;
        }
        Ok(tx)
    }

    pub fn require_platform_admin(&self) -> Result<(), Refusal> {
        if self.is_platform_admin { Ok(()) } else { Err(Refusal::RoleTooLow) }
    }

    /// For what reaches beyond the tenant.
    pub async fn begin_on_platform(&self) -> Result<Tx, TenancyError> {
        self.require_platform_admin()?;
        Ok(self.store.begin().await?)
    }
}

/// Keeps the workspace active and the maker's session, token and roles as the request found them, until the transaction ends.
/// So neither a closing, a reset nor a demotion misses a new credential.
pub async fn lock_maker(
    service: &IdentityService,
    conn: &mut Conn,
    maker: RecentSignIn<'_>,
    workspace_id: Option<&str>,
) -> Result<(), TenancyError> {
    if let Some(id) = workspace_id
        && !store::workspaces::lock_active(conn, id).await?
    {
        return Err(Refusal::NotFound("workspace").into());
    }
    let current = sign_in::lock_session(service, conn, maker.principal()).await?;
    if let Some(id) = maker.authorization_id()
        && !store::authorizations::lock_live(conn, id).await?
    {
        return Err(AccountError::SignInExpired.into());
    }
    let is_unchanged = roles(&current, workspace_id) == roles(maker.principal(), workspace_id);
    if is_unchanged { Ok(()) } else { Err(Refusal::RoleTooLow.into()) }
}

fn roles(principal: &Principal, workspace_id: Option<&str>) -> (PlatformRole, Option<Role>) {
    (principal.user.role, workspace_id.and_then(|id| principal.workspace(id)).map(|workspace| workspace.role))
}
