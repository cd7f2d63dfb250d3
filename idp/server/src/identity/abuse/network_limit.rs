//! A rate limit on a caller's network.
//!
//! Where no proxy is trusted and one forwards all the same, every caller has its address. Each is then counted under
//! the address that the proxy names. That can be forged, so the proxy as a whole has a ceiling too.

use std::net::IpAddr;

use chrono::TimeDelta;
use keystead_core::abuse::subscriber;
use keystead_store::{self as store, Conn};

use super::proxies;
use crate::base::Requester;
use crate::identity::IdentityService;

/// How many callers' limits a proxy that is not trusted has in all.
const CALLERS_PER_PROXY: i32 = 10;

/// How many a window holds with the one just counted or, past its limit, how long to wait.
pub type Counted = Result<i32, TimeDelta>;

pub struct Counter {
    pub key: Vec<u8>,
    pub window: TimeDelta,
    pub most: i32,
}

impl Counter {
    pub async fn count(&self, service: &IdentityService, conn: &mut Conn) -> store::Result<Counted> {
        let now = service.now();
        let counted = store::counters::add(conn, &self.key, self.window, now).await?;
        Ok(if counted.count > self.most { Err(counted.resets_at - now) } else { Ok(counted.count) })
    }

    /// How long to wait, if the window is full.
    async fn wait(&self, service: &IdentityService, conn: &mut Conn) -> store::Result<Option<TimeDelta>> {
        let now = service.now();
        let counted = store::counters::peek(conn, &self.key, now).await?;
        Ok(counted.filter(|counted| counted.count >= self.most).map(|counted| counted.resets_at - now))
    }
}

pub struct NetworkLimit<'a> {
    pub service: &'a IdentityService,
    pub requester: &'a Requester,
    pub purpose: &'static str,
    pub window: TimeDelta,
    pub most: i32,
}

impl NetworkLimit<'_> {
    /// Once any proxy is listed, the header of every other peer counts for nothing.
    fn named_caller(&self) -> Option<IpAddr> {
        self.requester.unverified_ip.filter(|_| self.service.trusted_proxies.is_empty())
    }

    fn counter(&self, part: &str, most: i32) -> Counter {
        let key = self.service.vault().hash(self.purpose, format!("{}{part}", subscriber(self.requester.ip)));
        Counter { key, window: self.window, most }
    }

    fn of_caller(&self) -> Counter {
        let part = self.named_caller().map(|caller| format!(" for {}", subscriber(caller)));
        self.counter(&part.unwrap_or_default(), self.most)
    }

    fn of_proxy(&self) -> Option<Counter> {
        self.named_caller().map(|_| self.counter(" in all", self.most.saturating_mul(CALLERS_PER_PROXY)))
    }

    /// Counts a request. One that mails a `recipient` gets no further with them by naming many callers.
    pub async fn count(&self, conn: &mut Conn, recipient: Option<&str>) -> store::Result<Counted> {
        let service = self.service;
        proxies::notice(service, conn, self.requester).await?;
        let Some(of_proxy) = self.of_proxy() else { return self.of_caller().count(service, conn).await };
        // Asked first, so that forged addresses cannot fill the table.
        if let Some(wait) = of_proxy.wait(service, conn).await? {
            return Ok(Err(wait));
        }
        // A caller who goes on past their own limit uses up nothing of the others'.
        let counted = match self.of_caller().count(service, conn).await? {
            Ok(count) => of_proxy.count(service, conn).await?.map(|_| count),
            refused => refused,
        };
        let (Ok(count), Some(recipient)) = (counted, recipient) else { return Ok(counted) };
        Ok(self.counter(&format!(" to {recipient}"), self.most).count(service, conn).await?.map(|_| count))
    }

    /// How long to wait, if the next request would be refused. It counts nothing.
    pub async fn wait(&self, conn: &mut Conn) -> store::Result<Option<TimeDelta>> {
        proxies::notice(self.service, conn, self.requester).await?;
        let mut longest = self.of_caller().wait(self.service, conn).await?;
        if let Some(of_proxy) = self.of_proxy() {
            longest = longest.max(of_proxy.wait(self.service, conn).await?);
        }
        Ok(longest)
    }
}
