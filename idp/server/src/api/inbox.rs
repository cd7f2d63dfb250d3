//! The messages that the inbox set aside, for platform admins.

use std::sync::Arc;

use axum::Json;
use axum::extract::State;
use keystead_core::clock::Timestamp;
use keystead_store::inbox::{self, Reject};
use serde::Serialize;
use utoipa::ToSchema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::ApiState;
use crate::base::Base;
use crate::base::paging::{Paged, Paging};
use crate::web::json::caller::Admin;
use crate::web::json::extract::Query;
use crate::web::json::{ApiError, ErrorBody};

pub fn routes() -> OpenApiRouter<ApiState> {
    OpenApiRouter::new().routes(routes!(list_rejected_messages))
}

/// The message itself stays in its stream, under its sequence number.
#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct RejectedMessage {
    stream: String,
    sequence: i64,
    #[schema(value_type = String, format = DateTime)]
    published_at: Timestamp,
    subject: String,
    event_id: Option<String>,
    reason: String,
}

/// Incoming messages that were set aside, newest first.
#[utoipa::path(get, path = "/admin/inbox/rejected", tag = "admin", params(Paging),
    responses((status = OK, body = Paged<RejectedMessage>), (status = "default", body = ErrorBody)))]
async fn list_rejected_messages(
    State(base): State<Arc<Base>>,
    _: Admin,
    Query(paging): Query<Paging>,
) -> Result<Json<Paged<RejectedMessage>>, ApiError> {
    let rejects = inbox::rejects(&mut *base.store.conn().await?, paging.after_position()?, paging.fetch()).await?;
    let page = paging.page(rejects, |(position, _)| position.to_string());
    let items =
        page.items.into_iter().map(|(_, Reject { stream, sequence, published_at, subject, event_id, reason })| {
            RejectedMessage { stream, sequence, published_at, subject, event_id, reason }
        });
    Ok(Json(Paged { items: items.collect(), next: page.next }))
}
