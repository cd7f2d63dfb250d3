//! DPoP (RFC 9449): tokens that work only for the holder of a key.
//!
//! Anyone can make a proof, so one is remembered only once its request has shown a right to something.

use axum::http::HeaderMap;
use keystead_core::proofs::CLOCK_SKEW;
use keystead_core::proofs::dpop::{self, Request};
use keystead_store as store;

use super::client_auth::ClientRequest;
use super::error::{Code, OAuthError};
use crate::App;
use crate::fault::Fault;

const REPLAYED: DpopError = DpopError::Invalid("it was used before; make one with a new jti");

pub enum DpopError {
    Invalid(&'static str),
    Fault(Fault),
}

/// A proof that is sound, but may be a replay until it is spent.
#[must_use = "spend it before the request succeeds"]
pub struct Proof {
    /// The thumbprint of its key.
    pub key: String,
    ticket: Vec<u8>,
}

impl Proof {
    pub fn read(app: &App, headers: &HeaderMap, request: &Request) -> Result<Option<Self>, DpopError> {
        let proof = match headers.get_all("dpop").iter().collect::<Vec<_>>()[..] {
            [] => return Ok(None),
            [proof] => {
                dpop::verify(proof.to_str().unwrap_or_default(), request, app.now()).map_err(DpopError::Invalid)?
            }
            _ => return Err(DpopError::Invalid("send one DPoP header, not several")),
        };
        let ticket = app.vault().hash("dpop-proof", format!("{}\0{}", proof.key_thumbprint, proof.id));
        Ok(Some(Self { key: proof.key_thumbprint, ticket }))
    }

    /// Writes nothing. It keeps a replayed request from counting as the reuse of its code or refresh token.
    pub async fn require_unspent(&self, app: &App) -> Result<(), DpopError> {
        let seen = store::tickets::lock::<()>(&mut *app.store.conn().await?, &self.ticket).await?;
        if seen.is_none() { Ok(()) } else { Err(REPLAYED) }
    }

    /// Of all who bring one proof, one gets past this.
    pub async fn spend(self, app: &App) -> Result<(), DpopError> {
        let until = app.now() + CLOCK_SKEW * 2;
        let is_new = store::tickets::issue(&mut *app.store.conn().await?, &self.ticket, &(), until).await?;
        if is_new { Ok(()) } else { Err(REPLAYED) }
    }
}

impl ClientRequest {
    /// The proof of this request to the endpoint at `path`, if it carries one.
    pub(super) fn dpop_proof(&self, path: &str) -> Result<Option<Proof>, DpopError> {
        if !self.headers.contains_key("dpop") {
            return Ok(None);
        }
        let request = Request { method: "POST", url: &self.app.issuer.url(path), access_token: None };
        Proof::read(&self.app, &self.headers, &request)
    }
}

impl From<store::Error> for DpopError {
    fn from(error: store::Error) -> Self {
        Self::Fault(error.into())
    }
}

impl From<DpopError> for OAuthError {
    fn from(error: DpopError) -> Self {
        match error {
            DpopError::Invalid(reason) => {
                Code::InvalidDpopProof.because(format!("the DPoP proof is refused: {reason}"))
            }
            DpopError::Fault(fault) => fault.into(),
        }
    }
}
