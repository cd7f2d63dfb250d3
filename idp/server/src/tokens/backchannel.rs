//! OpenID Connect Back-Channel Logout: telling clients, with retries, that a session has ended.

use std::sync::Arc;

use keystead_core::tokens::{LOGOUT_TOKEN_TYPE, LogoutClaims};
use keystead_store::logout_notices::{self, Notice};
use reqwest::StatusCode;

use super::TokenService;
use crate::base::fault::Fault;
use crate::base::outbound::OutboundError;

const BATCH: i64 = 64;
/// With the doubling pauses, about eight and a half hours.
const MOST_ATTEMPTS: i32 = 12;

pub async fn deliver(service: Arc<TokenService>) -> Result<(), Fault> {
    loop {
        let notices = logout_notices::claim(&mut *service.store.conn().await?, service.now(), BATCH).await?;
        if notices.is_empty() {
            return Ok(());
        }
        let attempts = futures::future::join_all(notices.iter().map(|notice| attempt(&service, notice))).await;
        attempts.into_iter().collect::<Result<(), _>>()?;
    }
}

async fn attempt(service: &TokenService, notice: &Notice) -> Result<(), Fault> {
    let outcome = match send(service, notice).await? {
        Ok(()) => "delivered",
        Err(error) => {
            tracing::warn!(client_id = notice.client_id, attempt = notice.attempts, %error, "back-channel logout failed");
            // §2.8: a 400 says that the client has read the token and rejects it.
            let rejected = matches!(error, OutboundError::Status(StatusCode::BAD_REQUEST));
            if rejected || notice.attempts >= MOST_ATTEMPTS { "abandoned" } else { "postponed" }
        }
    };
    service.metrics.logout_notices.with_label_values(&[outcome]).inc();
    if outcome != "postponed" {
        logout_notices::remove(&mut *service.store.conn().await?, notice).await?;
    }
    Ok(())
}

async fn send(service: &TokenService, notice: &Notice) -> Result<Result<(), OutboundError>, Fault> {
    let Some(uri) = &notice.uri else { return Ok(Ok(())) };
    let keys = service.catalog.keys();
    let signer = keys.signer(None, service.now()).ok_or(Fault::Unavailable("no key can sign"))?;
    let claims =
        LogoutClaims::new(&service.issuer, &notice.client_id, &notice.user_id, &notice.session_id, service.now());
    let form = [("logout_token", crate::tokens::sign(service, signer, LOGOUT_TOKEN_TYPE, &claims).await?)];
    let reply = service.outbound.deliver(uri, |request| request.form(&form)).await;
    Ok(reply.and_then(|reply| reply.successful().map(drop)))
}
