//! Accounts over JSON.

mod admin;
mod entrance;
mod me;

use utoipa_axum::router::OpenApiRouter;

use super::ApiState;

pub fn routes() -> OpenApiRouter<ApiState> {
    entrance::routes().merge(me::routes()).merge(admin::routes())
}
