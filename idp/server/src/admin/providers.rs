//! Revoking what came through a provider.

use keystead_core::events::Cause;
use keystead_core::providers::RevocationReason;
use keystead_store as store;
use tracing::instrument;

use super::AdminError;
use crate::base::Base;
use crate::identity::sign_in::RecentSignInOrKey;

#[instrument(name = "providers.revoke", level = "trace", skip_all)]
pub async fn revoke(base: &Base, cause: &Cause, id: &str, _: RecentSignInOrKey) -> Result<(), AdminError> {
    let mut tx = base.store.begin().await?;
    if !store::sources::revoke(&mut tx, cause, id, RevocationReason::Requested).await? {
        return Err(AdminError::UnknownProvider);
    }
    Ok(tx.commit().await?)
}
