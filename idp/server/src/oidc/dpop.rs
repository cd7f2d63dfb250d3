//! DPoP (RFC 9449): tokens that work only for the holder of a key.

use axum::http::HeaderMap;
use keystead_core::proofs::CLOCK_SKEW;
use keystead_core::proofs::dpop::{self, Request};
use keystead_store as store;

use super::client_auth::ClientRequest;
use super::error::{Code, OAuthError};
use crate::App;
use crate::fault::Fault;

pub enum DpopError {
    Invalid(&'static str),
    Fault(Fault),
}

/// The thumbprint of the key that the request proves, if it carries a proof.
pub async fn proven_key(app: &App, headers: &HeaderMap, request: Request<'_>) -> Result<Option<String>, DpopError> {
    let proof = match headers.get_all("dpop").iter().collect::<Vec<_>>()[..] {
        [] => return Ok(None),
        [proof] => dpop::verify(proof.to_str().unwrap_or_default(), &request, app.now()).map_err(DpopError::Invalid)?,
        _ => return Err(DpopError::Invalid("send one DPoP header, not several")),
    };
    let seen = app.vault().hash("dpop-proof", format!("{}\0{}", proof.key_thumbprint, proof.id));
    let remember =
        async { store::tickets::issue(&mut *app.store.conn().await?, &seen, &(), app.now() + CLOCK_SKEW * 2).await };
    match remember.await {
        Ok(true) => Ok(Some(proof.key_thumbprint)),
        Ok(false) => Err(DpopError::Invalid("it was used before; make one with a new jti")),
        Err(error) => Err(DpopError::Fault(error.into())),
    }
}

impl ClientRequest {
    /// The key that this request to the endpoint at `path` proves.
    pub(super) async fn dpop_key(&self, path: &str) -> Result<Option<String>, OAuthError> {
        if !self.headers.contains_key("dpop") {
            return Ok(None);
        }
        let request = Request { method: "POST", url: &self.app.issuer.url(path), access_token: None };
        proven_key(&self.app, &self.headers, request).await.map_err(|error| match error {
            DpopError::Invalid(reason) => {
                Code::InvalidDpopProof.because(format!("the DPoP proof is refused: {reason}"))
            }
            DpopError::Fault(fault) => fault.into(),
        })
    }
}
