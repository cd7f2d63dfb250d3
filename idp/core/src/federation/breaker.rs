//! A circuit breaker: a provider that keeps failing is left alone for a while.

use chrono::TimeDelta;

use crate::clock::Timestamp;

const FAILURES_TO_OPEN: u32 = 3;
pub const OPEN_FOR: TimeDelta = TimeDelta::seconds(60);

#[derive(Debug, Default)]
pub struct Breaker {
    failures: u32,
    open_until: Option<Timestamp>,
}

impl Breaker {
    /// Whether a call may go ahead. Once half-open it admits one trial, and another only after a further wait.
    pub fn admit(&mut self, now: Timestamp) -> bool {
        let admitted = self.open_until.is_none_or(|until| now >= until);
        if admitted && self.is_tripped() {
            self.open_until = Some(now + OPEN_FOR);
        }
        admitted
    }

    /// Open or half-open: no call has succeeded since the failures.
    pub fn is_tripped(&self) -> bool {
        self.open_until.is_some()
    }

    pub fn succeed(&mut self) {
        *self = Self::default();
    }

    pub fn fail(&mut self, now: Timestamp) {
        self.failures = self.failures.saturating_add(1);
        if self.failures >= FAILURES_TO_OPEN {
            self.open_until = Some(now + OPEN_FOR);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn three_failures_open_it_and_one_trial_passes_after_a_minute() {
        let (mut breaker, start) = (Breaker::default(), Timestamp::UNIX_EPOCH);
        for _ in 0..3 {
            assert!(breaker.admit(start));
            breaker.fail(start);
        }
        assert!(!breaker.admit(start + TimeDelta::seconds(59)));
        let later = start + TimeDelta::seconds(60);
        assert_eq!([breaker.admit(later), breaker.admit(later)], [true, false]);
        breaker.succeed();
        assert_eq!([breaker.admit(later), breaker.admit(later)], [true, true]);
    }
}
