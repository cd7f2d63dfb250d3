//! Which account an outside identity opens.

use super::Identity;
use crate::mfa::FactorKind;
use crate::providers::Provider;
use crate::sessions::methods;
use crate::users::{Email, PlatformRole, User, UserStatus};

/// Why a genuine identity gets no session. The texts are for administrators.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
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
    #[error("an account has this address or a suspended link; its user must sign in to it and connect the provider")]
    LinkRequired,
}

impl Refusal {
    /// The outcome in metrics, and after `sso_` the reason in events.
    pub fn code(&self) -> &'static str {
        match self {
            Self::NotProvisioned => "not_provisioned",
            Self::OutOfReach => "out_of_reach",
            Self::OtherProviderEnforced => "other_provider_enforced",
            Self::NotAMember => "not_a_member",
            Self::AccountInactive => "account_inactive",
            Self::LinkedElsewhere => "linked_elsewhere",
            Self::LinkRequired => "link_required",
        }
    }
}

/// What is known about the address that an identity without a link comes with.
#[derive(Default)]
pub struct AddressFacts {
    /// The workspace that owns its domain.
    pub domain_owner: Option<String>,
    pub account: Option<User>,
    /// The account that the workspace's directory made for it, not being able to claim it.
    pub provisioned: Option<User>,
    /// The ids of those of the two that the provider's workspace does not own.
    pub not_owned: Vec<String>,
}

/// How a link came about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::EnumString)]
#[strum(serialize_all = "snake_case")]
pub enum Origin {
    /// The identity's first login made the account.
    SignUp,
    /// The provider may open the account that has the address.
    Address,
    /// The user confirmed it, or someone who held their credentials did.
    User,
    /// Keystead made the identity in its Keycloak broker.
    Broker,
}

/// An identity's link, as a login finds it.
#[derive(Clone, Debug)]
pub struct LinkState {
    pub user: User,
    /// Unknown for some that an earlier release made.
    pub origin: Option<Origin>,
    /// A reset has suspended it, or its origin is unknown and its workspace does not own the account.
    pub needs_confirmation: bool,
}

#[derive(Debug, PartialEq)]
pub enum FirstLogin {
    Join(Box<User>),
    /// With the address, if the provider may claim it.
    Create(Option<Email>),
}

fn verified_address(identity: &Identity) -> Option<Email> {
    identity.address().filter(|_| identity.email_verified)
}

/// Whether the identity's address is verified, and in a domain that the provider speaks for.
fn has_own_address(provider: &Provider, identity: &Identity, facts: &AddressFacts) -> bool {
    verified_address(identity).is_some_and(|email| match &provider.workspace_id {
        Some(_) => facts.domain_owner == provider.workspace_id,
        None => provider.serves(&email),
    })
}

/// Whoever uses an account without having proved its address may not be the address's owner.
pub fn owns_address(user: &User) -> bool {
    user.email_verified_at.is_some() || matches!(user.status, UserStatus::Created | UserStatus::AwaitingPassword)
}

fn is_closed(user: &User) -> bool {
    matches!(user.status, UserStatus::Suspended | UserStatus::Deleted)
}

pub fn first_login(provider: &Provider, identity: &Identity, facts: AddressFacts) -> Result<FirstLogin, Refusal> {
    let verified = verified_address(identity);
    let is_own = has_own_address(provider, identity, &facts);
    let join = |user: User| {
        // Nobody is asked to confirm what would then be refused.
        if is_closed(&user) {
            return Err(Refusal::AccountInactive);
        }
        check_reach(provider, &user, None)?;
        if facts.not_owned.contains(&user.id) { Err(Refusal::LinkRequired) } else { Ok(FirstLogin::Join(user.into())) }
    };
    match (facts.provisioned, facts.account) {
        (Some(user), _) if verified.is_some() => join(user),
        (_, Some(user)) if is_own && (owns_address(&user) || is_closed(&user)) => join(user),
        (_, Some(_)) => Err(Refusal::LinkRequired),
        // A second account would escape the directory's deactivation.
        (Some(_), None) => Err(Refusal::LinkRequired),
        (None, None) if !provider.settings.just_in_time => Err(Refusal::NotProvisioned),
        (None, None) => Ok(FirstLogin::Create(verified.filter(|_| is_own || provider.workspace_id.is_none()))),
    }
}

/// A login whose link needs confirmation. One of unknown origin does without, if a first login would make it anew.
pub fn restore(
    provider: &Provider,
    identity: &Identity,
    link: &LinkState,
    facts: AddressFacts,
) -> Result<FirstLogin, Refusal> {
    if is_closed(&link.user) {
        return Err(Refusal::AccountInactive);
    }
    check_reach(provider, &link.user, None)?;
    match first_login(provider, identity, facts) {
        Ok(FirstLogin::Join(user)) if link.origin.is_none() && user.id == link.user.id => Ok(FirstLogin::Join(user)),
        _ => Err(Refusal::LinkRequired),
    }
}

/// The account with the identity's address, if the provider speaks for that address.
pub fn account_at_own_address(provider: &Provider, identity: &Identity, facts: AddressFacts) -> Option<User> {
    let is_own = has_own_address(provider, identity, &facts);
    facts.account.filter(|_| is_own)
}

/// Whether a login is of the person who `typed` their address. `account` is the one that it opens.
pub fn answers_for(typed: &Email, identity: &Identity, account: Option<&User>) -> bool {
    identity.address().as_ref() == Some(typed) || account.is_some_and(|user| user.email == typed.as_str())
}

/// Whether `amr` shows one of the factors that the user `holds` here, and not merely a provider's word.
pub fn gave_own_factor(amr: &[String], holds: &[FactorKind]) -> bool {
    amr.iter().any(|method| match method.as_str() {
        methods::ONE_TIME_CODE | methods::HARDWARE_KEY | methods::SOFTWARE_KEY | methods::RECOVERY_CODE => true,
        methods::SMS => holds.contains(&FactorKind::Sms),
        _ => false,
    })
}

/// Holds at every login, however the link was made. `domain_owner` is the workspace that owns the account's domain.
pub fn check_reach(provider: &Provider, user: &User, domain_owner: Option<&str>) -> Result<(), Refusal> {
    let Some(workspace_id) = &provider.workspace_id else { return Ok(()) };
    let is_anothers = domain_owner.is_some_and(|owner| owner != workspace_id);
    if user.role == PlatformRole::Admin || is_anothers { Err(Refusal::OutOfReach) } else { Ok(()) }
}
