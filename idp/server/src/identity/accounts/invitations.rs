//! Mailing those who were invited, whether by an administrator, an event, a workspace's owner or its resource.

use std::sync::Arc;

use keystead_core::accounts::LinkPurpose;
use keystead_core::users::UserStatus;
use keystead_store as store;
use keystead_store::links::Link;

use super::links;
use super::requests::registrable;
use crate::base::fault::Fault;
use crate::base::mail::Letter;
use crate::identity::abuse::limits;
use crate::identity::{AccountError, IdentityService};

/// Without a sender they stay due, and go out once there is one.
pub async fn mail_due(service: Arc<IdentityService>) -> Result<(), Fault> {
    while service.mailer.is_some() && (mail_pending_user(&service).await? || mail_invited_member(&service).await?) {}
    Ok(())
}

async fn mail_pending_user(service: &IdentityService) -> Result<bool, Fault> {
    let mut tx = service.store.begin().await?;
    let Some(id) = store::invitations::take_due_invitation(&mut tx).await? else { return Ok(false) };
    if let Some(user) = store::users::find(&mut tx, &id).await?
        && user.status == UserStatus::AwaitingPassword
    {
        match registrable(service, &user.email) {
            Ok(_) => {
                links::mail(service, &mut tx, &user, Link::new(&id, LinkPurpose::Invitation, service.now())).await?
            }
            Err(_) => Letter::new("approved", &user, entrance(service, &user.email)).queue(service, &mut tx).await?,
        }
    }
    tx.commit().await?;
    Ok(true)
}

async fn mail_invited_member(service: &IdentityService) -> Result<bool, Fault> {
    let mut tx = service.store.begin().await?;
    let Some(invited) = store::invitations::take_unmailed_member(&mut tx).await? else { return Ok(false) };
    let (to, about, locale) = (&invited.email, &invited.group_name, invited.locale.as_deref());
    let link = if invited.has_account { service.issuer.url("/me") } else { entrance(service, to) };
    // Anyone who has a workspace can invite any address, again and again.
    match limits::count_message(service, &mut tx, "workspace_invitation", to).await {
        Ok(()) => {
            Letter { kind: "workspace_invitation", to, user: None, locale, link, about, expires_at: None }
                .queue(service, &mut tx)
                .await?
        }
        Err(AccountError::Fault(fault)) => return Err(fault),
        Err(_) => {}
    }
    tx.commit().await?;
    Ok(true)
}

/// Where someone without an account gets one: by registering, or through their provider.
fn entrance(service: &IdentityService, email: &str) -> String {
    let path = if registrable(service, email).is_ok() { "/register" } else { "/login" };
    let hint: String = url::form_urlencoded::byte_serialize(email.as_bytes()).collect();
    service.issuer.url(&format!("{path}?login_hint={hint}&return_to={}", service.path("/me")))
}
