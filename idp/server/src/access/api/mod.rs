//! The access context over the JSON API, for users and for other services.

pub mod context;
pub mod internal;

use utoipa_axum::router::OpenApiRouter;

use crate::App;

pub fn routes() -> OpenApiRouter<App> {
    context::routes().merge(internal::routes())
}
