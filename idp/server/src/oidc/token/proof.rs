//! The DPoP proof of a request to the token endpoint, or of a pushed request.

use keystead_core::proofs::dpop::Request;

use crate::oidc::client_auth::ClientRequest;
use crate::oidc::error::{Code, OAuthError};
use crate::web::dpop::{DpopError, Proof};

impl ClientRequest {
    /// The proof of this request to the endpoint at `path`, if it carries one.
    pub fn dpop_proof(&self, path: &str) -> Result<Option<Proof>, DpopError> {
        if !self.headers.contains_key("dpop") {
            return Ok(None);
        }
        let request = Request { method: "POST", url: &self.service.issuer.url(path), access_token: None };
        Proof::read(&self.service, &self.headers, &request)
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
