//! Sending what is due, and trying again when that fails.

use std::sync::Arc;

use chrono::TimeDelta;
use keystead_core::events::Cause;
use keystead_core::events::accounts::MailFailed;
use keystead_store as store;
use keystead_store::mail::Queued;
use secrecy::ExposeSecret;

use super::letter::{Message, seal_context};
use super::sender::SendError;
use crate::base::Base;
use crate::base::fault::Fault;

/// Longer than any one attempt can take.
const LEASE: TimeDelta = TimeDelta::minutes(2);
const LONGEST_PAUSE: TimeDelta = TimeDelta::minutes(15);
const LONGEST_ASKED_WAIT: TimeDelta = TimeDelta::hours(1);

pub async fn deliver(base: Arc<Base>) -> Result<(), Fault> {
    let Some(mailer) = &base.mailer else { return Ok(()) };
    loop {
        let now = base.now();
        let Some(mail) = store::mail::claim(&mut *base.store.conn().await?, now, now + LEASE).await? else {
            return Ok(());
        };
        if mail.expires_at <= now {
            give_up(&base, mail, "expired").await?;
            continue;
        }
        let opened = base.vault().sealer().open(&seal_context(&mail.id), &mail.sealed_message)?;
        let message: Message = serde_json::from_slice(opened.expose_secret())?;
        match mailer.send(&base, &mail.id, message).await {
            Ok(()) => {
                base.metrics.mail.with_label_values(&["sent"]).inc();
                store::mail::remove(&mut *base.store.conn().await?, &mail.id).await?;
            }
            Err(SendError::Rejected(cause)) => {
                tracing::warn!(kind = mail.kind, cause, "a message was rejected for good");
                give_up(&base, mail, "rejected").await?;
            }
            Err(SendError::Deferred(cause)) => postpone(&base, &mail, &cause, None).await?,
            Err(SendError::Later { cause, wait }) => {
                let wait = wait.map(|wait| wait.min(LONGEST_ASKED_WAIT));
                // A service limits the sender, not the message, and may count the calls that it turns away too.
                if let Some(wait) = wait {
                    store::mail::postpone_all(&mut *base.store.conn().await?, base.now() + wait).await?;
                }
                // The service is down or busy, so the next message waits for the next round.
                return postpone(&base, &mail, &cause, wait).await;
            }
        }
    }
}

async fn postpone(base: &Base, mail: &Queued, cause: &str, wait: Option<TimeDelta>) -> Result<(), Fault> {
    tracing::warn!(kind = mail.kind, cause, "a message could not be sent; it will be tried again");
    let backoff = TimeDelta::seconds(5 << mail.attempts.clamp(0, 8)).min(LONGEST_PAUSE);
    let until = base.now() + backoff.max(wait.unwrap_or_default());
    let mut conn = base.store.conn().await?;
    store::mail::note_failure(&mut conn, &mail.id, &cause.replace('\0', "")).await?;
    store::mail::postpone(&mut conn, &mail.id, until).await?;
    base.metrics.mail.with_label_values(&["postponed"]).inc();
    Ok(())
}

async fn give_up(base: &Base, mail: Queued, reason: &str) -> Result<(), Fault> {
    base.metrics.mail.with_label_values(&[reason]).inc();
    let mut tx = base.store.begin().await?;
    store::mail::remove(&mut tx, &mail.id).await?;
    let event = MailFailed { kind: mail.kind, user_id: mail.user_id, reason: reason.into() };
    store::events::record(&mut tx, &Cause::new("system", base.now()), &event).await?;
    Ok(tx.commit().await?)
}
