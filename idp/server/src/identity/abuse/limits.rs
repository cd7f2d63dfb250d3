//! Limits per network, per address and per account. They are counted in the database, so they hold across replicas.

use chrono::TimeDelta;
use keystead_core::abuse::subscriber;
use keystead_core::events::Event;
use keystead_core::mfa::FactorKind;
use keystead_core::users::Email;
use keystead_store::{self as store, Conn};
use serde_json::json;

use super::network_limit::{Counter, NetworkLimit};
use crate::base::Requester;
use crate::base::fault::Fault;
use crate::identity::{AccountError, IdentityService};

const MINUTE: TimeDelta = TimeDelta::minutes(1);
const WINDOW: TimeDelta = TimeDelta::minutes(15);
const HOUR: TimeDelta = TimeDelta::hours(1);
const MESSAGES_PER_HOUR: i32 = 10;
const INVITATIONS_PER_HOUR: i32 = 100;

/// Of wrong passwords from browsers that the account does not know.
pub fn password_key(service: &IdentityService, email: &str) -> Vec<u8> {
    service.vault().hash("wrong-passwords", email)
}

/// The browsers that have signed in to the account have a lock of their own, which no stranger can close. They share
/// it, or whoever once knew the password could collect cookies, each good for more guesses.
pub fn known_browser_key(service: &IdentityService, email: &str) -> Vec<u8> {
    service.vault().hash("wrong-passwords-in-known-browsers", email)
}

pub fn password_keys(service: &IdentityService, email: &str) -> [Vec<u8>; 2] {
    [password_key(service, email), known_browser_key(service, email)]
}

pub async fn clear_password_locks(service: &IdentityService, conn: &mut Conn, email: &str) -> store::Result<()> {
    for key in password_keys(service, email) {
        store::abuse::clear_failures(conn, &key).await?;
    }
    Ok(())
}

/// Each kind has its own lock, or whoever holds one factor could keep lifting the lock on another.
pub fn code_key(service: &IdentityService, user_id: &str, kind: FactorKind) -> Vec<u8> {
    let purpose = match kind {
        FactorKind::Totp | FactorKind::Passkey => "wrong-codes",
        FactorKind::Sms => "wrong-sms-codes",
        FactorKind::RecoveryCode => "wrong-recovery-codes",
    };
    service.vault().hash(purpose, user_id)
}

pub fn code_keys(service: &IdentityService, user_id: &str) -> [Vec<u8>; 3] {
    [FactorKind::Totp, FactorKind::Sms, FactorKind::RecoveryCode].map(|kind| code_key(service, user_id, kind))
}

fn failed_logins<'a>(service: &'a IdentityService, requester: &'a Requester) -> NetworkLimit<'a> {
    NetworkLimit { service, requester, purpose: "attempts", window: WINDOW, most: service.settings.abuse.ip_limit }
}

/// Counts a failed login.
pub async fn count_attempt(
    service: &IdentityService,
    conn: &mut Conn,
    requester: &Requester,
) -> Result<(), AccountError> {
    failed_logins(service, requester).count(conn, None).await?.map(drop).map_err(AccountError::RateLimited)
}

/// What a visitor can have mailed. Each has a count of its own, so that much of one holds up no other.
#[derive(Clone, Copy)]
pub enum MailKind {
    Signup,
    Verification,
    PasswordReset,
    MagicLink,
}

/// Counts a request for mail, and returns how many of its kind the window now holds.
pub async fn count_mail_request(
    service: &IdentityService,
    conn: &mut Conn,
    requester: &Requester,
    kind: MailKind,
    recipient: Option<&Email>,
) -> Result<i32, AccountError> {
    let settings = &service.settings.abuse;
    let (purpose, window, most) = match kind {
        MailKind::Signup => ("signups", WINDOW, settings.ip_limit),
        MailKind::Verification => ("resends", WINDOW, settings.ip_limit),
        MailKind::PasswordReset => ("resets", WINDOW, settings.ip_limit),
        MailKind::MagicLink => ("magic-links", HOUR, settings.magic_link_limit),
    };
    let limit = NetworkLimit { service, requester, purpose, window, most };
    limit.count(conn, recipient.map(Email::as_str)).await?.map_err(AccountError::RateLimited)
}

