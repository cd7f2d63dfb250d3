//! What users see of their own account, and what they may do to it.

use keystead_core::access::Principal;
use keystead_core::accounts::one_line;
use keystead_core::events::accounts::DataExported;
use keystead_core::sessions::{EndReason, Session};
use keystead_core::users::User;
use keystead_store as store;
use serde::Deserialize;
use tracing::instrument;
use utoipa::ToSchema;

use super::admin;
use crate::base::Requester;
use crate::base::i18n::Locale;
use crate::identity::{AccountError, IdentityService, sign_in};

/// A field that is left out stays as it is, and an empty one is removed.
#[derive(Default, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Profile {
    pub name: Option<String>,
    pub first_surname: Option<String>,
    pub second_surname: Option<String>,
    pub tax_id: Option<String>,
    /// `en` or `es`: the language of mail.
    pub locale: Option<String>,
}

impl Profile {
    pub(super) fn applied_to(&self, user: User) -> Result<User, AccountError> {
        let read = |field, given: &Option<String>, held| match given {
            Some(text) => one_line(text).map_err(|_| AccountError::ValidationFailed(field, "invalid.line")),
            None => Ok(held),
        };
        let name = read("name", &self.name, Some(user.name))?.filter(|name| !name.is_empty());
        let locale = match self.locale.as_deref() {
            None => user.locale,
            Some("") => None,
            Some(tag) => Some(
                Locale::negotiate(tag).ok_or(AccountError::ValidationFailed("locale", "invalid.locale"))?.to_string(),
            ),
        };
        Ok(User {
            name: name.ok_or(AccountError::ValidationFailed("name", "invalid.name"))?,
            first_surname: read("firstSurname", &self.first_surname, user.first_surname)?,
            second_surname: read("secondSurname", &self.second_surname, user.second_surname)?,
            tax_id: read("taxId", &self.tax_id, user.tax_id)?,
            locale,
            ..user
        })
    }

    /// Other workspaces see the profile too, so one workspace's provider may not change it.
    #[instrument(name = "profile.save", level = "trace", skip_all)]
    pub async fn save(
        &self,
        service: &IdentityService,
        requester: &Requester,
        principal: &Principal,
    ) -> Result<User, AccountError> {
        sign_in::require_unconfined(principal)?;
        let mut tx = service.store.begin().await?;
        let user = store::accounts::lock(&mut tx, &principal.user.id).await?.ok_or(AccountError::AccountInactive)?;
        let user = self.applied_to(user)?;
        store::accounts::update_profile(&mut tx, &requester.cause(&user.id), &user).await?;
        tx.commit().await?;
        Ok(user)
    }
}

/// The most recently used first. A confined session sees only those confined to the same workspace.
pub async fn sessions(service: &IdentityService, principal: &Principal) -> store::Result<Vec<Session>> {
    let mut sessions =
        store::sessions::open(&mut *service.store.conn().await?, &principal.user.id, service.now()).await?;
    let confined_to = &principal.session.confined_to;
    sessions.retain(|session| confined_to.is_none() || session.confined_to == *confined_to);
    Ok(sessions)
}

#[instrument(name = "profile.revoke_session", level = "trace", skip_all)]
pub async fn revoke_session(
    service: &IdentityService,
    requester: &Requester,
    principal: &Principal,
    id: &str,
) -> Result<(), AccountError> {
    if !sessions(service, principal).await?.iter().any(|session| session.id == id) {
        return Err(AccountError::NotFound);
    }
    let mut tx = service.store.begin().await?;
    store::sessions::end(&mut tx, &requester.cause(&principal.user.id), &[id.to_owned()], EndReason::Revoked).await?;
    Ok(tx.commit().await?)
}

/// Refused if it would leave the user no way to sign in.
#[instrument(name = "profile.unlink", level = "trace", skip_all)]
pub async fn unlink(
    service: &IdentityService,
    requester: &Requester,
    principal: &Principal,
    provider: &str,
) -> Result<(), AccountError> {
    let user = &principal.user;
    sign_in::require_recent(service, principal).await?;
    let mut tx = service.store.begin().await?;
    store::accounts::lock(&mut tx, &user.id).await?;
    if !store::identities::unlink(&mut tx, &requester.cause(&user.id), &user.id, provider).await? {
        return Err(AccountError::NotFound);
    }
    let has_password = store::accounts::password_changed_at(&mut tx, &user.id).await?.is_some();
    let has_mailbox = service.mailer.is_some() && user.email_verified_at.is_some();
    let has_own_way = (has_password || has_mailbox) && sign_in::require_local(service, user).is_ok();
    if !has_own_way && store::identities::list(&mut tx, &user.id).await?.iter().all(|link| link.needs_confirmation) {
        return Err(AccountError::LastWayIn);
    }
    Ok(tx.commit().await?)
}

/// All that is held about the user, less every secret.
#[instrument(name = "profile.export", level = "trace", skip_all)]
pub async fn export(
    service: &IdentityService,
    requester: &Requester,
    principal: &Principal,
) -> Result<serde_json::Value, AccountError> {
    let user_id = principal.user.id.clone();
    sign_in::require_recent(service, principal).await?;
    let mut tx = service.store.begin().await?;
    let data = store::export::of_user(&mut tx, &user_id).await?;
    store::events::record(&mut tx, &requester.cause(&user_id), &DataExported { user_id }).await?;
    tx.commit().await?;
    Ok(data)
}

pub async fn delete_account(
    service: &IdentityService,
    requester: &Requester,
    principal: &Principal,
) -> Result<(), AccountError> {
    let recent = sign_in::require_recent(service, principal).await?;
    admin::erase(service, &requester.cause(&principal.user.id), &principal.user.id, recent.into()).await
}
