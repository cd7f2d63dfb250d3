//! Where a request comes from.

use std::convert::Infallible;
use std::net::{IpAddr, Ipv4Addr, SocketAddr};

use axum::extract::{ConnectInfo, FromRequestParts};
use axum::http::header::USER_AGENT;
use axum::http::request::Parts;
use keystead_core::clock::Timestamp;
use keystead_core::events::Cause;
use keystead_core::network::{client_address, unverified_client};

use super::{cookies, current_request, header, header_items};
use crate::App;

const LONGEST_USER_AGENT: usize = 256;

#[derive(Clone, Debug)]
pub struct Requester {
    pub ip: IpAddr,
    /// The caller that `ip` names, when `ip` looks like a proxy but is not trusted. It may be forged.
    pub unverified_ip: Option<IpAddr>,
    pub user_agent: Option<String>,
    /// The cookie by which a browser is recognised.
    pub browser: Option<String>,
    pub request_id: String,
    /// When the request arrived.
    pub now: Timestamp,
}

impl Requester {
    pub fn new(parts: &Parts, app: &App) -> Self {
        let peer = parts.extensions.get::<ConnectInfo<SocketAddr>>();
        let peer = peer.map_or(Ipv4Addr::UNSPECIFIED.into(), |info| info.ip());
        let hops = || header_items(&parts.headers, "x-forwarded-for");
        let current = current_request();
        Self {
            ip: client_address(peer, hops(), &app.settings.trusted_proxies),
            unverified_ip: unverified_client(peer, hops(), &app.settings.trusted_proxies),
            user_agent: header(&parts.headers, USER_AGENT).map(|text| text.chars().take(LONGEST_USER_AGENT).collect()),
            browser: cookies::read(&parts.headers, cookies::BROWSER),
            request_id: current.id,
            now: current.received_at,
        }
    }

    /// For the events of a change that `actor` makes with this request.
    pub fn cause(&self, actor: &str) -> Cause {
        Cause { actor: actor.to_owned(), ip: Some(self.ip), request_id: Some(self.request_id.clone()), at: self.now }
    }
}

impl FromRequestParts<App> for Requester {
    type Rejection = Infallible;

    async fn from_request_parts(parts: &mut Parts, app: &App) -> Result<Self, Infallible> {
        Ok(Self::new(parts, app))
    }
}
