//! Where a request comes from.

use std::net::IpAddr;

use keystead_core::clock::Timestamp;
use keystead_core::events::Cause;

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
    /// For the events of a change that `actor` makes with this request.
    pub fn cause(&self, actor: &str) -> Cause {
        Cause { actor: actor.to_owned(), ip: Some(self.ip), request_id: Some(self.request_id.clone()), at: self.now }
    }
}
