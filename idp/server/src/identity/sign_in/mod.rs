//! From credentials to a session. Every way in ends in [`start_session`].

mod password;
mod recent;
mod renewal;
mod requirements;

use anyhow::Context as _;
use chrono::TimeDelta;
use keystead_core::access::Principal;
use keystead_core::clock::Timestamp;
use keystead_core::events::users::UserLoggedIn;
use keystead_core::ids::IdKind;
use keystead_core::mfa::MfaPolicy;
use keystead_core::providers::Source;
use keystead_core::random;
use keystead_core::sessions::{ACR_MULTI_FACTOR, EndReason, Session, acr, methods};
use keystead_core::users::{PlatformRole, User};
use keystead_store::{self as store, Conn};
use tracing::instrument;

pub use self::password::check_password;
use self::password::record_refusal;
pub use self::recent::{OwnSignIn, RecentSignIn, RecentSignInOrKey, require_recent};
pub use self::renewal::renew_session;
pub use self::requirements::{
    is_recent, lock_session, require_active, require_held_factors, require_local, require_unconfined,
};
use super::abuse::risk;
use super::mfa::{self, Need};
use super::{AccountError, IdentityService};
use crate::base::Requester;
use crate::base::fault::Fault;

const COOKIE_PURPOSE: &str = "session-cookie";
const BROWSER_REMEMBERED: TimeDelta = TimeDelta::days(365);

/// A secret for a browser to keep, and for how long.
pub struct BrowserSecret {
    pub value: String,
    pub lifetime: TimeDelta,
}

pub struct SessionSecrets {
    pub session: BrowserSecret,
    /// The mark by which the browser is recognised next time.
    pub browser: BrowserSecret,
}

/// Who has proved to be whom, and how.
pub struct Proof {
    pub user: User,
    /// The `amr` values, the first factor first.
    pub methods: Vec<String>,
    /// Set when a workspace's own provider vouches: the session then reaches only that workspace.
    pub confined_to: Option<String>,
    /// The providers that it came through, if any.
    pub source: Source,
    /// Set when a provider vouches for a sign-in that it checked earlier.
    pub authenticated_at: Option<Timestamp>,
}

impl Proof {
    /// Of a sign-in that Keystead checked itself, just now.
    pub fn local(user: User, methods: Vec<String>) -> Self {
        Self { user, methods, confined_to: None, source: Source::default(), authenticated_at: None }
    }

    /// Whether a browser's session goes on after this sign-in. A workspace's provider never inherits another's
    /// session, whose tokens may act in a higher role.
    fn continues(&self, session: &Session) -> bool {
        let has_same_source = self.confined_to.is_none() || session.provider_ids == self.source.provider_ids;
        session.user_id == self.user.id && session.confined_to == self.confined_to && has_same_source
    }

    /// Whether Keystead checked the first factor itself. An upstream provider judges its own risks.
    fn is_local(&self) -> bool {
        self.methods.first().is_some_and(|first| first != methods::FEDERATED)
    }

    /// A mailbox or a password proves nothing once the account has another, nor does a link that a reset has suspended,
    /// or a provider that is off or revoked. Holds their rows, so that a change either shows here or ends the session.
    pub async fn require_unchanged(&self, conn: &mut Conn) -> Result<(), AccountError> {
        let rests_on_the_account = [methods::EMAIL, methods::PASSWORD, methods::FEDERATED];
        if self.methods.first().is_some_and(|first| rests_on_the_account.contains(&first.as_str())) {
            let held = store::accounts::lock(conn, &self.user.id).await?;
            held.filter(|held| held.updated_at == self.user.updated_at).ok_or(AccountError::SignInExpired)?;
        }
        let is_vouched = store::sources::still_vouches(conn, &self.source, self.confined_to.as_deref()).await?;
        if is_vouched { Ok(()) } else { Err(AccountError::SignInExpired) }
    }
}

