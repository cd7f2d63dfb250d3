//! Sending what is due, and trying again when that fails.

use chrono::TimeDelta;
use keystead_core::events::Cause;
use keystead_core::events::accounts::MailFailed;
use keystead_store as store;
use keystead_store::mail::Queued;
use secrecy::ExposeSecret;

use super::letter::{Message, seal_context};
use super::sender::SendError;
use crate::App;
use crate::fault::Fault;

/// Longer than any one attempt can take.
const LEASE: TimeDelta = TimeDelta::minutes(2);
const LONGEST_PAUSE: TimeDelta = TimeDelta::minutes(15);
const LONGEST_ASKED_WAIT: TimeDelta = TimeDelta::hours(1);

pub async fn deliver(app: App) -> Result<(), Fault> {
    let Some(mailer) = &app.mailer else { return Ok(()) };
    loop {
        let now = app.now();
        let Some(mail) = store::mail::claim(&mut *app.store.conn().await?, now, now + LEASE).await? else {
            return Ok(());
        };
        if mail.expires_at <= now {
            give_up(&app, mail, "expired").await?;
            continue;
        }
        let opened = app.vault().sealer().open(&seal_context(&mail.id), &mail.sealed_message)?;
        let message: Message = serde_json::from_slice(opened.expose_secret())?;
        match mailer.send(&app, &mail.id, message).await {
            Ok(()) => {
                app.metrics.mail.with_label_values(&["sent"]).inc();
                store::mail::remove(&mut *app.store.conn().await?, &mail.id).await?;
            }
            Err(SendError::Rejected(cause)) => {
                tracing::warn!(kind = mail.kind, cause, "a message was rejected for good");
                give_up(&app, mail, "rejected").await?;
            }
            Err(SendError::Deferred(cause)) => postpone(&app, &mail, &cause, None).await?,
            Err(SendError::Later { cause, wait }) => {
                let wait = wait.map(|wait| wait.min(LONGEST_ASKED_WAIT));
                // A service limits the sender, not the message, and may count the calls that it turns away too.
                if let Some(wait) = wait {
                    store::mail::postpone_all(&mut *app.store.conn().await?, app.now() + wait).await?;
                }
                // The service is down or busy, so the next message waits for the next round.
                return postpone(&app, &mail, &cause, wait).await;
            }
        }
    }
}

async fn postpone(app: &App, mail: &Queued, cause: &str, wait: Option<TimeDelta>) -> Result<(), Fault> {
    tracing::warn!(kind = mail.kind, cause, "a message could not be sent; it will be tried again");
    let backoff = TimeDelta::seconds(5 << mail.attempts.clamp(0, 8)).min(LONGEST_PAUSE);
    let until = app.now() + backoff.max(wait.unwrap_or_default());
    let mut conn = app.store.conn().await?;
    store::mail::note_failure(&mut conn, &mail.id, &cause.replace('\0', "")).await?;
    store::mail::postpone(&mut conn, &mail.id, until).await?;
    app.metrics.mail.with_label_values(&["postponed"]).inc();
    Ok(())
}

async fn give_up(app: &App, mail: Queued, reason: &str) -> Result<(), Fault> {
    app.metrics.mail.with_label_values(&[reason]).inc();
    let mut tx = app.store.begin().await?;
    store::mail::remove(&mut tx, &mail.id).await?;
    let event = MailFailed { kind: mail.kind, user_id: mail.user_id, reason: reason.into() };
    store::events::record(&mut tx, &Cause::new("system", app.now()), &event).await?;
    Ok(tx.commit().await?)
}