/// Counts a departure to an upstream provider: each one keeps a row for a while.
pub async fn count_sso_start(
    service: &IdentityService,
    conn: &mut Conn,
    requester: &Requester,
) -> Result<(), AccountError> {
    let most = service.settings.federation.sso_start_limit;
    let limit = NetworkLimit { service, requester, purpose: "sso-starts", window: MINUTE, most };
    limit.count(conn, None).await?.map(drop).map_err(AccountError::RateLimited)
}

/// Counts a row that anyone may make in a public client's name. Past the limit, returns how long to wait.
pub async fn count_public_start(service: &IdentityService, requester: &Requester) -> store::Result<Option<TimeDelta>> {
    let most = service.settings.abuse.public_start_limit;
    let limit = NetworkLimit { service, requester, purpose: "public-starts", window: MINUTE, most };
    Ok(limit.count(&mut *service.store.conn().await?, None).await?.err())
}

/// Counts a message of one kind to one reader, whom many networks together could otherwise flood.
pub async fn count_message(
    service: &IdentityService,
    conn: &mut Conn,
    kind: &str,
    reader: &str,
) -> Result<(), AccountError> {
    let key = service.vault().hash("messages", format!("{kind} {reader}"));
    let counter = Counter { key, window: HOUR, most: MESSAGES_PER_HOUR };
    counter.count(service, conn).await?.map(drop).map_err(AccountError::RateLimited)
}

/// Counts an invitation against its sender: each one mails a stranger, and lets them register.
pub async fn count_invitation(service: &IdentityService, conn: &mut Conn, sender_id: &str) -> Result<(), AccountError> {
    let counter =
        Counter { key: service.vault().hash("invitations", sender_id), window: HOUR, most: INVITATIONS_PER_HOUR };
    counter.count(service, conn).await?.map(drop).map_err(AccountError::RateLimited)
}

/// The limits on one try of a password.
pub struct PasswordLimits<'a> {
    service: &'a IdentityService,
    requester: &'a Requester,
    key: Vec<u8>,
    /// A browser that has signed in to the account answers to its lock alone, not to its network's count.
    is_known_browser: bool,
}

impl<'a> PasswordLimits<'a> {
    pub fn new(service: &'a IdentityService, requester: &'a Requester, email: &str, is_known_browser: bool) -> Self {
        let key = if is_known_browser { known_browser_key(service, email) } else { password_key(service, email) };
        Self { service, requester, key, is_known_browser }
    }

    /// Whether a password may be tried. Ask again after hashing, so that guesses sent together gain nothing.
    pub async fn allow(&self, conn: &mut Conn) -> Result<(), AccountError> {
        if !self.is_known_browser
            && let Some(wait) = failed_logins(self.service, self.requester).wait(conn).await?
        {
            return Err(AccountError::RateLimited(wait));
        }
        let Some(wait) = store::abuse::failures(conn, &self.key).await?.locked_for(self.service.now()) else {
            return Ok(());
        };
        self.count_for_network(conn).await?;
        Err(AccountError::AccountLocked(wait))
    }

    pub async fn count_wrong(&self) -> Result<(), AccountError> {
        self.count_for_network(&mut *self.service.store.conn().await?).await?;
        count_failure(self.service, &self.key).await
    }

    async fn count_for_network(&self, conn: &mut Conn) -> Result<(), AccountError> {
        if self.is_known_browser { Ok(()) } else { count_attempt(self.service, conn, self.requester).await }
    }
}

/// Counts toward the key's lock, or fails if it is locked already.
pub async fn count_failure(service: &IdentityService, key: &[u8]) -> Result<(), AccountError> {
    let mut tx = service.store.begin().await?;
    let locked = store::abuse::add_failure(&mut tx, key, service.now()).await?;
    tx.commit().await?;
    locked.map_or(Ok(()), |wait| Err(AccountError::AccountLocked(wait)))
}

/// Records a refusal, unless the network has caused as many of the very same as it has attempts.
pub async fn record_refusal<E: Event>(
    service: &IdentityService,
    conn: &mut Conn,
    requester: &Requester,
    event: &E,
) -> Result<(), Fault> {
    let key = service.vault().hash("refusals", format!("{} {} {}", subscriber(requester.ip), E::NAME, json!(event)));
    let most = service.settings.abuse.ip_limit;
    if store::counters::peek(conn, &key, service.now()).await?.is_none_or(|recorded| recorded.count < most)
        && store::counters::add(conn, &key, WINDOW, service.now()).await?.count <= most
    {
        store::events::record(conn, &requester.cause("anonymous"), event).await?;
    }
    Ok(())
}