/// Refuses a proof of one factor where two are due, and says how to go on.
async fn require_factors(
    service: &IdentityService,
    requester: &Requester,
    proof: Proof,
) -> Result<Proof, AccountError> {
    // Break-glass is for when no factor can be given.
    if acr(&proof.methods) == ACR_MULTI_FACTOR || proof.methods == [methods::BREAK_GLASS] {
        return Ok(proof);
    }
    let (user, policy, threshold) = (&proof.user, service.policy().mfa, service.settings.abuse.risk_threshold);
    let mut conn = service.store.conn().await?;
    let has_factor = !store::mfa::factors(&mut conn, &user.id).await?.is_empty();
    let score = match proof.is_local() && (policy == MfaPolicy::Adaptive || threshold.is_some()) {
        true => risk::score(service, &mut conn, requester, user, has_factor).await?,
        false => 0,
    };
    drop(conn);
    let is_too_risky = proof.methods == [methods::PASSWORD] && threshold.is_some_and(|threshold| score >= threshold);
    if is_too_risky && !has_factor {
        return Err(record_refusal(service, requester, Some(user), AccountError::RiskTooHigh).await);
    }
    let role = if proof.confined_to.is_some() { PlatformRole::User } else { user.role };
    if is_too_risky || policy.asks(role, has_factor, score) {
        return Err(mfa::challenge(service, proof, None, Need::Any).await);
    }
    Ok(proof)
}

/// The browser's mark, new if it had none.
pub fn recognise_browser(requester: &Requester) -> BrowserSecret {
    BrowserSecret { value: requester.browser.clone().unwrap_or_else(random::token), lifetime: BROWSER_REMEMBERED }
}

/// The one gate: no session starts without the factors that are due.
///
/// `earlier` is the browser's session, if it has one: the same user keeps it, and anyone else's ends.
#[instrument(name = "sign_in.start_session", level = "trace", skip_all)]
pub async fn start_session(
    service: &IdentityService,
    requester: &Requester,
    proof: Proof,
    earlier: Option<&Principal>,
) -> Result<(Principal, SessionSecrets), AccountError> {
    let proof = require_factors(service, requester, proof).await?;
    let is_local = proof.is_local();
    let browser = recognise_browser(requester);
    let (cause, now) = (requester.cause(&proof.user.id), service.now());
    let authenticated_at = proof.authenticated_at.map_or(now, |at| at.min(now));
    let cookie = random::token();
    let cookie_hash = service.vault().hash(COOKIE_PURPOSE, &cookie);
    let mut tx = service.store.begin().await?;
    proof.require_unchanged(&mut tx).await?;

    let earlier = earlier.map(|principal| &principal.session);
    let same = earlier.filter(|session| proof.continues(session));
    let session_id = match same {
        Some(same)
            if store::sessions::reauthenticate(&mut tx, &same.id, &cookie_hash, &proof.methods, authenticated_at)
                .await? =>
        {
            store::sources::add_to_session(&mut tx, &same.id, &proof.source.provider_ids).await?;
            same.id.clone()
        }
        _ => {
            let replaced = Vec::from_iter(earlier.map(|session| session.id.clone()));
            store::sessions::end(&mut tx, &cause, &replaced, EndReason::Replaced).await?;
            let session = Session {
                id: IdKind::Session.generate(),
                user_id: proof.user.id.clone(),
                amr: proof.methods.clone(),
                authenticated_at,
                confined_to: proof.confined_to,
                provider_ids: proof.source.provider_ids,
                ip: Some(requester.ip.to_string()),
                user_agent: requester.user_agent.clone(),
                created_at: now,
                last_seen_at: now,
                expires_at: service.settings.session_limits.expiry(now, now),
                ended_at: None,
                frozen_at: None,
            };
            store::sessions::create(&mut tx, &cause, &session, &cookie_hash).await?;
            session.id
        }
    };

    let principal = store::sessions::find(&mut tx, &session_id).await?.context("the new session is missing")?;
    require_active(&principal.user)?;
    if is_local {
        risk::remember(service, &mut tx, requester, &principal.user, &browser.value).await?;
    }
    keep_alive(service, &mut tx, &principal).await?;
    let limits = principal.session_limits(&service.settings.session_limits);
    // A workspace's provider must not be able to crowd out the user's other sessions.
    let confined_to = principal.session.confined_to.as_deref();
    let mut others = store::sessions::open_ids(&mut tx, &proof.user.id, confined_to, now).await?;
    others.retain(|id| *id != session_id);
    let surplus = others.get(limits.concurrent.saturating_sub(1) as usize..).unwrap_or_default();
    store::sessions::end(&mut tx, &cause, surplus, EndReason::TooManySessions).await?;
    let event = UserLoggedIn { user_id: proof.user.id, session_id, amr: proof.methods };
    store::events::record(&mut tx, &cause, &event).await?;
    tx.commit().await?;

    service.metrics.logins.with_label_values(&[event.amr.first().map_or("", String::as_str), "success"]).inc();
    let session = BrowserSecret { value: cookie, lifetime: limits.absolute };
    Ok((principal, SessionSecrets { session, browser }))
}

