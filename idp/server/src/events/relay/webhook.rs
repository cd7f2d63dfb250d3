//! Sending to webhooks, signed as Standard Webhooks describes: at least once, and in order for each subject.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use anyhow::Context;
use futures::{StreamExt, TryStreamExt, stream};
use keystead_core::audit::Recorded;
use keystead_core::vault::fingerprint;
use keystead_core::webhooks::WebhookSecrets;
use keystead_store::outbox::{self, Delivery};
use reqwest::StatusCode;
use reqwest::header::CONTENT_TYPE;
use secrecy::{ExposeSecret, SecretString};
use url::Url;

use super::backoff;
use crate::base::outbound::{Outbound, OutboundError, Reply};
use crate::base::settings::secret;
use crate::events::EventService;

const BATCH: i64 = 64;
const CALLS_AT_ONCE: usize = 8;
const FIRST_RETRY: Duration = Duration::from_secs(2);
const LONGEST_RETRY: Duration = Duration::from_secs(600);
const LONGEST_RETRY_AFTER: Duration = Duration::from_secs(3600);
const TIMEOUT: Duration = Duration::from_secs(15);
/// The receiver as a whole wants fewer calls.
const OVERLOADED: [StatusCode; 4] = [
    StatusCode::TOO_MANY_REQUESTS,
    StatusCode::BAD_GATEWAY,
    StatusCode::SERVICE_UNAVAILABLE,
    StatusCode::GATEWAY_TIMEOUT,
];

#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Webhooks")]
#[group(id = "webhooks")]
pub struct Settings {
    /// URLs that receive every event, separated by commas
    #[arg(long, env = "KEYSTEAD_WEBHOOK_URLS", hide_env_values = true, value_name = "URL")]
    pub webhook_urls: Option<SecretString>,

    /// File that holds the webhook URLs
    #[arg(long, env = "KEYSTEAD_WEBHOOK_URLS_FILE", value_name = "PATH")]
    pub webhook_urls_file: Option<PathBuf>,

    /// Signs the calls: whsec_ and 24 to 64 random bytes in base64; two, separated by a comma, while it changes
    #[arg(long, env = "KEYSTEAD_WEBHOOK_SECRET", hide_env_values = true, value_name = "SECRET")]
    pub webhook_secret: Option<SecretString>,

    /// File that holds the webhook secret
    #[arg(long, env = "KEYSTEAD_WEBHOOK_SECRET_FILE", value_name = "PATH")]
    pub webhook_secret_file: Option<PathBuf>,
}

pub struct Webhook {
    url: Url,
    secrets: WebhookSecrets,
    outbound: Outbound,
}

impl Webhook {
    pub fn all(own: &Settings, outbound: &Outbound) -> anyhow::Result<Vec<Self>> {
        let Some(urls) = secret("KEYSTEAD_WEBHOOK_URLS", &own.webhook_urls, own.webhook_urls_file.as_deref())? else {
            return Ok(Vec::new());
        };
        let secrets = secret("KEYSTEAD_WEBHOOK_SECRET", &own.webhook_secret, own.webhook_secret_file.as_deref())?;
        let secrets = secrets.as_ref().map_or("", ExposeSecret::expose_secret).parse::<WebhookSecrets>();
        let secrets = secrets.context("KEYSTEAD_WEBHOOK_SECRET cannot be used")?;
        let mut webhooks = BTreeMap::new();
        for url in urls.expose_secret().split(',') {
            let url = Url::parse(url.trim()).ok().filter(|url| matches!(url.scheme(), "http" | "https"));
            let url =
                url.context("KEYSTEAD_WEBHOOK_URLS cannot be used; write each like https://example.com/events")?;
            webhooks.insert(url.clone(), Self { url, secrets: secrets.clone(), outbound: outbound.for_platform() });
        }
        Ok(webhooks.into_values().collect())
    }

    /// Without the path, which may hold a secret.
    pub fn name(&self) -> String {
        format!("webhook:{}:{}", self.url.host_str().unwrap_or_default(), &fingerprint(self.url.as_str())[..8])
    }

    /// A refused event holds back only the later ones about its subject.
    pub async fn send(&self, service: &EventService, sink: &str) -> anyhow::Result<bool> {
        let mut subjects = BTreeMap::<_, Vec<_>>::new();
        for delivery in outbox::due(&mut *service.store.conn().await?, sink, service.now(), BATCH).await? {
            subjects.entry(delivery.event.subject.clone()).or_default().push(delivery);
        }
        let is_overloaded = AtomicBool::new(false);
        let turns = subjects.into_values().take_while(|_| !is_overloaded.load(Ordering::Relaxed));
        let calls = stream::iter(turns).map(|deliveries| self.send_in_order(service, sink, deliveries, &is_overloaded));
        let outcomes: Vec<_> = calls.buffer_unordered(CALLS_AT_ONCE).try_collect().await?;
        let (was_due, all_failed) = (!outcomes.is_empty(), outcomes.iter().all(Result::is_err));
        match outcomes.into_iter().find_map(Result::err) {
            // An error makes the relay pause.
            Some(error) if all_failed || is_overloaded.load(Ordering::Relaxed) => Err(error.into()),
            _ => Ok(was_due),
        }
    }

    async fn send_in_order(
        &self,
        service: &EventService,
        sink: &str,
        deliveries: Vec<Delivery>,
        is_overloaded: &AtomicBool,
    ) -> keystead_store::Result<Result<(), OutboundError>> {
        for Delivery { event, attempts } in deliveries {
            let reply = self.call(service, &event).await;
            let asked_wait = reply.as_ref().ok().and_then(|reply| reply.retry_after).unwrap_or_default();
            if let Err(error) = reply.and_then(Reply::successful) {
                tracing::warn!(sink, event_id = event.id, %error, "a webhook did not take an event");
                if matches!(error, OutboundError::Status(status) if OVERLOADED.contains(&status)) {
                    is_overloaded.store(true, Ordering::Relaxed);
                }
                let asked_wait = Duration::from_secs(asked_wait.into()).min(LONGEST_RETRY_AFTER);
                let retry_at =
                    service.now() + backoff(FIRST_RETRY, attempts.unsigned_abs() + 1, LONGEST_RETRY).max(asked_wait);
                outbox::postpone(&mut *service.store.conn().await?, sink, event.position, retry_at).await?;
                return Ok(Err(error));
            }
            outbox::acknowledge(&mut *service.store.conn().await?, sink, &[event.position]).await?;
            service.metrics.events_sent.with_label_values(&[sink]).inc();
        }
        Ok(Ok(()))
    }

    async fn call(&self, service: &EventService, event: &Recorded) -> Result<Reply, OutboundError> {
        let (body, timestamp) = (event.cloud_event(&service.issuer), service.now().timestamp());
        let reply = self.outbound.deliver(self.url.as_str(), |request| {
            request
                .header(CONTENT_TYPE, super::CONTENT_TYPE)
                .header("webhook-id", &event.id)
                .header("webhook-timestamp", timestamp)
                .header("webhook-signature", self.secrets.sign(&event.id, timestamp, &body))
                .timeout(TIMEOUT)
                .body(body)
        });
        reply.await
    }
}
