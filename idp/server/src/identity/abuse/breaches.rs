//! Whether a password has been in a breach. Only five hexadecimal digits of its SHA-1 leave the server.

use aws_lc_rs::digest::{SHA1_FOR_LEGACY_USE_ONLY, digest};
use keystead_core::passwords::normalised;
use reqwest::Method;
use tracing::instrument;

use crate::base::outbound::Reply;
use crate::base::settings::under;
use crate::identity::IdentityService;

/// An outage of the service must not keep people from choosing a password, so it counts as no.
#[instrument(name = "breaches.has_leaked", level = "trace", skip_all)]
pub async fn has_leaked(service: &IdentityService, password: &str) -> bool {
    let Some(url) = &service.settings.abuse.breach_api_url else { return false };
    let hash = digest(&SHA1_FOR_LEGACY_USE_ONLY, normalised(password).as_bytes());
    let hash: String = hash.as_ref().iter().map(|byte| format!("{byte:02X}")).collect();
    let (prefix, suffix) = hash.split_at(5);
    let url = under(url, &[prefix]);
    let asking = service.services.send(Method::GET, &url, |request| request.header("add-padding", "true"));
    match asking.await.and_then(Reply::successful) {
        // Padding entries have a count of zero.
        Ok(reply) => String::from_utf8_lossy(&reply.body)
            .lines()
            .filter_map(|line| line.split_once(':'))
            .any(|(listed, count)| listed.eq_ignore_ascii_case(suffix) && count.trim() != "0"),
        Err(error) => {
            tracing::warn!(%error, "the breach check failed, so the password was accepted without it");
            false
        }
    }
}
