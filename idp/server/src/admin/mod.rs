//! Running the platform: the admin API's own routes, and the use cases that the console shares with them.

pub mod clients;
pub mod first_admin;
pub mod keys;
pub mod overview;
pub mod sessions;
pub mod settings;
pub mod users;

use utoipa_axum::router::OpenApiRouter;

use crate::App;

pub fn routes() -> OpenApiRouter<App> {
    let parts = [clients::routes, keys::routes, overview::routes, sessions::routes, settings::routes, users::routes];
    parts.into_iter().fold(OpenApiRouter::new(), |routes, part| routes.merge(part()))
}

pub fn moment(time: keystead_core::clock::Timestamp) -> String {
    time.format("%Y-%m-%d %H:%M UTC").to_string()
}
