//! Proofs that a sign-in is good enough for a sensitive change. A use case takes one, and only the check makes one.

use keystead_core::access::Principal;
use keystead_core::tokens::AccessClaims;

use super::{is_recent, require_held_factors, require_unconfined};
use crate::identity::{AccountError, IdentityService};

/// The token comes from the user's own sign-in: it is no API key's, and was not exchanged.
#[derive(Clone, Copy)]
pub struct OwnSignIn<'a>(&'a Principal);

impl<'a> OwnSignIn<'a> {
    pub fn check(principal: &'a Principal, claims: &AccessClaims) -> Option<Self> {
        (claims.api_key_id.is_none() && claims.act.is_none()).then_some(Self(principal))
    }

    pub fn principal(self) -> &'a Principal {
        self.0
    }
}

/// The user signed in a moment ago, and gave the factors that they have. For what gives lasting access: a token that
/// was lifted from an old or a weak session must not.
#[derive(Clone, Copy)]
pub struct RecentSignIn<'a>(&'a Principal);

impl<'a> RecentSignIn<'a> {
    pub async fn of_token(service: &IdentityService, own: OwnSignIn<'a>) -> Result<Self, AccountError> {
        Self::check(service, own.0).await
    }

    /// A break-glass session counts for all of its hour, since its admin may have no way to sign in again.
    pub async fn in_console(service: &IdentityService, principal: &'a Principal) -> Result<Self, AccountError> {
        if principal.session.is_break_glass() { Ok(Self(principal)) } else { Self::check(service, principal).await }
    }

    async fn check(service: &IdentityService, principal: &'a Principal) -> Result<Self, AccountError> {
        if !is_recent(service, principal) {
            return Err(AccountError::RecentLoginRequired);
        }
        require_held_factors(service, principal).await?;
        Ok(Self(principal))
    }

    pub fn principal(self) -> &'a Principal {
        self.0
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
