//! Listing, revoking and freezing anyone's sessions.

use keystead_core::clock::Timestamp;
use keystead_core::events::Cause;
use keystead_core::sessions::EndReason;
use keystead_store as store;
use serde::{Deserialize, Serialize};
use tracing::instrument;
use utoipa::ToSchema;

use super::AdminError;
use crate::base::paging::{InvalidCursor, Paged, Paging};
use crate::identity::{AccountError, IdentityService, accounts};

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum SessionAction {
    Revoke,
    Freeze,
    Unfreeze,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct ListedSession {
    pub id: String,
    pub user_id: String,
    pub email: String,
    pub amr: Vec<String>,
    /// The one workspace that it reaches, if that workspace's provider began it.
    pub confined_to: Option<String>,
    /// The providers that it came through.
    pub provider_ids: Vec<String>,
    pub ip: Option<String>,
    pub user_agent: Option<String>,
    #[schema(value_type = String, format = DateTime)]
    pub created_at: Timestamp,
    #[schema(value_type = String, format = DateTime)]
    pub last_seen_at: Timestamp,
    #[schema(value_type = Option<String>, format = DateTime)]
    pub frozen_at: Option<Timestamp>,
}

#[instrument(name = "sessions.list", level = "trace", skip_all)]
pub async fn list(
    service: &IdentityService,
    user_id: Option<&str>,
    paging: &Paging,
) -> Result<Paged<ListedSession>, AdminError> {
    let before = Some(paging.after())
        .filter(|after| !after.is_empty())
        .map(|after| read_cursor(after).ok_or(AdminError::Cursor(InvalidCursor)));
    let (before, mut tx) = (before.transpose()?, service.store.begin().await?);
    let sessions = store::admin::sessions::list(&mut tx, user_id, service.now(), before, paging.fetch()).await?;
    let listed = sessions.into_iter().map(|(session, email)| ListedSession {
        id: session.id,
        user_id: session.user_id,
        email,
        amr: session.amr,
        confined_to: session.confined_to,
        provider_ids: session.provider_ids,
        ip: session.ip,
        user_agent: session.user_agent,
        created_at: session.created_at,
        last_seen_at: session.last_seen_at,
        frozen_at: session.frozen_at,
    });
    Ok(paging.page(listed.collect(), |session| format!("{}.{}", session.created_at.timestamp_micros(), session.id)))
}

fn read_cursor(cursor: &str) -> Option<(Timestamp, &str)> {
    let (micros, id) = cursor.split_once('.')?;
    Some((Timestamp::from_timestamp_micros(micros.parse().ok().filter(|micros| *micros >= 0)?)?, id))
}

#[instrument(name = "sessions.apply", level = "trace", skip_all)]
pub async fn apply(
    service: &IdentityService,
    cause: &Cause,
    id: &str,
    action: SessionAction,
) -> Result<(), AdminError> {
    let mut tx = service.store.begin().await?;
    let session = store::admin::sessions::lock(&mut tx, id, cause.at).await?;
    let session = session.ok_or(AdminError::UnknownSession)?;
    let frozen = action == SessionAction::Freeze;
    if action == SessionAction::Revoke {
        store::sessions::end(&mut tx, cause, &[session.id], EndReason::Revoked).await?;
    } else if session.frozen_at.is_some() != frozen {
        store::admin::sessions::set_frozen(&mut tx, cause, session, frozen).await?;
    }
    Ok(tx.commit().await?)
}

#[instrument(name = "sessions.revoke_all", level = "trace", skip_all)]
pub async fn revoke_all(service: &IdentityService, cause: &Cause, user_id: &str) -> Result<(), AccountError> {
    let (mut tx, _) = accounts::admin::begin_with_user(service, user_id).await?;
    store::sessions::end_all(&mut tx, cause, user_id, None, EndReason::Revoked).await?;
    Ok(tx.commit().await?)
}
