//! Which account an outside identity opens.

use super::Identity;
use crate::providers::Provider;
use crate::users::{Email, PlatformRole, User};

/// Why a genuine identity gets no session. The texts are for administrators.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error, strum::IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub enum Refusal {
    #[error("the user has no account, and the provider's provisioning.justInTime is off")]
    NotProvisioned,
    #[error("a workspace's provider cannot sign in a platform admin, or a user in another workspace's domain")]
    OutOfReach,
    #[error("another provider is enforced for the address's domain")]
    OtherProviderEnforced,
    #[error("the user is no member of the provider's workspace")]
    NotAMember,
    #[error("the account is suspended or closed")]
    AccountInactive,
    #[error("the identity is connected to another account; disconnect it there first")]
    LinkedElsewhere,
    #[error("an account has this address; its user must sign in to it and connect the provider")]
    LinkRequired,
}

/// What is known about the address that an identity without a link comes with.
#[derive(Default)]
pub struct AddressFacts {
    /// The workspace that owns its domain.
    pub domain_owner: Option<String>,
    pub account: Option<User>,
    /// The account that the workspace's directory made for it, not being able to claim it.
    pub provisioned: Option<User>,
}

#[derive(Debug, PartialEq)]
pub enum FirstLogin {
    Join(Box<User>),
    /// With the address, if the provider may claim it.
    Create(Option<Email>),
}

pub fn first_login(provider: &Provider, identity: &Identity, facts: AddressFacts) -> Result<FirstLogin, Refusal> {
    let verified = identity.address().filter(|_| identity.email_verified);
    let is_own = verified.as_ref().is_some_and(|email| match &provider.workspace_id {
        Some(_) => facts.domain_owner == provider.workspace_id,
        None => provider.serves(email),
    });
    match (facts.provisioned, facts.account) {
        (Some(user), _) if verified.is_some() => Ok(FirstLogin::Join(user.into())),
        // Whoever uses an account without having proved its address may not be the address's owner.
        (_, Some(user)) if is_own && (user.email_verified_at.is_some() || !user.is_active()) => {
            Ok(FirstLogin::Join(user.into()))
        }
        (_, Some(_)) => Err(Refusal::LinkRequired),
        // A second account would escape the directory's deactivation.
        (Some(_), None) => Err(Refusal::LinkRequired),
        (None, None) if !provider.settings.just_in_time => Err(Refusal::NotProvisioned),
        (None, None) => Ok(FirstLogin::Create(verified.filter(|_| is_own || provider.workspace_id.is_none()))),
    }
}

/// Holds at every login, however the link was made. `domain_owner` is the workspace that owns the account's domain.
pub fn check_reach(provider: &Provider, user: &User, domain_owner: Option<&str>) -> Result<(), Refusal> {
    let Some(workspace_id) = &provider.workspace_id else { return Ok(()) };
    let is_anothers = domain_owner.is_some_and(|owner| owner != workspace_id);
    if user.role == PlatformRole::Admin || is_anothers { Err(Refusal::OutOfReach) } else { Ok(()) }
}
