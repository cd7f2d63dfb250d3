//! Running the platform: the admin API's own routes, and the use cases that the console shares with them.

pub mod clients;
pub mod first_admin;
pub mod keys;
pub mod overview;
pub mod providers;
pub mod sessions;
pub mod settings;
pub mod users;

use keystead_core::events::Cause;
use keystead_core::tenancy::Refusal;
use keystead_core::users::PlatformRole;
use keystead_store::{self as store, Conn};
use utoipa_axum::router::OpenApiRouter;

use crate::App;
use crate::api::ApiError;
use crate::api::caller::{Admin, SignedIn};
use crate::machine_credentials::{hold_maker, require_fresh_sign_in};

pub fn routes() -> OpenApiRouter<App> {
    let parts = [
        clients::routes,
        keys::routes,
        overview::routes,
        providers::routes,
        sessions::routes,
        settings::routes,
        users::routes,
    ];
    parts.into_iter().fold(OpenApiRouter::new(), |routes, part| routes.merge(part()))
}

/// For making another admin. The caller is looked up again, since they may have lost the role while the body came.
pub async fn require_fresh_admin(app: &App, admin: &Admin) -> Result<(), ApiError> {
    require_fresh_sign_in(app, admin).await?;
    let mut conn = app.store.conn().await?;
    hold_maker(app, &mut conn, admin, None).await
}

/// Keeps the cause's actor an admin until the transaction ends, or they could outlast their own demotion.
pub async fn hold_admin(conn: &mut Conn, cause: &Cause) -> Result<(), ApiError> {
    let actor = store::accounts::lock(conn, &cause.actor).await?;
    let is_admin = actor.is_some_and(|actor| actor.is_active() && actor.role == PlatformRole::Admin);
    if is_admin { Ok(()) } else { Err(Refusal::RoleTooLow.into()) }
}

/// For what cannot be undone. It lets nobody in, so a script may do it with a token that was made for scripts.
pub async fn require_fresh_sign_in_or_key(app: &App, caller: &SignedIn) -> Result<(), ApiError> {
    if caller.claims.api_key_id.is_some() { Ok(()) } else { require_fresh_sign_in(app, caller).await }
}

pub fn moment(time: keystead_core::clock::Timestamp) -> String {
    time.format("%Y-%m-%d %H:%M UTC").to_string()
}
