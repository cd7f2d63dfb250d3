//! From an identity that a provider vouched for to an account.

use anyhow::Context as _;
use keystead_core::access::Principal;
use keystead_core::events::Cause;
use keystead_core::federation::linking::{self, AddressFacts, FirstLogin, LinkState, Origin, Refusal};
use keystead_core::federation::{Identity, Rejection, new_account};
use keystead_core::providers::{Provider, Source};
use keystead_core::users::{Email, User};
use keystead_store::{self as store, Conn, identities};
use tracing::instrument;

use super::error::FederationError;
use super::membership;
use super::routing::enforced_provider;
use crate::base::Requester;
use crate::identity::accounts::notices::{self, WayIn};
use crate::identity::sign_in::{self, Proof};
use crate::identity::{AccountError, IdentityService};

/// An identity, and the provider that vouched for it.
#[derive(Clone, Copy)]
pub struct Login<'a> {
    pub service: &'a IdentityService,
    pub requester: &'a Requester,
    pub provider: &'a Provider,
    pub identity: &'a Identity,
    /// How often the provider had been revoked before it was asked. It can hold its answer back.
    pub revocations: i64,
}

enum Opening {
    Linked(Box<User>),
    Unlinked(FirstLogin),
}

impl Login<'_> {
    /// Finds, joins or makes the account. A refusal leaves nothing behind.
    #[instrument(name = "federation.admit", level = "trace", skip_all)]
    pub async fn admit(self) -> Result<Proof, FederationError> {
        let mut tx = self.service.store.begin().await?;
        let link = identities::lock_link(&mut tx, self.provider, self.identity).await?;
        let (user, origin) = match self.opening(&mut tx, link.as_ref()).await? {
            Opening::Linked(user) => (*user, None),
            Opening::Unlinked(FirstLogin::Join(user)) => (self.activate(&mut tx, *user).await?, Some(Origin::Address)),
            Opening::Unlinked(FirstLogin::Create(claimed)) => {
                (self.create(&mut tx, claimed.as_ref()).await?, Some(Origin::SignUp))
            }
        };
        self.enter(&mut tx, &user, origin, link.is_none()).await?;
        let source = store::sources::of_login(&mut tx, &self.provider.id, self.identity).await?;
        let source = source.ok_or_else(|| Rejection::new("the link to this account has just ended; sign in again"))?;
        tx.commit().await?;
        Ok(self.proof(user, source))
    }

    pub fn proof(self, user: User, source: Source) -> Proof {
        Proof {
            user,
            methods: self.identity.methods(),
            confined_to: self.provider.workspace_id.clone(),
            source,
            authenticated_at: self.identity.authenticated_at,
        }
    }

    /// The account that [`Self::admit`] would open, or none if it would make one. Changes nothing.
    pub async fn foresee(self) -> Result<Option<User>, FederationError> {
        let mut conn = self.service.store.conn().await?;
        let link = identities::lock_link(&mut conn, self.provider, self.identity).await?;
        Ok(match self.opening(&mut conn, link.as_ref()).await? {
            Opening::Linked(user) => Some(*user),
            Opening::Unlinked(FirstLogin::Join(user)) => Some(*user),
            Opening::Unlinked(FirstLogin::Create(_)) => None,
        })
    }

    /// The account that this identity has a claim on, which its user has yet to confirm.
    pub async fn claimed_account(self, conn: &mut Conn) -> store::Result<Option<User>> {
        Ok(match identities::lock_link(conn, self.provider, self.identity).await? {
            Some(link) => Some(link.user),
            None => linking::account_at_own_address(self.provider, self.identity, self.address_facts(conn).await?),
        })
    }

    /// Links the identity to an account whose user has proved to hold both.
    #[instrument(name = "federation.connect", level = "trace", skip_all)]
    pub async fn connect(self, holder: &Principal) -> Result<(), FederationError> {
        let mut tx = self.service.store.begin().await?;
        let link = identities::lock_link(&mut tx, self.provider, self.identity).await?;
        let held = sign_in::lock_session(self.service, &mut tx, holder).await.map_err(|error| match error {
            AccountError::Fault(fault) => FederationError::Fault(fault),
            _ => Rejection::new("the session has ended; sign in and connect the provider again").into(),
        })?;
        self.confirm(&mut tx, link, held.user, &held.session.provider_ids).await?;
        Ok(tx.commit().await?)
    }

    /// As [`Self::connect`], in a transaction that holds the link and the user. The link ends when one of the providers
    /// that the user `came_through` is revoked.
    pub async fn confirm(
        self,
        conn: &mut Conn,
        link: Option<LinkState>,
        user: User,
        came_through: &[String],
    ) -> Result<(), FederationError> {
        if link.as_ref().is_some_and(|link| link.user.id != user.id) {
            return Err(Refusal::LinkedElsewhere.into());
        }
        // Another account would be a way around the directory's deactivation.
        if let (Some(workspace_id), Some(email)) = (&self.provider.workspace_id, self.identity.address())
            && let Some(provisioned) = identities::provisioned(conn, workspace_id, &email).await?
            && provisioned.id != user.id
        {
            return Err(Refusal::LinkedElsewhere.into());
        }
        let user = self.activate(conn, user).await?;
        let origin = link.as_ref().is_none_or(|link| link.needs_confirmation).then_some(Origin::User);
        self.enter(conn, &user, origin, link.is_none()).await?;
        if origin.is_some() {
            store::sources::record_link(conn, &self.provider.id, self.identity, came_through).await?;
        }
        Ok(())
    }

    fn cause(self, user: &User) -> Cause {
        self.requester.cause(&user.id)
    }

    async fn opening(self, conn: &mut Conn, link: Option<&LinkState>) -> Result<Opening, FederationError> {
        let first = match link {
            Some(link) if !link.needs_confirmation => return Ok(Opening::Linked(link.user.clone().into())),
            Some(link) => linking::restore(self.provider, self.identity, link, self.address_facts(conn).await?),
            None => linking::first_login(self.provider, self.identity, self.address_facts(conn).await?),
        };
        Ok(Opening::Unlinked(first?))
    }

    async fn address_facts(self, conn: &mut Conn) -> store::Result<AddressFacts> {
        let mut facts = AddressFacts::default();
        let Some(email) = &self.identity.address() else { return Ok(facts) };
        facts.domain_owner = identities::domain_owner(conn, email).await?;
        facts.account = store::users::find_by_email(conn, email).await?;
        let Some(workspace_id) = &self.provider.workspace_id else { return Ok(facts) };
        facts.provisioned = identities::provisioned(conn, workspace_id, email).await?;
        for user in facts.account.iter().chain(&facts.provisioned) {
            if !store::scim::accounts::is_owned(conn, workspace_id, &user.id).await? {
                facts.not_owned.push(user.id.clone());
            }
        }
        Ok(facts)
    }

    /// Finishes a registration that is under way.
    async fn activate(self, conn: &mut Conn, user: User) -> Result<User, FederationError> {
        if user.is_active() {
            return Ok(user);
        }
        identities::finish_registration(conn, &self.cause(&user), &user.id).await?;
        Ok(store::users::find(conn, &user.id).await?.context("the account is gone")?)
    }

    async fn create(self, conn: &mut Conn, claimed: Option<&Email>) -> Result<User, FederationError> {
        let address = self.identity.address();
        let name = self.identity.name.as_deref().or(address.as_ref().map(Email::local_part));
        let user = new_account(claimed, name.unwrap_or(&self.identity.subject), self.requester.now);
        if !store::users::create(conn, &self.cause(&user), &user, "sso").await? {
            return Err(Refusal::LinkRequired.into());
        }
        // With its times as the database rounds them, which is how a proof is compared.
        Ok(store::users::find(conn, &user.id).await?.context("the account is gone")?)
    }

    /// With an `origin`, makes the link or renews it.
    async fn enter(
        self,
        conn: &mut Conn,
        user: &User,
        origin: Option<Origin>,
        is_first: bool,
    ) -> Result<(), FederationError> {
        let Self { service, provider, identity, .. } = self;
        if !user.is_active() {
            return Err(Refusal::AccountInactive.into());
        }
        let email: Email = user.email.parse().context("a stored address is unreadable")?;
        linking::check_reach(provider, user, identities::domain_owner(conn, &email).await?.as_deref())?;
        if enforced_provider(service, &email).is_some_and(|enforced| enforced != provider.id) {
            return Err(Refusal::OtherProviderEnforced.into());
        }
        let cause = self.cause(user);
        if let Some(origin) = origin {
            identities::link_as(conn, &cause, provider, identity, &user.id, origin).await?;
            if origin != Origin::SignUp {
                notices::tell_of(service, conn, user, WayIn::Identity(&self.description())).await?;
            }
        }
        identities::note_login(conn, &provider.id, identity, cause.at).await?;
        membership::settle(conn, &cause, provider, identity, user, is_first).await?;
        // Last, since a revocation locks the workspace before the provider.
        let held = store::sources::hold(conn, std::slice::from_ref(&provider.id)).await?;
        let is_current = held.revocations == self.revocations;
        Ok(Rejection::unless(is_current, "the provider was revoked during this login; sign in again")?)
    }

    pub fn description(self) -> String {
        let name = &self.provider.settings.display_name;
        self.identity.address().map_or_else(|| name.clone(), |email| format!("{name} ({email})"))
    }
}
