//! What a change to a directory's user does to an account and its membership.

use axum::http::StatusCode;
use keystead_core::access::Role;
use keystead_core::events::scim::DirectoryUserChanged;
use keystead_core::federation::{is_stand_in, new_account};
use keystead_core::scim::{self, Entry, Mistake};
use keystead_core::sessions::EndReason;
use keystead_core::tenancy::{Refusal, Tenant};
use keystead_core::users::{Email, PlatformRole, User};
use keystead_store::scim::{accounts, users};
use keystead_store::{self as store, Conn, identities, members};

use super::directory::Directory;
use super::wire::ScimError;
use crate::base::mail::Letter;

/// An error to answer with although the change is to be committed: all that could be done has been.
pub type Remark = Result<(), ScimError>;

pub async fn create(directory: &Directory, conn: &mut Conn, mut entry: Entry) -> Result<(), ScimError> {
    if entry.attributes["active"].is_null() {
        entry.attributes["active"] = true.into();
    }
    let user_id = account_for(directory, conn, &entry).await?;
    if !users::create(conn, &directory.workspace_id, &entry, &user_id).await? {
        return Err(Mistake::Uniqueness.because("another user has this email address").into());
    }
    update(directory, conn, &entry).await?
}

/// An address outside the workspace's domains gets an account apart, whether or not someone has one with it.
async fn account_for(directory: &Directory, conn: &mut Conn, entry: &Entry) -> Result<String, ScimError> {
    let (cause, mut claimed) = (&directory.cause, own_address(directory, conn, entry).await?);
    if let Some(email) = scim::address(&entry.attributes)
        && let Some(user_id) = accounts::known(conn, &directory.workspace_id, &email).await?
    {
        return Ok(user_id);
    }
    if let Some(email) = &claimed
        && let Some(user) = store::users::find_by_email(conn, email).await?
    {
        if user.email_verified_at.is_some() || !user.is_active() {
            if user.role != PlatformRole::Admin {
                identities::finish_registration(conn, cause, &user.id).await?;
            }
            return Ok(user.id);
        }
        // Whoever uses that account has not proved the address.
        claimed = None;
    }
    let name = scim::full_name(&entry.attributes);
    let user = new_account(
        claimed.as_ref(),
        name.as_deref().or(entry.attributes["userName"].as_str()).unwrap_or_default(),
        cause.at,
    );
    let is_made = store::users::create(conn, cause, &user, "scim").await?;
    Ok(is_made
        .then_some(user.id)
        .ok_or_else(|| Mistake::Uniqueness.because("the address was just taken; try again"))?)
}

/// The entry's address, if it is in one of the workspace's domains.
async fn own_address(directory: &Directory, conn: &mut Conn, entry: &Entry) -> store::Result<Option<Email>> {
    let Some(email) = scim::address(&entry.attributes) else { return Ok(None) };
    let owner = identities::domain_owner(conn, &email).await?;
    Ok((owner.as_ref() == Some(&directory.workspace_id)).then_some(email))
}

pub async fn update(directory: &Directory, conn: &mut Conn, entry: &Entry) -> Result<Remark, ScimError> {
    let Directory { workspace_id, cause, .. } = directory;
    let (user_id, active) = users::update(conn, workspace_id, entry).await?;
    let event = DirectoryUserChanged { workspace_id: workspace_id.clone(), user_id: user_id.clone(), active };
    store::events::record(conn, cause, &event).await?;
    let (group, is_owned) = (Tenant::Workspace(workspace_id), accounts::is_owned(conn, workspace_id, &user_id).await?);

    if active {
        let remark = if is_owned { rename(directory, conn, &user_id, entry).await? } else { Ok(()) };
        let added = members::add(conn, cause, group, &user_id, Role::Member).await?;
        added.map_err(|refusal| ScimError::new(StatusCode::CONFLICT, refusal))?;
        identities::refresh_groups(conn, workspace_id, &[user_id]).await?;
        return Ok(remark);
    }
    if is_owned {
        store::sessions::end_all(conn, cause, &user_id, None, EndReason::Revoked).await?;
    }
    accounts::shut_out(conn, cause, workspace_id, &user_id).await?;
    Ok(match members::change(conn, cause, group, &user_id, None, Role::Owner).await? {
        Ok(()) | Err(Refusal::NotFound(_)) => Ok(()),
        Err(refusal) => {
            let detail =
                format!("the user's sessions and single sign-on have ended, but the membership stays: {refusal}");
            Err(ScimError::new(StatusCode::CONFLICT, detail))
        }
    })
}

async fn rename(directory: &Directory, conn: &mut Conn, user_id: &str, entry: &Entry) -> Result<Remark, ScimError> {
    let Some(user) = store::accounts::lock(conn, user_id).await? else { return Ok(Ok(())) };
    if let Some(name) = scim::full_name(&entry.attributes).filter(|name| *name != user.name) {
        let renamed = User { name, first_surname: None, second_surname: None, ..user.clone() };
        store::accounts::update_profile(conn, &directory.cause, &renamed).await?;
    }
    match own_address(directory, conn, entry).await?.filter(|email| email.as_str() != user.email) {
        Some(email) => readdress(directory, conn, &user, &email).await,
        None => Ok(Ok(())),
    }
}

/// The new address counts as verified in every workspace, though nobody has proved it. So no way in that reaches
/// beyond this workspace may come along. A taken address is a unique violation.
async fn readdress(directory: &Directory, conn: &mut Conn, user: &User, email: &Email) -> Result<Remark, ScimError> {
    let Directory { service, workspace_id, cause } = directory;
    if accounts::has_own_credential(conn, workspace_id, &user.id, cause.at).await? {
        let detail = "the account keeps its address: it has a password, a second factor, a personal access token or \
                      a provider from outside the workspace, so its user must change the address on their account page";
        return Ok(Err(ScimError::new(StatusCode::CONFLICT, detail)));
    }
    store::sessions::end_all(conn, cause, &user.id, None, EndReason::Revoked).await?;
    store::accounts::change_email(conn, cause, &user.id, email, false).await?;
    if !is_stand_in(&user.email) {
        let letter = Letter::new("email_changed", user, service.issuer.url("/me"));
        Letter { about: email.as_str(), ..letter }.queue(service, conn).await?;
    }
    Ok(Ok(()))
}

/// The account stays: it is the membership that the directory has a say over.
pub async fn delete(directory: &Directory, conn: &mut Conn, mut entry: Entry) -> Result<Remark, ScimError> {
    entry.attributes["active"] = false.into();
    let remark = update(directory, conn, &entry).await?;
    if remark.is_ok() {
        users::delete(conn, &directory.workspace_id, &entry.id, directory.cause.at).await?;
    }
    Ok(remark)
}
