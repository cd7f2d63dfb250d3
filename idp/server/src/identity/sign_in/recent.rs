//! Proofs that a sign-in is good enough for a sensitive change. A use case takes one, and only the check makes one.

use keystead_core::access::Principal;
use keystead_core::clients::BUILT_IN_ID;
use keystead_core::tokens::AccessClaims;
use keystead_store::sources::Made;

use super::{is_recent, require_held_factors, require_unconfined};
use crate::identity::{AccountError, IdentityService};

/// The token comes from the user's own sign-in: it is no API key's, and was not exchanged.
#[derive(Clone, Copy)]
pub struct OwnSignIn<'a>(&'a Principal, &'a AccessClaims);

impl<'a> OwnSignIn<'a> {
    pub fn check(principal: &'a Principal, claims: &'a AccessClaims) -> Option<Self> {
        (claims.api_key_id.is_none() && claims.act.is_none()).then_some(Self(principal, claims))
    }

    pub fn principal(self) -> &'a Principal {
        self.0
    }
}

/// The user signed in a moment ago, and gave the factors that they have. For what gives lasting access: a token that
/// was lifted from an old or a weak session must not.
#[derive(Clone, Copy)]
pub struct RecentSignIn<'a> {
    principal: &'a Principal,
    /// Unset on a page.
    token: Option<&'a AccessClaims>,
}

impl<'a> RecentSignIn<'a> {
    pub async fn of_token(service: &IdentityService, own: OwnSignIn<'a>) -> Result<Self, AccountError> {
        Ok(Self { token: Some(own.1), ..Self::check(service, own.0).await? })
    }

    /// A break-glass session counts for all of its hour, since its admin may have no way to sign in again.
    pub async fn in_console(service: &IdentityService, principal: &'a Principal) -> Result<Self, AccountError> {
        if principal.session.is_break_glass() {
            Ok(Self { principal, token: None })
        } else {
            Self::check(service, principal).await
        }
    }

    async fn check(service: &IdentityService, principal: &'a Principal) -> Result<Self, AccountError> {
        if !is_recent(service, principal) {
            return Err(AccountError::RecentLoginRequired);
        }
        require_held_factors(service, principal).await?;
        Ok(Self { principal, token: None })
    }

    pub fn principal(self) -> &'a Principal {
        self.principal
    }

    /// The authorization behind the token, if there is one.
    pub fn authorization_id(self) -> Option<&'a str> {
        self.token?.azid.as_deref()
    }

    /// What a credential that is made now must end with.
    pub fn source(self) -> Made<'a> {
        let client_id = self.token.map(|claims| claims.client_id.as_str()).filter(|id| *id != BUILT_IN_ID);
        Made { provider_ids: &self.principal.session.provider_ids, client_id }
    }
}

/// For a change to the user's own account, which a session that is confined to one workspace may not make.
pub async fn require_recent<'a>(
    service: &IdentityService,
    principal: &'a Principal,
) -> Result<RecentSignIn<'a>, AccountError> {
    require_unconfined(principal)?;
    RecentSignIn::check(service, principal).await
}

/// For what cannot be undone. It lets nobody in, so a script may do it with a token that was made for scripts.
#[derive(Clone, Copy)]
pub struct RecentSignInOrKey(());

impl RecentSignInOrKey {
    pub fn of_key(claims: &AccessClaims) -> Option<Self> {
        claims.api_key_id.is_some().then_some(Self(()))
    }
}

impl From<RecentSignIn<'_>> for RecentSignInOrKey {
    fn from(_: RecentSignIn<'_>) -> Self {
        Self(())
    }
}
