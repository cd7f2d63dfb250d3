//! The optional checks on who asks for mail, and for which address.

use std::collections::HashSet;
use std::net::SocketAddr;

use anyhow::{Context, ensure};
use keystead_core::users::Email;
use reqwest::Method;
use secrecy::{ExposeSecret, SecretString};
use serde_json::Value;
use tracing::instrument;

use super::{AbuseSettings, mx};
use crate::base::Requester;
use crate::base::fault::Fault;
use crate::base::settings::secret;
use crate::identity::{AccountError, IdentityService};

pub const TURNSTILE_ORIGIN: &str = "https://challenges.cloudflare.com";
const LONGEST_TOKEN: usize = 2048;

pub struct Screening {
    disposable_domains: HashSet<String>,
    resolver: Option<SocketAddr>,
    turnstile_secret: Option<SecretString>,
}

impl Screening {
    pub fn new(settings: &AbuseSettings) -> anyhow::Result<Self> {
        let list = settings.disposable_domains_file.as_ref().map(std::fs::read_to_string).transpose();
        let list = list.context("KEYSTEAD_DISPOSABLE_DOMAINS_FILE cannot be read")?.unwrap_or_default();
        let domains = list.trim_start_matches('\u{feff}').lines().filter_map(|line| line.split('#').next());
        let resolver = settings.check_mx.then(|| settings.dns_server.map_or_else(mx::system_resolver, Ok)).transpose();
        let file = settings.turnstile_secret_file.as_deref();
        let turnstile_secret = secret("KEYSTEAD_TURNSTILE_SECRET", &settings.turnstile_secret, file)?;
        ensure!(
            turnstile_secret.is_some() == settings.turnstile_site_key.is_some(),
            "set both KEYSTEAD_TURNSTILE_SITE_KEY and KEYSTEAD_TURNSTILE_SECRET, or neither"
        );
        Ok(Self {
            disposable_domains: domains.map(|domain| domain.trim().to_lowercase()).collect(),
            resolver: resolver.context("KEYSTEAD_CHECK_MX needs a resolver; set KEYSTEAD_DNS_SERVER")?,
            turnstile_secret,
        })
    }

    #[instrument(name = "screening.check_address", level = "trace", skip_all)]
    pub async fn check_address(&self, email: &Email) -> Result<(), AccountError> {
        let mut parents = std::iter::successors(Some(email.domain()), |domain| Some(domain.split_once('.')?.1));
        if parents.any(|domain| self.disposable_domains.contains(domain)) {
            return Err(AccountError::DisposableDomain);
        }
        let Some(resolver) = self.resolver else { return Ok(()) };
        match mx::takes_mail(resolver, email.domain()).await {
            Ok(true) => {}
            Ok(false) => return Err(AccountError::NoMailServer),
            Err(error) => tracing::warn!(%error, "the MX check failed, so the address was accepted without it"),
        }
        Ok(())
    }

    /// Unlike the other checks, this one lets nobody past while its service is down.
    pub async fn check_human(
        &self,
        service: &IdentityService,
        requester: &Requester,
        token: &str,
    ) -> Result<(), AccountError> {
        let Some(secret) = &self.turnstile_secret else { return Ok(()) };
        if token.is_empty() || token.len() > LONGEST_TOKEN {
            return Err(AccountError::CaptchaFailed);
        }
        let form = [("secret", secret.expose_secret()), ("response", token), ("remoteip", &requester.ip.to_string())];
        let url = service.settings.abuse.turnstile_url.as_str();
        let cause = match service.services.send(Method::POST, url, |request| request.form(&form)).await {
            Ok(reply) => {
                let verdict: Value = serde_json::from_slice(&reply.body).unwrap_or_default();
                match (verdict["success"].as_bool(), verdict["error-codes"][0].as_str()) {
                    (Some(true), _) => return Ok(()),
                    (_, Some("missing-input-response" | "invalid-input-response" | "timeout-or-duplicate")) => {
                        return Err(AccountError::CaptchaFailed);
                    }
                    (_, code) => format!("{} ({})", reply.status, code.unwrap_or("no code")),
                }
            }
            Err(error) => error.to_string(),
        };
        tracing::warn!(cause, "Turnstile gave no verdict");
        Err(Fault::Unavailable("the check for robots is unavailable; try again shortly").into())
    }
}
