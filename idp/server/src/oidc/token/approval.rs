//! What a user has approved, waiting for its client to come with a code.

use keystead_core::access::{Context, Principal};
use keystead_core::authorizations::{Authorization, Terms};
use keystead_core::ids::IdKind;
use keystead_store as store;
use serde::{Deserialize, Serialize};

use crate::oidc::client_auth::ClientRequest;
use crate::oidc::error::{Code, OAuthError};
use crate::tokens::{Narrowing, Origin, Tokens, UserGrant};

#[derive(Serialize, Deserialize)]
pub struct Approval {
    /// Chosen now, so that a second use of the code can revoke what the first one got.
    pub authorization_id: String,
    session_id: String,
    context: Context,
    terms: Terms,
    nonce: Option<String>,
}

impl Approval {
    pub fn new(principal: &Principal, context: Context, terms: Terms, nonce: Option<String>) -> Self {
        let session_id = principal.session.id.clone();
        Self { authorization_id: IdKind::Authorization.generate(), session_id, context, terms, nonce }
    }

    /// Spends the code that is its `origin`. Hold no database connection while waiting for this.
    pub async fn redeem(
        self,
        request: &ClientRequest,
        origin: Origin<'_>,
        narrowing: &Narrowing,
    ) -> Result<Tokens, OAuthError> {
        let ClientRequest { service, client, .. } = request;
        let principal = store::sessions::find(&mut *service.store.conn().await?, &self.session_id).await?;
        let principal = principal.ok_or_else(|| Code::InvalidGrant.because("the session has ended; sign in again"))?;
        let principal = principal.as_of(&self.terms);
        // RFC 9449 §5: a client with credentials is bound by those, and stays free to change its key.
        let dpop_key = narrowing.dpop_key.clone().filter(|_| client.is_public());
        let terms = Terms { dpop_key, audiences: Some(client.audiences().to_vec()), ..self.terms };
        let authorization = Authorization {
            id: self.authorization_id,
            ..Authorization::new(&self.session_id, &client.id, self.context, terms, service.now())
        };
        let nonce = self.nonce.as_deref();
        let client = &request.served();
        let grant = UserGrant { principal: &principal, client, authorization: &authorization, narrowing, nonce };
        Ok(grant.begin(service, &request.cause(), origin).await?)
    }
}
