//! How unusual a sign-in is for its user.

use keystead_core::abuse::{Risk, neighbourhood};
use keystead_core::users::User;
use keystead_store::{self as store, Conn};

use super::limits;
use crate::App;
use crate::http::Requester;

/// The browser, then the network.
fn origins(app: &App, requester: &Requester, user: &User, browser: &str) -> [Vec<u8>; 2] {
    let network = neighbourhood(requester.ip).to_string();
    [("known-browser", browser), ("known-network", &network)]
        .map(|(purpose, value)| app.vault().hash(purpose, format!("{} {value}", user.id)))
}

pub async fn score(
    app: &App,
    conn: &mut Conn,
    requester: &Requester,
    user: &User,
    has_factor: bool,
) -> store::Result<u8> {
    let origins = origins(app, requester, user, requester.browser.as_deref().unwrap_or_default());
    let familiar = store::abuse::familiar(conn, &user.id, &origins).await?;
    // At a first sign-in there is nothing to differ from, but a factor is never skipped for that.
    let [new_device, new_network] =
        origins.map(|origin| familiar.as_ref().map_or(has_factor, |f| !f.contains(&origin)));
    let failures = store::abuse::failures(conn, &limits::password_key(app, &user.email)).await?;
    Ok(Risk { new_device, new_network, recent_failures: failures.recent(app.now()) }.score())
}

/// After a whole sign-in, its origins are familiar and earlier wrong passwords no longer count.
pub async fn remember(
    app: &App,
    conn: &mut Conn,
    requester: &Requester,
    user: &User,
    browser: &str,
) -> store::Result<()> {
    store::abuse::remember(conn, &user.id, &origins(app, requester, user, browser), app.now()).await?;
    store::abuse::clear_failures(conn, &limits::password_key(app, &user.email)).await
}
