//! What a login through a workspace's provider does to the user's membership.

use keystead_core::access::Role;
use keystead_core::events::Cause;
use keystead_core::federation::joining::Outsider;
use keystead_core::federation::linking::Refusal;
use keystead_core::federation::{Identity, Rejection, groups};
use keystead_core::providers::Provider;
use keystead_core::tenancy::Tenant;
use keystead_core::users::User;
use keystead_store::{Conn, identities, members, providers, removals};

use super::error::FederationError;

/// Refuses whoever is no member afterwards. `is_first` says that the identity had no link.
pub async fn settle(
    conn: &mut Conn,
    cause: &Cause,
    provider: &Provider,
    identity: &Identity,
    user: &User,
    is_first: bool,
) -> Result<(), FederationError> {
    let Some(workspace_id) = &provider.workspace_id else { return Ok(()) };
    if identities::is_deprovisioned(conn, workspace_id, &user.id).await? {
        return Err(Refusal::NotAMember.into());
    }
    let settings = &provider.settings;
    let mapped = groups::mapped_role(&settings.group_roles, identity.groups.as_deref().unwrap_or_default());
    let highest = providers::highest_role(conn, workspace_id, &provider.id).await?;
    let highest = highest.ok_or_else(|| Rejection::new("the provider has been turned off"))?;
    let role = Role::from(mapped.unwrap_or(settings.role).at_most(highest));
    let tenant = Tenant::Workspace(workspace_id);
    let was_barred = identities::lift_bar(conn, workspace_id, identity).await?;
    match members::find(conn, tenant, &user.id).await? {
        Err(_) if settings.just_in_time => {
            let was_removed = !is_first || was_barred || removals::includes(conn, workspace_id, user, identity).await?;
            let invited = match was_removed {
                true => removals::take_invitation(conn, cause, workspace_id, user, identity).await?,
                false => None,
            };
            let role = Outsider { was_removed, mapped, invited }.joins_as(settings.role).ok_or(Refusal::NotAMember)?;
            members::add(conn, cause, tenant, &user.id, role.at_most(highest).into())
                .await?
                .map_err(|_| Refusal::NotAMember)?;
        }
        // A declared member and the last owner keep their role, which is no reason to turn them away.
        Ok(member) if member.role != role && !settings.group_roles.is_empty() && identity.groups.is_some() => {
            members::change(conn, cause, tenant, &user.id, Some(role), highest.into()).await?.ok();
        }
        _ => {}
    }
    match identities::refresh_groups(conn, workspace_id, std::slice::from_ref(&user.id)).await? {
        0 => Err(Refusal::NotAMember.into()),
        _ => Ok(()),
    }
}
