//! One browser's trip to a provider and back, whatever the protocol.

use std::sync::Arc;

use axum::extract::{Path, RawQuery};
use axum::http::{HeaderMap, StatusCode};
use axum::response::{IntoResponse, Redirect, Response};
use keystead_core::clock::Timestamp;
use keystead_core::federation::Identity;
use keystead_core::federation::linking::Refusal;
use keystead_core::proofs::CLOCK_SKEW;
use keystead_core::providers::{Protocol, Provider, Vendor};
use keystead_core::random;
use keystead_core::users::Email;
use keystead_core::vault::same_secret;
use keystead_store as store;
use serde::{Deserialize, Serialize};

use super::choice::{self, Question};
use super::link;
use super::outcome::answer;
use crate::base::ReturnTo;
use crate::identity::abuse::limits;
use crate::identity::federation::accounts::Login;
use crate::identity::federation::departure::{Departure, LIFETIME};
use crate::identity::federation::error::FederationError;
use crate::identity::federation::{oidc, saml};
use crate::identity::{AccountError, IdentityService};
use crate::web::cookies::{self, SetCookie};
use crate::web::html::{Page, PageError, PageResult, finish_sign_in};

/// Ties an attempt to the browser that began it, so nobody can be led into someone else's login.
const COOKIE: &str = "id-sso";
/// The `intent` after a sign-in that was too old for what had to follow it.
const AGAIN: &str = "again";

/// The step that a ticket is good for.
#[derive(Clone, Copy)]
pub enum Stage {
    AtProvider,
    Vouched,
    AwaitingChoice,
    AwaitingLink,
}

impl Stage {
    fn hash(self, service: &IdentityService, ticket: &str) -> Vec<u8> {
        let purpose = match self {
            Self::AtProvider => "sso-state",
            Self::Vouched => "sso-vouched",
            Self::AwaitingChoice => "sso-choice",
            Self::AwaitingLink => "sso-link",
        };
        service.vault().hash(purpose, ticket)
    }
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Attempt {
    provider_id: String,
    workspace_id: Option<String>,
    /// An OpenID provider's, so that a code never goes to another than was asked for it (RFC 9700 §4.4.2).
    issuer: Option<String>,
    #[serde(default)]
    revocations: i64,
    browser: String,
    return_to: String,
    /// The user wants to connect the provider to their account, not to sign in.
    connects: bool,
    /// Set when the provider was asked to have the user sign in again.
    asked_anew_at: Option<Timestamp>,
    /// Set once the provider has answered.
    pub identity: Option<Identity>,
    /// The address that the user gave before they left, or that the application expects.
    pub typed: Option<String>,
    /// Set in a ticket that went to this address alone.
    pub mailed_to: Option<String>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Wishes {
    return_to: String,
    login_hint: Option<String>,
    /// An address to compare with the answer, which the provider is not told.
    typed: Option<String>,
    intent: String,
}

pub async fn start(page: Page, Path(id): Path<String>, headers: HeaderMap, RawQuery(query): RawQuery) -> PageResult {
    let service = &page.identity;
    let Some(provider) = service.catalog.provider(&id).filter(|provider| provider.takes_browsers()) else {
        return Ok(page.problem(StatusCode::NOT_FOUND, "problem.not_found", None));
    };
    let wishes: Wishes = serde_urlencoded::from_str(&query.unwrap_or_default()).unwrap_or_default();
    let cookie = cookies::read(&headers, COOKIE).unwrap_or_else(random::token);
    let (return_to, connects) = (ReturnTo::new(&service.issuer, &wishes.return_to), wishes.intent == "link");
    let counted = limits::count_sso_start(service, &mut *service.store.conn().await?, &page.requester).await;
    if let Err(error) = counted {
        return Ok(page.stop(error, &return_to).into_response());
    }
    let wants_proof = wishes.intent == AGAIN || crate::oidc::awaits_fresh_sign_in(service, &return_to);
    let reauthenticates = !connects && (wants_proof || page.principal().await?.is_some());
    let typed = wishes.login_hint.as_ref().or(wishes.typed.as_ref()).and_then(|typed| typed.parse::<Email>().ok());
    let revocations = store::sources::revocations(&mut *service.store.conn().await?, &provider.id).await?;
    let attempt = Attempt {
        revocations,
        provider_id: id,
        workspace_id: provider.workspace_id.clone(),
        issuer: provider.oidc().map(|settings| settings.issuer.clone()),
        browser: service.vault().hash_to_text(COOKIE, &cookie),
        return_to: return_to.to_string(),
        connects,
        asked_anew_at: (reauthenticates && dates_sign_ins(&provider)).then(|| service.now()),
        identity: None,
        typed: typed.map(|typed| typed.to_string()),
        mailed_to: None,
    };
    let state = random::token();
    let departure = Departure { state: &state, login_hint: wishes.login_hint.as_deref(), reauthenticates };
    let outcome = async {
        let response = match &provider.settings.protocol {
            Protocol::Oidc(settings) => {
                let url = oidc::authorization_url(service, &provider, settings, &departure).await?;
                Redirect::to(url.as_str()).into_response()
            }
            Protocol::Saml(settings) => {
                super::saml::depart(&page, saml::request(service, &provider, settings, &departure).await?, &state)
            }
        };
        attempt.keep(service, Stage::AtProvider, &state).await?;
        Ok((SetCookie::new(service, COOKIE, cookie, None), response).into_response())
    };
    answer(&page, &provider, outcome.await).await
}

/// Google does not say when a user signed in, and can be asked only to let them choose an account.
fn dates_sign_ins(provider: &Provider) -> bool {
    provider.oidc().is_none_or(|settings| settings.vendor != Vendor::Google)
}

impl Attempt {
    pub async fn keep(&self, service: &IdentityService, stage: Stage, ticket: &str) -> store::Result<()> {
        let hash = stage.hash(service, ticket);
        store::tickets::issue(&mut *service.store.conn().await?, &hash, self, service.now() + LIFETIME).await.map(drop)
    }

    /// The live attempt, whichever browser began it.
    pub async fn find(
        service: &IdentityService,
        stage: Stage,
        ticket: &str,
    ) -> Result<(Self, Arc<Provider>), PageError> {
        let found =
            store::tickets::peek(&mut *service.store.conn().await?, &stage.hash(service, ticket), service.now())
                .await?;
        let attempt: Self = found.ok_or(PageError::Expired)?;
        let provider = service.catalog.provider(&attempt.provider_id).ok_or(PageError::ProviderOff)?;
        if attempt.began_with(&provider) { Ok((attempt, provider)) } else { Err(PageError::Expired) }
    }

    fn began_with(&self, provider: &Provider) -> bool {
        let issuer = provider.oidc().map(|settings| &settings.issuer);
        provider.workspace_id == self.workspace_id && self.issuer.as_ref().is_none_or(|asked| Some(asked) == issuer)
    }

    /// The live attempt that this browser began.
    pub async fn resume(
        service: &IdentityService,
        headers: &HeaderMap,
        stage: Stage,
        ticket: &str,
    ) -> Result<(Self, Arc<Provider>), PageError> {
        let (attempt, provider) = Self::find(service, stage, ticket).await?;
        let cookie = cookies::read(headers, COOKIE).ok_or(PageError::Expired)?;
        let is_own = same_secret(&attempt.browser, service.vault().hash_to_text(COOKIE, cookie));
        is_own.then_some((attempt, provider)).ok_or(PageError::Expired)
    }

    /// Of all who try, one succeeds.
    pub async fn spend(service: &IdentityService, stage: Stage, ticket: &str) -> Result<(), PageError> {
        let spent =
            store::tickets::spend(&mut *service.store.conn().await?, &stage.hash(service, ticket), service.now())
                .await?;
        spent.map(|_: Self| ()).ok_or(PageError::Expired)
    }

    pub fn return_to(&self, service: &IdentityService) -> ReturnTo {
        ReturnTo::new(&service.issuer, &self.return_to)
    }

    pub fn typed_address(&self) -> Option<Email> {
        self.typed.as_deref()?.parse().ok()
    }

    /// What the provider has answered.
    pub fn login<'a>(&'a self, page: &'a Page, provider: &'a Provider) -> Result<Login<'a>, PageError> {
        let identity = self.identity.as_ref().ok_or(PageError::Expired)?;
        Ok(Login {
            service: &page.identity,
            requester: &page.requester,
            provider,
            identity,
            revocations: self.revocations,
        })
    }

