//! Keeping a session for its user while shutting out whoever has copied its cookie.

use keystead_core::access::Principal;
use keystead_core::events::Cause;
use keystead_core::random;
use keystead_store::{self as store, Conn};

use super::{BrowserSecret, COOKIE_PURPOSE};
use crate::identity::IdentityService;

/// Replaces the cookie, and ends the session's codes and its authorizations but the one to `keep`. Call it in the
/// transaction that changes the password.
pub async fn renew_session(
    service: &IdentityService,
    conn: &mut Conn,
    cause: &Cause,
    principal: &Principal,
    keep: Option<&str>,
) -> store::Result<BrowserSecret> {
    let id = &principal.session.id;
    let cookie = random::token();
    // The session first: an authorization that is being stored holds its row, and so is seen by the revocation.
    store::sessions::renew(conn, id, &service.vault().hash(COOKIE_PURPOSE, &cookie)).await?;
    store::authorizations::revoke_in_session(conn, cause, id, keep, "password_changed").await?;
    let limits = principal.session_limits(&service.settings.session_limits);
    Ok(BrowserSecret { value: cookie, lifetime: limits.absolute })
}
