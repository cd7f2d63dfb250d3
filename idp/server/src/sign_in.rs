//! From credentials to a session. Every way in ends in [`start_session`].

use anyhow::Context as _;
use keystead_core::access::Principal;
use keystead_core::clock::Timestamp;
use keystead_core::events::users::{LoginFailed, UserLoggedIn};
use keystead_core::ids::IdKind;
use keystead_core::random;
use keystead_core::sessions::{EndReason, Session, methods};
use keystead_core::users::{Email, User};
use keystead_store::{self as store, Conn};

use crate::App;
use crate::fault::{Fault, accept_faults};
use crate::http::Requester;
use crate::http::cookies::{self, SetCookie};

const COOKIE_PURPOSE: &str = "session-cookie";

#[derive(Debug)]
pub enum SignInError {
    /// The same for an unknown address and a wrong password.
    WrongCredentials,
    /// Said only to someone who proved who they are.
    AccountInactive,
    /// The address signs in through an upstream provider, and no other way.
    SsoRequired,
    Fault(Fault),
}

impl From<Fault> for SignInError {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}
accept_faults!(SignInError);

/// Who has proved to be whom, and how.
pub struct Proof {
    pub user: User,
    /// The `amr` values, the first factor first.
    pub methods: Vec<String>,
    /// Set when a workspace's own provider vouches: the session then reaches only that workspace.
    pub confined_to: Option<String>,
}

pub async fn check_password(
    app: &App,
    requester: &Requester,
    email: &str,
    password: &str,
) -> Result<Proof, SignInError> {
    let found = match email.parse::<Email>() {
        Ok(email) if !crate::federation::allows_local_sign_in(app, &email) => {
            app.metrics.logins.with_label_values(&[methods::PASSWORD, "sso_required"]).inc();
            return Err(SignInError::SsoRequired);
        }
        Ok(email) => store::users::find_with_password(&mut *app.store.conn().await?, &email).await?,
        Err(_) => None,
    };
    let (user, hash) = found.unzip();
    let password = password.to_owned();
    let matches = app.passwords.run(move |hasher| hasher.verify(&password, hash.flatten().as_deref())).await?;

    let (reason, error) = match &user {
        Some(user) if matches && user.is_active() => {
            return Ok(Proof { user: user.clone(), methods: vec![methods::PASSWORD.into()], confined_to: None });
        }
        Some(_) if matches => ("account_inactive", SignInError::AccountInactive),
        _ => ("wrong_credentials", SignInError::WrongCredentials),
    };
    app.metrics.logins.with_label_values(&[methods::PASSWORD, reason]).inc();
    let event = LoginFailed { user_id: user.map_or("anonymous".into(), |user| user.id), reason: reason.into() };
    store::events::record(&mut *app.store.conn().await?, &requester.cause("anonymous"), &event).await?;
    Err(error)
}

/// `earlier` is the browser's session, if it has one: the same user keeps it, and anyone else's ends.
pub async fn start_session(
    app: &App,
    requester: &Requester,
    proof: Proof,
    earlier: Option<&Principal>,
) -> Result<(Principal, SetCookie), SignInError> {
    let (cause, now) = (requester.cause(&proof.user.id), app.now());
    let cookie = random::token();
    let cookie_hash = app.vault().hash(COOKIE_PURPOSE, &cookie);
    let mut tx = app.store.begin().await?;

    let earlier = earlier.map(|principal| &principal.session);
    let same = earlier.filter(|session| session.user_id == proof.user.id && session.confined_to == proof.confined_to);
    let session_id = match same {
        Some(same) if store::sessions::reauthenticate(&mut tx, &same.id, &cookie_hash, &proof.methods, now).await? => {
            same.id.clone()
        }
        _ => {
            let replaced = Vec::from_iter(earlier.map(|session| session.id.clone()));
            store::sessions::end(&mut tx, &cause, &replaced, EndReason::Replaced).await?;
            let session = Session {
                id: IdKind::Session.generate(),
                user_id: proof.user.id.clone(),
                amr: proof.methods.clone(),
                authenticated_at: now,
                confined_to: proof.confined_to,
                ip: Some(requester.ip.to_string()),
                user_agent: requester.user_agent.clone(),
                created_at: now,
                last_seen_at: now,
                expires_at: app.settings.session_limits().expiry(now, now),
                ended_at: None,
            };
            store::sessions::create(&mut tx, &cause, &session, &cookie_hash).await?;
            session.id
        }
    };

    let principal = store::sessions::find(&mut tx, &session_id).await?.context("the new session is missing")?;
    if !principal.user.is_active() {
        return Err(SignInError::AccountInactive);
    }
    keep_alive(app, &mut tx, &principal).await?;
    let limits = principal.session_limits(&app.settings.session_limits());
    let mut others = store::sessions::open_ids(&mut tx, &proof.user.id, now).await?;
    others.retain(|id| *id != session_id);
    let surplus = others.get(limits.concurrent.saturating_sub(1) as usize..).unwrap_or_default();
    store::sessions::end(&mut tx, &cause, surplus, EndReason::TooManySessions).await?;
    let event = UserLoggedIn { user_id: proof.user.id, session_id, amr: proof.methods };
    store::events::record(&mut tx, &cause, &event).await?;
    tx.commit().await?;

    app.metrics.logins.with_label_values(&[event.amr.first().map_or("", String::as_str), "success"]).inc();
    Ok((principal, SetCookie::new(app, cookies::SESSION, cookie, Some(limits.absolute))))
}

/// The live session that a browser's cookie stands for.
pub async fn resume(app: &App, cookie: Option<&str>) -> Result<Option<Principal>, Fault> {
    let Some(cookie) = cookie else { return Ok(None) };
    let hash = app.vault().hash(COOKIE_PURPOSE, cookie);
    let principal = store::sessions::find_by_cookie(&mut *app.store.conn().await?, &hash).await?;
    Ok(principal.filter(|principal| is_live(app, principal)))
}

pub fn is_live(app: &App, principal: &Principal) -> bool {
    principal.is_live(&app.settings.session_limits(), app.now())
}

/// When the session will end if now is its last use.
pub fn expiry_from_now(app: &App, principal: &Principal) -> Timestamp {
    principal.session_limits(&app.settings.session_limits()).expiry(principal.session.created_at, app.now())
}

/// Counts as use of the session, against its idle timeout.
pub async fn keep_alive(app: &App, conn: &mut Conn, principal: &Principal) -> store::Result<()> {
    store::sessions::touch(conn, &principal.session.id, app.now(), expiry_from_now(app, principal)).await
}

pub async fn sign_out(app: &App, requester: &Requester, user_id: &str, session_id: &str) -> Result<(), Fault> {
    let mut tx = app.store.begin().await?;
    store::sessions::end(&mut tx, &requester.cause(user_id), &[session_id.to_owned()], EndReason::Logout).await?;
    Ok(tx.commit().await?)
}

/// A session that one workspace's provider started reaches no other session, so it ends only itself.
pub async fn sign_out_everywhere(app: &App, requester: &Requester, principal: &Principal) -> Result<(), Fault> {
    let user_id = &principal.user.id;
    if principal.session.confined_to.is_some() {
        return sign_out(app, requester, user_id, &principal.session.id).await;
    }
    let mut tx = app.store.begin().await?;
    store::sessions::end_all(&mut tx, &requester.cause(user_id), user_id, None, EndReason::LogoutEverywhere).await?;
    Ok(tx.commit().await?)
}
