//! DPoP (RFC 9449): tokens that work only for the holder of a key.
//!
//! Anyone can make a proof, so one is remembered only once its request has shown a right to something.

use axum::http::HeaderMap;
use keystead_core::proofs::CLOCK_SKEW;
use keystead_core::proofs::dpop::{self, Request};
use keystead_store as store;

use crate::base::Base;
use crate::base::fault::Fault;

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
    pub fn read(base: &Base, headers: &HeaderMap, request: &Request) -> Result<Option<Self>, DpopError> {
        let proof = match headers.get_all("dpop").iter().collect::<Vec<_>>()[..] {
            [] => return Ok(None),
            [proof] => {
                dpop::verify(proof.to_str().unwrap_or_default(), request, base.now()).map_err(DpopError::Invalid)?
            }
            _ => return Err(DpopError::Invalid("send one DPoP header, not several")),
        };
        let ticket = base.vault().hash("dpop-proof", format!("{}\0{}", proof.key_thumbprint, proof.id));
        Ok(Some(Self { key: proof.key_thumbprint, ticket }))
    }

    /// Writes nothing. It keeps a replayed request from counting as the reuse of its code or refresh token.
    pub async fn require_unspent(&self, base: &Base) -> Result<(), DpopError> {
        let seen = store::tickets::lock::<()>(&mut *base.store.conn().await?, &self.ticket).await?;
        if seen.is_none() { Ok(()) } else { Err(REPLAYED) }
    }

    /// Of all who bring one proof, one gets past this.
    pub async fn spend(self, base: &Base) -> Result<(), DpopError> {
        let until = base.now() + CLOCK_SKEW * 2;
        let is_new = store::tickets::issue(&mut *base.store.conn().await?, &self.ticket, &(), until).await?;
        if is_new { Ok(()) } else { Err(REPLAYED) }
    }
}

impl From<store::Error> for DpopError {
    fn from(error: store::Error) -> Self {
        Self::Fault(error.into())
    }
}
