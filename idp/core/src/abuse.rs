//! Slowing down guesses, and judging how unusual an attempt is.

use std::net::IpAddr;

use chrono::TimeDelta;
use ipnet::IpNet;

use crate::clock::Timestamp;

/// A run of failures is forgotten after this long without another.
pub const FAILURES_REMEMBERED: TimeDelta = TimeDelta::hours(24);
const FAILURES_BEFORE_LOCK: i32 = 5;
const LONGEST_LOCK: TimeDelta = TimeDelta::hours(1);

/// A run of wrong passwords, or of wrong codes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Failures {
    pub count: i32,
    pub last_at: Timestamp,
}

impl Failures {
    pub fn recent(self, now: Timestamp) -> i32 {
        if now < self.last_at + FAILURES_REMEMBERED { self.count } else { 0 }
    }

    /// The fifth failure locks for a minute, and each further one for twice as long, up to an hour.
    pub fn locked_for(self, now: Timestamp) -> Option<TimeDelta> {
        let doublings = u32::try_from(self.count - FAILURES_BEFORE_LOCK).ok()?;
        let until = self.last_at + TimeDelta::minutes(1 << doublings.min(6)).min(LONGEST_LOCK);
        (now < until).then(|| until - now)
    }

    pub fn and_another(self, now: Timestamp) -> Self {
        Self { count: self.recent(now).saturating_add(1), last_at: now }
    }
}

/// Whom a limit counts against: an IPv4 address, or the /64 that one IPv6 subscriber holds.
pub fn subscriber(address: IpAddr) -> IpNet {
    prefix_of(address, 32, 64)
}

/// The addresses among which one user's own moves from day to day.
pub fn neighbourhood(address: IpAddr) -> IpNet {
    prefix_of(address, 24, 48)
}

fn prefix_of(address: IpAddr, v4: u8, v6: u8) -> IpNet {
    let address = address.to_canonical();
    IpNet::new_assert(address, if address.is_ipv4() { v4 } else { v6 }).trunc()
}

/// What is unusual about an attempt.
#[derive(Clone, Copy, Debug, Default)]
pub struct Risk {
    pub new_device: bool,
    pub new_network: bool,
    pub recent_failures: i32,
}

impl Risk {
    /// From 0 to 100.
    pub fn score(self) -> u8 {
        40 * u8::from(self.new_device) + 30 * u8::from(self.new_network) + 10 * self.recent_failures.clamp(0, 3) as u8
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lock_doubles_up_to_an_hour_and_is_forgotten_after_a_quiet_day() {
        let (mut failures, mut now, mut minutes) = (Failures::default(), Timestamp::UNIX_EPOCH, Vec::new());
        for _ in 0..12 {
            failures = failures.and_another(now);
            let lock = failures.locked_for(now).unwrap_or_default();
            minutes.push(lock.num_minutes());
            now += lock;
            assert_eq!(failures.locked_for(now), None);
        }
        assert_eq!(minutes, [0, 0, 0, 0, 1, 2, 4, 8, 16, 32, 60, 60]);
        assert_eq!(failures.and_another(now + FAILURES_REMEMBERED).count, 1);
    }

    #[test]
    fn ipv6_counts_by_its_first_64_bits_and_mapped_ipv4_as_itself() {
        let group = |address: &str| subscriber(address.parse().unwrap()).to_string();
        assert_eq!(group("2001:db8:1:2:3:4:5:6"), "2001:db8:1:2::/64");
        assert_eq!(group("::ffff:192.0.2.7"), "192.0.2.7/32");
    }
}
