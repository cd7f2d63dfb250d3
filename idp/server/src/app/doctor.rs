//! The checks of `keystead doctor` that need the provider's own parts. None changes anything.
//!
//! Each says what it found. An error says what is wrong and how to put it right.

use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use keystead_core::clock::Timestamp;
use keystead_core::issuer::Issuer;
use keystead_core::keys::KeyRing;
use keystead_core::vault::Sealer;
use keystead_store::{self as store, Store};
use serde_json::Value;

use super::Settings;
use crate::admin::first_admin;
use crate::admin::overview::{ConcernKind, concerns};
use crate::base::mail::Mailer;
use crate::events::nats::Nats;
use crate::events::relay::webhook::Webhook;
use crate::identity::abuse::{Screening, proxies};
use crate::identity::accounts::Legal;
use crate::identity::mfa::SmsGateway;
use crate::tenancy::tenant_service::TenantService;

const NATS_TIMEOUT: Duration = Duration::from_secs(5);

pub enum Finding {
    Good(String),
    /// It works, but probably not as intended.
    Doubtful(String),
}

/// Reads the settings as a start does.
pub fn settings(settings: &Settings) -> Result<Finding> {
    let outbound = settings.outbound()?;
    TenantService::new(&settings.access, &outbound)?;
    Legal::new(&settings.accounts)?;
    Screening::new(&settings.abuse)?;
    SmsGateway::new(&settings.mfa)?;
    Webhook::all(&settings.webhooks, &outbound)?;
    keystead_kms::Kms::new(&settings.kms)?;
    Ok(Finding::Good("all can be read".into()))
}

pub async fn issuer(settings: &Settings, issuer: &Issuer) -> Result<Finding> {
    let (outbound, url) = (settings.outbound()?.for_platform(), issuer.url("/.well-known/openid-configuration"));
    let discovery = async { outbound.get(&url).await?.json::<Value>() }.await;
    let discovery = match discovery {
        Ok(discovery) => discovery,
        Err(error) => {
            bail!("{url}: {error}; check that `keystead serve` runs, and that DNS and the ingress lead to it")
        }
    };
    let served = &discovery["issuer"];
    ensure!(served == issuer.as_str(), "{url} names the issuer {served}; give every process the same KEYSTEAD_ISSUER");
    Ok(Finding::Good(format!("{issuer} answers")))
}

pub async fn proxies(store: &Store, settings: &Settings, issuer: &Issuer, now: Timestamp) -> Result<Finding> {
    let warning = proxies::warning(&mut *store.conn().await?, &settings.trusted_proxies, issuer, now).await?;
    Ok(warning.map_or_else(|| Finding::Good("none has been seen that is not trusted".into()), Finding::Doubtful))
}

pub async fn keys(store: &Store, sealer: &Sealer, now: Timestamp) -> Result<Finding> {
    let conn = &mut *store.conn().await?;
    let ring = KeyRing::open(store::keys::all(conn).await?, sealer, &KeyRing::default());
    let ring = ring.context("a key cannot be opened; start the operator, which restores it from its Secret")?;
    let algorithms: Vec<_> = ring.algorithms(now).iter().map(ToString::to_string).collect();
    ensure!(!algorithms.is_empty(), "no key can sign; apply a SigningKey, and check that the operator runs");
    if let Some(overdue) = concerns(conn, now).await?.into_iter().find(|it| matches!(it.kind, ConcernKind::KeyOverdue))
    {
        bail!(overdue.message);
    }
    Ok(Finding::Good(format!("signing with {}", algorithms.join(", "))))
}

pub async fn admins(store: &Store) -> Result<Finding> {
    Ok(match store::admin::users::has_admin(&mut *store.conn().await?).await? {
        true => Finding::Good("there is a platform admin".into()),
        false => {
            Finding::Doubtful(format!("there is none; set KEYSTEAD_FIRST_ADMIN_EMAIL, or {}", first_admin::OTHER_WAY))
        }
    })
}

pub async fn mail(settings: &Settings) -> Result<Finding> {
    let none = "no service is set, so nobody can register, be invited or reset a password; \
                set KEYSTEAD_SMTP_URL and KEYSTEAD_MAIL_FROM";
    Ok(match Mailer::new(&settings.mail)? {
        Some(mailer) => Finding::Good(mailer.probe().await?.into()),
        None => Finding::Doubtful(none.into()),
    })
}

pub async fn mail_queue(store: &Store) -> Result<Finding> {
    Ok(match store::mail::usual_failure(&mut *store.conn().await?).await? {
        Some(cause) => Finding::Doubtful(format!("messages wait for another attempt: {cause}")),
        None => Finding::Good("no message waits after a failure".into()),
    })
}

pub async fn nats(settings: &Settings) -> Result<Finding> {
    let Some(nats) = Nats::connect(&settings.nats).await? else {
        return Ok(Finding::Good("not used; KEYSTEAD_NATS_URL is not set".into()));
    };
    let connected = async {
        while nats.jetstream().is_err() {
            tokio::time::sleep(Duration::from_millis(50)).await;
        }
    };
    let is_connected = tokio::time::timeout(NATS_TIMEOUT, connected).await.is_ok();
    ensure!(is_connected, "no connection within 5 seconds; check the address and credentials in KEYSTEAD_NATS_URL");
    Ok(match nats.stream_of(&keystead_core::audit::event_type("user.logged_in")).await? {
        Some(stream) => Finding::Good(format!("the stream {} takes the events", stream.cached_info().config.name)),
        None => {
            Finding::Doubtful("no stream takes identity.> yet; `keystead serve` makes one with its first event".into())
        }
    })
}
