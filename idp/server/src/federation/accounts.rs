//! From an identity that a provider vouched for to an account and its membership.

use anyhow::Context as _;
use keystead_core::access::{Principal, Role};
use keystead_core::events::Cause;
use keystead_core::federation::linking::{self, AddressFacts, FirstLogin, Refusal};
use keystead_core::federation::{Identity, Rejection, groups, new_account};
use keystead_core::providers::Provider;
use keystead_core::tenancy::Group;
use keystead_core::users::{Email, User};
use keystead_store::{self as store, Conn, identities, members};

use super::error::FederationError;
use super::routing::enforced_provider;
use crate::App;
use crate::accounts::AccountError;
use crate::http::Requester;
use crate::sign_in::{self, Proof};

/// Finds, joins or makes the account. A refusal leaves nothing behind.
pub async fn admit(
    app: &App,
    requester: &Requester,
    provider: &Provider,
    identity: &Identity,
) -> Result<Proof, FederationError> {
    let mut tx = app.store.begin().await?;
    let linked = identities::lock(&mut tx, provider, identity).await?;
    let is_first = linked.is_none();
    let user = match linked {
        Some(user) => user,
        None => first_login(&mut tx, requester, provider, identity).await?,
    };
    enter(app, &mut tx, &requester.cause(&user.id), provider, identity, &user, is_first).await?;
    let source = store::sources::of_login(&mut tx, &provider.id, identity).await?;
    let source = source.ok_or_else(|| Rejection::new("the link to this account has just ended; sign in again"))?;
    tx.commit().await?;
    Ok(Proof {
        user,
        methods: identity.methods(),
        confined_to: provider.workspace_id.clone(),
        source,
        authenticated_at: identity.authenticated_at,
    })
}

/// Links the identity to an account whose user has proved to hold both.
pub async fn connect(
    app: &App,
    requester: &Requester,
    provider: &Provider,
    identity: &Identity,
    holder: &Principal,
) -> Result<(), FederationError> {
    let mut tx = app.store.begin().await?;
    let linked = identities::lock(&mut tx, provider, identity).await?;
    let held = sign_in::hold_session(app, &mut tx, holder).await.map_err(|error| match error {
        AccountError::Fault(fault) => FederationError::Fault(fault),
        _ => FederationError::Rejected(Rejection::new("the session has ended; sign in and connect the provider again")),
    })?;
    let user = &held.user;
    if linked.as_ref().is_some_and(|linked| linked.id != user.id) {
        return Err(Refusal::LinkedElsewhere.into());
    }
    // Another account would be a way around the directory's deactivation.
    if let (Some(workspace_id), Some(email)) = (&provider.workspace_id, identity.address())
        && let Some(provisioned) = identities::provisioned(&mut tx, workspace_id, &email).await?
        && provisioned.id != user.id
    {
        return Err(Refusal::LinkedElsewhere.into());
    }
    enter(app, &mut tx, &requester.cause(&user.id), provider, identity, user, linked.is_none()).await?;
    if linked.is_none() {
        store::sources::record_link(&mut tx, &provider.id, identity, &held.session.provider_ids).await?;
    }
    Ok(tx.commit().await?)
}

async fn first_login(
    conn: &mut Conn,
    requester: &Requester,
    provider: &Provider,
    identity: &Identity,
) -> Result<User, FederationError> {
    let mut facts = AddressFacts::default();
    if let Some(email) = &identity.address() {
        facts.domain_owner = identities::domain_owner(conn, email).await?;
        facts.account = store::users::find_by_email(conn, email).await?;
        if let Some(workspace_id) = &provider.workspace_id {
            facts.provisioned = identities::provisioned(conn, workspace_id, email).await?;
        }
    }
    match linking::first_login(provider, identity, facts)? {
        FirstLogin::Join(user) if user.is_active() => Ok(*user),
        FirstLogin::Join(user) => {
            identities::finish_registration(conn, &requester.cause(&user.id), &user.id).await?;
            Ok(store::users::find(conn, &user.id).await?.context("the account is gone")?)
        }
        FirstLogin::Create(claimed) => {
            let address = identity.address();
            let name = identity.name.as_deref().or(address.as_ref().map(Email::local_part));
            let user = new_account(claimed.as_ref(), name.unwrap_or(&identity.subject), requester.now);
            let is_made = store::users::create(conn, &requester.cause(&user.id), &user, "sso").await?;
            Ok(is_made.then_some(user).ok_or(Refusal::LinkRequired)?)
        }
    }
}

async fn enter(
    app: &App,
    conn: &mut Conn,
    cause: &Cause,
    provider: &Provider,
    identity: &Identity,
    user: &User,
    is_first: bool,
) -> Result<(), FederationError> {
    if !user.is_active() {
        return Err(Refusal::AccountInactive.into());
    }
    let email: Email = user.email.parse().context("a stored address is unreadable")?;
    linking::check_reach(provider, user, identities::domain_owner(conn, &email).await?.as_deref())?;
    if enforced_provider(app, &email).is_some_and(|enforced| enforced != provider.id) {
        return Err(Refusal::OtherProviderEnforced.into());
    }
    if is_first {
        identities::link(conn, cause, provider, identity, &user.id).await?;
    }
    identities::note_login(conn, &provider.id, identity, cause.at).await?;

    let Some(workspace_id) = &provider.workspace_id else { return Ok(()) };
    if identities::is_deprovisioned(conn, workspace_id, &user.id).await? {
        return Err(Refusal::NotAMember.into());
    }
    let settings = &provider.settings;
    let mapped = groups::mapped_role(&settings.group_roles, identity.groups.as_deref().unwrap_or_default());
    let highest = store::providers::highest_role(conn, workspace_id, &provider.id).await?;
    let highest = highest.ok_or_else(|| Rejection::new("the provider has been turned off"))?;
    let role = mapped.unwrap_or(settings.role).at_most(highest);
    let (group, role) = (Group::Workspace(workspace_id), Role::from(role));
    let was_barred = identities::lift_bar(conn, workspace_id, identity).await?;
    match members::find(conn, group, &user.id).await? {
        // Someone who was removed stays out, unless a mapped group says that they belong.
        Err(_) if settings.just_in_time && ((is_first && !was_barred) || mapped.is_some()) => {
            members::add(conn, cause, group, &user.id, role).await?.map_err(|_| Refusal::NotAMember)?;
        }
        // A declared member and the last owner keep their role, which is no reason to turn them away.
        Ok(member) if member.role != role && !settings.group_roles.is_empty() && identity.groups.is_some() => {
            members::change(conn, cause, group, &user.id, Some(role), highest.into()).await?.ok();
        }
        _ => {}
    }
    match identities::refresh_groups(conn, workspace_id, std::slice::from_ref(&user.id)).await? {
        0 => Err(Refusal::NotAMember.into()),
        _ => Ok(()),
    }
}
