//! What a token that was issued earlier is worth now.

use super::{Ended, Platform, Refusal, UserFacts};
use crate::access::ContextError;
use crate::api_keys::ApiKey;
use crate::clients::ServedClient;
use crate::tokens::AccessClaims;

#[derive(Clone, Copy)]
pub struct Presented<'a> {
    /// As they were signed.
    pub claims: &'a AccessClaims,
    /// Unset for a client's own token.
    pub user: Option<UserFacts<'a>>,
    /// The key that the token stands for.
    pub key: Option<&'a ApiKey>,
    /// Those of [`AccessClaims::earlier_clients`] that are still served.
    pub earlier_clients: &'a [ServedClient],
}

impl Presented<'_> {
    pub(super) fn claims_now(&self, platform: &Platform, served: &ServedClient) -> Result<AccessClaims, Refusal> {
        let client = &served.client;
        let is_honoured =
            |id: &str| self.earlier_clients.iter().any(|it| it.client.id == id && it.honours(self.claims));
        if !served.honours(self.claims) || !self.claims.earlier_clients().all(is_honoured) {
            return Err(Ended::Client.into());
        }
        if client.workspace_id.is_some() && client.workspace_id != self.claims.tid {
            return Err(ContextError::OutsideClientWorkspace.into());
        }

        let mut claims = self.claims.clone();
        // A key's own token has the key's scopes, which the built-in client need not have.
        if self.key.is_none() || !client.is_built_in() {
            claims.scope = claims.scope.within(&client.settings.scopes);
        }
        let Some(user) = self.user else { return Ok(claims) };
        if let Some(key) = self.key {
            claims.scope = claims.scope.within(&key.scopes_now(user.principal, platform.key_allowance));
        }
        claims.bring_up_to_date(user.principal);
        if std::iter::once(served).chain(self.earlier_clients).any(|it| it.client.workspace_id.is_some()) {
            claims.confine();
        }
        Ok(claims)
    }
}
