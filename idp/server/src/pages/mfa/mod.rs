//! The pages of second factors.

mod challenge;
mod manage;
mod setup;

use axum::Router;
use axum::routing::{get, post};

use super::PagesState;
use crate::identity::mfa::ceremony::Answer;
use crate::web::Params;
use crate::web::html::FACTOR_PATH;

pub fn routes() -> Router<PagesState> {
    Router::new()
        .route(FACTOR_PATH, get(challenge::show).post(challenge::submit))
        .route("/login/passkey", post(challenge::passkey_alone))
        .route(manage::PATH, get(manage::show).post(manage::submit))
        .route("/me/factors/remove", post(manage::remove))
        .route("/me/recovery-codes", post(manage::renew_recovery_codes))
}

fn answer_in(form: &Params) -> Answer {
    Answer {
        code: form.field("code").to_owned(),
        credential: serde_json::from_str(form.field("credential")).unwrap_or_default(),
        state: form.field("state").to_owned(),
    }
}
