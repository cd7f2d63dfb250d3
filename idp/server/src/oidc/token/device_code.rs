//! A device polling for its user's answer (RFC 8628 §3.4).

use keystead_store as store;

use crate::oidc::client_auth::ClientRequest;
use crate::oidc::device::{self, DeviceRequest, State};
use crate::oidc::error::{Code, OAuthError};
use crate::tokens::{Narrowing, Origin, Tokens};

pub async fn redeem(request: &ClientRequest, narrowing: Narrowing) -> Result<Tokens, OAuthError> {
    let (service, now) = (&request.service, request.service.now());
    let hash = device::device_ticket(service, &request.client.id, request.params.require("device_code")?);
    let mut tx = service.store.begin().await?;
    let ticket = store::tickets::lock::<DeviceRequest>(&mut tx, &hash).await?.filter(|ticket| !ticket.spent);
    let ticket = ticket.ok_or_else(|| Code::InvalidGrant.because("the device code is unknown, or was already used"))?;
    if now >= ticket.expires_at {
        return Err(Code::ExpiredToken.because("the device code has expired; start again"));
    }

    let mut waiting = ticket.data;
    match waiting.state {
        State::Denied => Err(Code::AccessDenied.because("the user declined")),
        State::Approved(approval) => {
            drop(tx);
            approval.redeem(request, Origin::DeviceCode(&hash, now), &narrowing).await
        }
        State::Waiting { polled_at } => {
            waiting.state = State::Waiting { polled_at: Some(now) };
            store::tickets::rewrite(&mut tx, &hash, &waiting).await?;
            tx.commit().await?;
            // Half the interval leaves room for a network that delays one poll and not the next.
            Err(if polled_at.is_some_and(|earlier| now < earlier + device::POLL_INTERVAL / 2) {
                Code::SlowDown.because("poll less often")
            } else {
                Code::AuthorizationPending.because("the user has not answered yet")
            })
        }
    }
}
