//! Reading from a request where it comes from.

use std::convert::Infallible;
use std::net::{Ipv4Addr, SocketAddr};
use std::sync::Arc;

use axum::extract::{ConnectInfo, FromRef, FromRequestParts};
use axum::http::header::USER_AGENT;
use axum::http::request::Parts;
use keystead_core::network::{client_address, unverified_client};

use super::{cookies, current_request, header, header_items};
use crate::base::{Base, Requester};

const LONGEST_USER_AGENT: usize = 256;

impl Requester {
    pub fn new(parts: &Parts, base: &Base) -> Self {
        let peer = parts.extensions.get::<ConnectInfo<SocketAddr>>();
        let peer = peer.map_or(Ipv4Addr::UNSPECIFIED.into(), |info| info.ip());
        let hops = || header_items(&parts.headers, "x-forwarded-for");
        let current = current_request();
        Self {
            ip: client_address(peer, hops(), &base.trusted_proxies),
            unverified_ip: unverified_client(peer, hops(), &base.trusted_proxies),
            user_agent: header(&parts.headers, USER_AGENT).map(|text| text.chars().take(LONGEST_USER_AGENT).collect()),
            browser: cookies::read(&parts.headers, cookies::BROWSER),
            request_id: current.id,
            now: current.received_at,
        }
    }
}

impl<S: Send + Sync> FromRequestParts<S> for Requester
where
    Arc<Base>: FromRef<S>,
{
    type Rejection = Infallible;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Infallible> {
        let base = &Arc::<Base>::from_ref(state);
        Ok(Self::new(parts, base))
    }
}