/// The live session that a browser's cookie stands for.
#[instrument(name = "sign_in.resume", level = "trace", skip_all)]
pub async fn resume(service: &IdentityService, cookie: Option<&str>) -> Result<Option<Principal>, Fault> {
    let Some(cookie) = cookie else { return Ok(None) };
    let hash = service.vault().hash(COOKIE_PURPOSE, cookie);
    let principal = store::sessions::find_by_cookie(&mut *service.store.conn().await?, &hash).await?;
    Ok(principal.filter(|principal| is_live(service, principal)))
}

pub fn is_live(service: &IdentityService, principal: &Principal) -> bool {
    principal.is_live(&service.settings.session_limits, service.now())
}

/// When the session will end if now is its last use.
pub fn expiry_from_now(service: &IdentityService, principal: &Principal) -> Timestamp {
    principal.session_limits(&service.settings.session_limits).expiry(principal.session.created_at, service.now())
}

/// Counts as use of the session, against its idle timeout.
pub async fn keep_alive(service: &IdentityService, conn: &mut Conn, principal: &Principal) -> store::Result<()> {
    store::sessions::touch(conn, &principal.session.id, service.now(), expiry_from_now(service, principal)).await
}

#[instrument(name = "sign_in.sign_out", level = "trace", skip_all)]
pub async fn sign_out(
    service: &IdentityService,
    requester: &Requester,
    user_id: &str,
    session_id: &str,
) -> Result<(), Fault> {
    let mut tx = service.store.begin().await?;
    store::sessions::end(&mut tx, &requester.cause(user_id), &[session_id.to_owned()], EndReason::Logout).await?;
    Ok(tx.commit().await?)
}

/// Ends every session that this one reaches. One from a workspace's provider reaches only those of that workspace.
#[instrument(name = "sign_in.sign_out_everywhere", level = "trace", skip_all)]
pub async fn sign_out_everywhere(
    service: &IdentityService,
    requester: &Requester,
    principal: &Principal,
) -> Result<(), Fault> {
    let user_id = &principal.user.id;
    let cause = requester.cause(user_id);
    let reason = EndReason::LogoutEverywhere;
    let mut tx = service.store.begin().await?;
    match &principal.session.confined_to {
        Some(workspace_id) => {
            store::sessions::end_all_confined(&mut tx, &cause, user_id, workspace_id, reason).await?;
            // A bound client confines its token, though the session's row says nothing of it.
            store::sessions::end(&mut tx, &cause, std::slice::from_ref(&principal.session.id), reason).await?;
        }
        None => store::sessions::end_all(&mut tx, &cause, user_id, None, reason).await?,
    }
    Ok(tx.commit().await?)
}