    /// Goes on with whom the provider vouched for, after a question if that is not who was expected.
    pub async fn conclude(
        mut self,
        page: &Page,
        provider: &Provider,
        mut identity: Identity,
    ) -> Result<Response, FederationError> {
        let service = &page.identity;
        if let Some(asked_at) = self.asked_anew_at {
            identity.check_signed_in_since(asked_at)?;
            // By our clock, which is the one that whoever waits for this sign-in reads.
            identity.authenticated_at = Some(service.now());
        } else if dates_sign_ins(provider) {
            // A sign-in of unknown age is not a recent one.
            identity
                .authenticated_at
                .get_or_insert(service.now() - service.settings.accounts.recent_login - CLOCK_SKEW);
        }
        self.identity = Some(identity.clone());
        if self.connects {
            return link::offer(page, self).await;
        }
        let login =
            Login { service, requester: &page.requester, provider, identity: &identity, revocations: self.revocations };
        match Question::about(page, &self, login).await?.is_due() {
            true => choice::ask(page, &self).await,
            false => self.sign_in(page, login).await,
        }
    }

    /// Signs in whom the provider vouched for, or leads them on to connect it to their account.
    pub async fn sign_in(&self, page: &Page, login: Login<'_>) -> Result<Response, FederationError> {
        let proof = match login.admit().await {
            Err(FederationError::Refused(Refusal::LinkRequired)) => return link::offer(page, self.clone()).await,
            other => other?,
        };
        let return_to = self.return_to(&page.identity);
        page.identity.upstreams.count(&page.identity, login.provider, "success");
        Ok(finish_sign_in(page, proof, &return_to).await.unwrap_or_else(|error| match error {
            AccountError::RecentLoginRequired => self.again(page, ""),
            error => page.stop(error, &return_to).into_response(),
        }))
    }

    /// Back to the provider, which is asked for a new sign-in.
    pub fn again(&self, page: &Page, login_hint: &str) -> Response {
        let query = [("return_to", self.return_to.as_str()), ("intent", AGAIN), ("login_hint", login_hint)];
        Redirect::to(&page.link_with(&format!("/sso/start/{}", self.provider_id), &query)).into_response()
    }
}
