//! Noticing that a proxy in front is not trusted, and saying so in the log, in `doctor` and in the console.

use std::net::IpAddr;

use chrono::TimeDelta;
use ipnet::IpNet;
use keystead_core::clock::Timestamp;
use keystead_core::issuer::Issuer;
use keystead_core::network::is_within;
use keystead_store::{self as store, Conn};

use crate::base::Requester;
use crate::identity::IdentityService;

const LOGGED_EVERY: TimeDelta = TimeDelta::minutes(10);
const SHOWN_FOR: TimeDelta = TimeDelta::hours(24);

fn seen_warning(address: IpAddr) -> String {
    format!(
        "A proxy is not trusted: {address} sends X-Forwarded-For, so its callers are recorded with its address and \
         share a rate limit. If it is your proxy, add its network to KEYSTEAD_TRUSTED_PROXIES."
    )
}

/// What the settings alone show: Keystead speaks plain HTTP, so an https issuer has a proxy.
pub fn settings_warning(trusted: &[IpNet], issuer: &Issuer) -> Option<&'static str> {
    (issuer.is_https() && trusted.is_empty()).then_some(
        "A proxy is not trusted: the issuer is https, so one is in front, and its callers are recorded with its \
         address and share a rate limit. Set KEYSTEAD_TRUSTED_PROXIES to its network.",
    )
}

/// Logs and records the request's proxy, if it is not trusted.
pub async fn notice(service: &IdentityService, conn: &mut Conn, requester: &Requester) -> store::Result<()> {
    if requester.unverified_ip.is_some()
        && store::proxies::untrusted_since(conn, service.now() - LOGGED_EVERY).await?.is_none()
    {
        tracing::warn!("{}", seen_warning(requester.ip));
        store::proxies::record_untrusted(conn, requester.ip, service.now()).await?;
    }
    Ok(())
}

/// What is wrong and how to put it right, if a proxy is not trusted.
pub async fn warning(
    conn: &mut Conn,
    trusted: &[IpNet],
    issuer: &Issuer,
    now: Timestamp,
) -> store::Result<Option<String>> {
    let seen = store::proxies::untrusted_since(conn, now - SHOWN_FOR).await?;
    let seen = seen.filter(|address| !is_within(*address, trusted));
    Ok(seen.map(seen_warning).or_else(|| settings_warning(trusted, issuer).map(String::from)))
}
