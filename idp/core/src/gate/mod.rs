//! The one gate for tokens: facts in; the claims, or a refusal with its reason, out.
//!
//! Every grant and key passes [`decide`] before anything is signed, and every token passes it again at each use. A rule
//! about users belongs in [`admit`], and what it needs to know in [`UserFacts`].

mod exchange;
mod narrowing;
mod presented;
mod refusal;
#[cfg(test)]
mod tests;

pub use narrowing::Narrowing;
pub use presented::Presented;
pub use refusal::{Ended, Refusal};

use crate::access::{Context, ContextError, Principal};
use crate::api_keys::{Allowance, ApiKey};
use crate::authorizations::Authorization;
use crate::clients::{Client, ServedClient};
use crate::clock::Timestamp;
use crate::issuer::Issuer;
use crate::mfa::{MfaPolicy, is_strong};
use crate::scopes::{self, Scopes};
use crate::sessions::SessionLimits;
use crate::tokens::AccessClaims;

#[derive(Clone, Copy)]
pub struct Facts<'a> {
    pub platform: Platform<'a>,
    /// The client that gets the token, or that a presented one was issued to.
    pub client: &'a ServedClient,
    pub grant: Grant<'a>,
}

/// What is the same for every client and user.
#[derive(Clone, Copy)]
pub struct Platform<'a> {
    pub issuer: &'a Issuer,
    pub mfa: MfaPolicy,
    pub session_limits: SessionLimits,
    pub key_allowance: Allowance<'a>,
    pub now: Timestamp,
}

#[derive(Clone, Copy)]
pub struct UserFacts<'a> {
    /// The user as they are now, with the sign-in that the credential came from.
    pub principal: &'a Principal,
    /// Whether the user has a second factor. It counts only where [`asks_about_factors`].
    pub has_factor: bool,
    /// The request names a node that the workspace does not have.
    pub node_is_missing: bool,
}

/// The right to a token.
#[derive(Clone, Copy)]
pub enum Grant<'a> {
    /// A client or a service account, for itself.
    ClientCredentials(&'a Narrowing),
    /// A code, a device code, a refresh token, an upstream provider's token or a sign-in through the JSON API.
    Authorization { user: UserFacts<'a>, authorization: &'a Authorization, narrowing: &'a Narrowing },
    /// An API key or a personal access token. The key stands for the principal's session, which ends with it.
    Key { user: UserFacts<'a>, key: &'a ApiKey, context: &'a Context },
    /// Token exchange. `subject` is what the gate has just made of the token that was given.
    Exchange { user: Option<UserFacts<'a>>, subject: &'a AccessClaims, actor: &'a str, narrowing: &'a Narrowing },
    /// A token that is used or introspected. Its claims come out as they hold now.
    Presented(Presented<'a>),
}

pub fn decide(facts: &Facts) -> Result<AccessClaims, Refusal> {
    let Facts { platform, client: served, grant } = facts;
    let client = &*served.client;
    if client.is_disabled() {
        return Err(Ended::Client.into());
    }
    if let Some((user, context)) = grant.user_and_context() {
        admit(platform, client, &user, &context)?;
    }
    let mut claims = match *grant {
        Grant::ClientCredentials(narrowing) => {
            let scope = narrowing::own_scopes(client, narrowing)?;
            let resources = narrowing::own_resources(client, narrowing)?;
            narrowing.bind(AccessClaims::for_client(platform.issuer, client, scope, resources, platform.now))
        }
        Grant::Authorization { user, authorization, narrowing } => {
            let scope = narrowing::authorized_scopes(client, &authorization.terms, narrowing)?;
            let resources = narrowing::authorized_resources(client, &authorization.terms, narrowing)?;
            let claims = AccessClaims::for_client(platform.issuer, client, scope, &resources, platform.now);
            narrowing.bind(claims.on_behalf_of(user.principal, client, authorization))
        }
        Grant::Key { user, key, context } => {
            key.claims(platform.issuer, user.principal, context, platform.key_allowance, platform.now)
        }
        Grant::Exchange { subject, actor, narrowing, .. } => {
            exchange::claims(platform, client, subject, actor, narrowing)?
        }
        Grant::Presented(token) => token.claims_now(platform, served)?,
    };
    if let Some(user) = grant.user() {
        require_admin_factor(&user, &claims.scope)?;
    }
    if served.generation > 0 {
        claims.client_generations.entry(client.id.clone()).or_insert(served.generation);
    }
    Ok(claims)
}

/// Whether this user may use this client in this context. Pages ask it before they ask for the user's consent.
pub fn admit(platform: &Platform, client: &Client, user: &UserFacts, context: &Context) -> Result<(), Refusal> {
    let principal = user.principal;
    if !principal.is_live(&platform.session_limits, platform.now) {
        return Err(Ended::Session.into());
    }
    principal.enter(context, client.workspace_id.as_deref())?;
    let needs_factor = client.settings.require_mfa || platform.mfa.obliges(principal.platform_role());
    if needs_factor && !principal.session.is_multi_factor() {
        return Err(ContextError::SecondFactorRequired.into());
    }
    if user.node_is_missing {
        return Err(ContextError::UnknownNode.into());
    }
    Ok(())
}

/// Whether [`UserFacts::has_factor`] bears on a token with these scopes. It seldom does, which spares a query.
pub fn asks_about_factors(principal: &Principal, scopes: &[String]) -> bool {
    scopes.iter().any(|scope| scope == scopes::ADMIN) && !is_strong(&principal.session.amr)
}

/// The admin scope takes the factor of a user who has one, and a text message is never enough for it.
fn require_admin_factor(user: &UserFacts, scopes: &Scopes) -> Result<(), Refusal> {
    let could_give_one = user.has_factor || user.principal.session.is_multi_factor();
    if could_give_one && asks_about_factors(user.principal, scopes.as_slice()) {
        return Err(ContextError::SecondFactorRequired.into());
    }
    Ok(())
}

impl<'a> Grant<'a> {
    fn user(&self) -> Option<UserFacts<'a>> {
        match *self {
            Self::ClientCredentials(_) => None,
            Self::Authorization { user, .. } | Self::Key { user, .. } => Some(user),
            Self::Exchange { user, .. } | Self::Presented(Presented { user, .. }) => user,
        }
    }

    fn user_and_context(&self) -> Option<(UserFacts<'a>, Context)> {
        let context = match *self {
            Self::ClientCredentials(_) => return None,
            Self::Authorization { authorization, .. } => authorization.context.clone(),
            Self::Key { context, .. } => context.clone(),
            Self::Exchange { subject: claims, .. } | Self::Presented(Presented { claims, .. }) => claims.context(),
        };
        Some((self.user()?, context))
    }
}
