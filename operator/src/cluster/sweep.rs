//! Deciding when a row whose resource is missing was really deleted, rather than not restored yet.

use std::collections::{HashMap, HashSet};
use std::time::Duration;

use keystead_core::ownership::Owner;
use tokio::time::Instant;

/// Up to this many of one kind are ordinary deletions, even if they are all that the kind had.
const FEW: usize = 2;

#[derive(Clone, Copy, Debug)]
pub struct SweepRules {
    /// How long the same resources must have been missing, none of them coming back.
    pub after: Duration,
    /// Nothing is swept while more than this share of the resources is missing.
    pub limit_percent: u8,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Verdict {
    Wait,
    /// So many are missing that this looks like a cluster in the middle of a restore.
    TooMany,
    Sweep(Vec<Owner>),
}

pub struct Sweeper {
    rules: SweepRules,
    missing_since: HashMap<Owner, Instant>,
}

impl Sweeper {
    pub fn new(rules: SweepRules) -> Self {
        Self { rules, missing_since: HashMap::new() }
    }

    pub fn missing(&self) -> usize {
        self.missing_since.len()
    }

    /// A list failed or is under way, so what seemed missing proves nothing.
    pub fn start_over(&mut self) {
        self.missing_since.clear();
    }

    /// Takes the owner of every declared row, and whether a complete list of the cluster has it.
    pub fn judge<'a>(&mut self, owners: impl Iterator<Item = (&'a Owner, bool)>, now: Instant) -> Verdict {
        let mut missing = HashSet::new();
        let mut came_back = false;
        let mut by_kind = HashMap::<_, (usize, usize)>::new();
        for (owner, listed) in owners {
            let (gone, all) = by_kind.entry(&owner.kind).or_default();
            *all += 1;
            if listed {
                came_back |= self.missing_since.contains_key(owner);
            } else {
                *gone += 1;
                missing.insert(owner);
            }
        }
        self.missing_since.retain(|owner, _| !came_back && missing.contains(owner));
        for owner in &missing {
            self.missing_since.entry((*owner).clone()).or_insert(now);
        }

        let over_limit = |gone: usize, all: usize| gone * 100 > all * usize::from(self.rules.limit_percent);
        if over_limit(missing.len(), by_kind.values().map(|(_, all)| all).sum())
            || by_kind.values().any(|&(gone, all)| gone > FEW && over_limit(gone, all))
        {
            return Verdict::TooMany;
        }
        let due = self.missing_since.iter().filter(|(_, since)| now >= **since + self.rules.after);
        let due: Vec<_> = due.map(|(owner, _)| owner.clone()).collect();
        if due.is_empty() { Verdict::Wait } else { Verdict::Sweep(due) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::driver::samples::owner;

    const MINUTE: Duration = Duration::from_secs(60);

    fn sweeper(limit_percent: u8) -> Sweeper {
        Sweeper::new(SweepRules { after: MINUTE * 5, limit_percent })
    }

    fn client(number: usize) -> Owner {
        owner("OAuthClient", &format!("shop/c{number}"))
    }

    /// Four clients, of which the first `missing` are not in the cluster, and `modules` modules that are.
    fn judge(sweeper: &mut Sweeper, missing: usize, modules: usize, now: Instant) -> Verdict {
        let clients = (0..4).map(|number| (client(number), number >= missing));
        let modules = (0..modules).map(|number| (owner("Module", &format!("keystead/m{number}")), true));
        let owners: Vec<_> = clients.chain(modules).collect();
        sweeper.judge(owners.iter().map(|(owner, listed)| (owner, *listed)), now)
    }

    #[test]
    fn a_resource_that_stays_missing_is_swept_after_the_delay() {
        let (mut sweeper, start) = (sweeper(50), Instant::now());
        assert_eq!(judge(&mut sweeper, 1, 0, start), Verdict::Wait);
        assert_eq!(judge(&mut sweeper, 1, 0, start + MINUTE * 5), Verdict::Sweep(vec![client(0)]));
    }

    #[test]
    fn the_delay_starts_over_when_another_comes_back_or_a_list_fails() {
        let (mut sweeper, start) = (sweeper(50), Instant::now());
        judge(&mut sweeper, 2, 0, start);
        assert_eq!(judge(&mut sweeper, 1, 0, start + MINUTE * 6), Verdict::Wait);
        sweeper.start_over();
        assert_eq!(judge(&mut sweeper, 1, 0, start + MINUTE * 12), Verdict::Wait);
    }

    #[test]
    fn most_of_everything_or_of_one_kind_is_swept_only_with_a_higher_limit() {
        for modules in [0, 20] {
            let (mut careful, mut told, start) = (sweeper(50), sweeper(100), Instant::now());
            judge(&mut careful, 3, modules, start);
            judge(&mut told, 3, modules, start);
            assert_eq!(judge(&mut careful, 3, modules, start + MINUTE * 600), Verdict::TooMany);
            assert!(matches!(judge(&mut told, 3, modules, start + MINUTE * 5), Verdict::Sweep(due) if due.len() == 3));
        }
    }
}
