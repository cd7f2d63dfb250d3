//! How unusual a sign-in is for its user.

use keystead_core::abuse::{Risk, neighbourhood};
use keystead_core::users::User;
use keystead_store::{self as store, Conn};

use super::limits;
use crate::base::Requester;
use crate::identity::IdentityService;

/// The browser, then the network.
fn origins(service: &IdentityService, requester: &Requester, user_id: &str, browser: &str) -> [Vec<u8>; 2] {
    let network = neighbourhood(requester.ip).to_string();
    [("known-browser", browser), ("known-network", &network)]
        .map(|(purpose, value)| service.vault().hash(purpose, format!("{user_id} {value}")))
}

/// Whether this browser has signed in to the account. Without an account it asks the database all the same, so that
/// the time tells nothing.
pub async fn is_known_browser(
    service: &IdentityService,
    conn: &mut Conn,
    requester: &Requester,
    user: Option<&User>,
) -> store::Result<bool> {
    let Some(browser) = &requester.browser else { return Ok(false) };
    let user_id = user.map_or("", |user| &user.id);
    let [browser, _] = origins(service, requester, user_id, browser);
    Ok(store::abuse::familiar(conn, user_id, &[browser]).await?.is_some_and(|found| !found.is_empty()))
}

pub async fn score(
    service: &IdentityService,
    conn: &mut Conn,
    requester: &Requester,
    user: &User,
    has_factor: bool,
) -> store::Result<u8> {
    let origins = origins(service, requester, &user.id, requester.browser.as_deref().unwrap_or_default());
    let familiar = store::abuse::familiar(conn, &user.id, &origins).await?;
    // At a first sign-in there is nothing to differ from, but a factor is never skipped for that.
    let [new_device, new_network] =
        origins.map(|origin| familiar.as_ref().map_or(has_factor, |f| !f.contains(&origin)));
    let mut recent_failures = 0;
    // In a known browser, strangers' guesses may call for a factor, but never refuse a user who has none.
    if new_device || has_factor || familiar.is_none() {
        recent_failures +=
            store::abuse::failures(conn, &limits::password_key(service, &user.email)).await?.recent(service.now());
    }
    recent_failures +=
        store::abuse::failures(conn, &limits::known_browser_key(service, &user.email)).await?.recent(service.now());
    Ok(Risk { new_device, new_network, recent_failures }.score())
}

/// After a whole sign-in, its origins are familiar and earlier wrong passwords no longer count.
pub async fn remember(
    service: &IdentityService,
    conn: &mut Conn,
    requester: &Requester,
    user: &User,
    browser: &str,
) -> store::Result<()> {
    store::abuse::remember(conn, &user.id, &origins(service, requester, &user.id, browser), service.now()).await?;
    limits::clear_password_locks(service, conn, &user.email).await
}
