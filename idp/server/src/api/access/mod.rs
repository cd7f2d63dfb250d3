//! The access context over the JSON API, for users and for other services.

pub mod context;
pub mod internal;

use utoipa_axum::router::OpenApiRouter;

use super::ApiState;

pub fn routes() -> OpenApiRouter<ApiState> {
    context::routes().merge(internal::routes())
}
