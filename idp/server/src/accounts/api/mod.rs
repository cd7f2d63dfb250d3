//! Accounts over JSON.

mod admin;
mod entrance;
mod error;
mod me;

use utoipa_axum::router::OpenApiRouter;

use crate::App;

pub fn routes() -> OpenApiRouter<App> {
    entrance::routes().merge(me::routes()).merge(admin::routes())
}
