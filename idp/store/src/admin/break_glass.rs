//! Emergency sign-in links.

use keystead_core::clock::Timestamp;
use keystead_core::events::Cause;
use keystead_core::events::admin::{BreakGlassIssued, BreakGlassUsed};
use keystead_core::random;
use keystead_core::vault::fingerprint;
use serde::{Deserialize, Serialize};

use crate::{Conn, Result, events, tickets};

#[derive(Serialize, Deserialize)]
pub struct Pass {
    pub user_id: String,
    pub reason: String,
}

/// Not keyed, so that making one needs the database alone. The token is too long to be found from its hash.
fn hash(token: &str) -> Vec<u8> {
    format!("break-glass:{}", fingerprint(token)).into_bytes()
}

/// Returns the link's token. Call it in a transaction.
pub async fn issue(conn: &mut Conn, cause: &Cause, pass: Pass, expires_at: Timestamp) -> Result<String> {
    let token = random::token();
    tickets::issue(conn, &hash(&token), &pass, expires_at).await?;
    events::record(conn, cause, &BreakGlassIssued { user_id: pass.user_id, reason: pass.reason, expires_at }).await?;
    Ok(token)
}

pub async fn find(conn: &mut Conn, token: &str, now: Timestamp) -> Result<Option<Pass>> {
    tickets::peek(conn, &hash(token), now).await
}

/// Of all who try, at most one gets true. Call it in a transaction.
pub async fn spend(conn: &mut Conn, cause: &Cause, token: &str) -> Result<bool> {
    let Some(Pass { user_id, reason }) = tickets::spend(conn, &hash(token), cause.at).await? else { return Ok(false) };
    events::record(conn, cause, &BreakGlassUsed { user_id, reason }).await?;
    Ok(true)
}
