//! Which resource to reconcile next. No resource is ever worked on twice at once.

use std::collections::{BTreeSet, HashMap, HashSet, VecDeque};
use std::hash::Hash;
use std::time::Duration;

use tokio::time::Instant;

/// A person waits for an edit; nobody waits for a check of what is probably fine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Lane {
    Background,
    Urgent,
}

pub struct Queue<K> {
    urgent: VecDeque<K>,
    background: VecDeque<K>,
    /// The truth about what is queued: an entry of a lane that disagrees with it is stale.
    queued: HashMap<K, Lane>,
    running: HashSet<K>,
    timers: BTreeSet<(Instant, K)>,
    timer_of: HashMap<K, (Instant, Lane)>,
    workers: usize,
}

impl<K: Clone + Ord + Hash> Queue<K> {
    pub fn new(workers: usize) -> Self {
        Self {
            urgent: VecDeque::new(),
            background: VecDeque::new(),
            queued: HashMap::new(),
            running: HashSet::new(),
            timers: BTreeSet::new(),
            timer_of: HashMap::new(),
            workers,
        }
    }

    pub fn push(&mut self, key: K, lane: Lane) {
        if self.queued.get(&key).is_some_and(|queued| *queued >= lane) {
            return;
        }
        self.queued.insert(key.clone(), lane);
        if !self.running.contains(&key) {
            self.lane(lane).push_back(key);
        }
    }

    /// The next resource to work on, if one is due and a worker is free. Background work leaves half of them free.
    pub fn start(&mut self, now: Instant) -> Option<K> {
        while let Some((_, key)) = self.timers.first().filter(|(due, _)| *due <= now).cloned() {
            if let Some(lane) = self.cancel_timer(&key) {
                self.push(key, lane);
            }
        }
        for (lane, limit) in [(Lane::Urgent, self.workers), (Lane::Background, self.workers / 2)] {
            while self.running.len() < limit
                && let Some(key) = self.lane(lane).pop_front()
            {
                if self.queued.get(&key) == Some(&lane) && !self.running.contains(&key) {
                    self.queued.remove(&key);
                    self.cancel_timer(&key);
                    self.running.insert(key.clone());
                    return Some(key);
                }
            }
        }
        None
    }

    /// Ends the work on `key`. If it was pushed meanwhile it runs again, and otherwise at `again`.
    pub fn finish(&mut self, key: K, again: Option<(Instant, Lane)>) {
        self.running.remove(&key);
        if let Some(lane) = self.queued.get(&key).copied() {
            self.lane(lane).push_back(key);
        } else if let Some((due, lane)) = again {
            self.timers.insert((due, key.clone()));
            self.timer_of.insert(key, (due, lane));
        }
    }

    pub fn next_timer(&self) -> Option<Instant> {
        self.timers.first().map(|(due, _)| *due)
    }

    pub fn is_queued(&self, key: &K) -> bool {
        self.queued.contains_key(key)
    }

    pub fn depth(&self) -> usize {
        self.queued.len()
    }

    fn cancel_timer(&mut self, key: &K) -> Option<Lane> {
        let (due, lane) = self.timer_of.remove(key)?;
        self.timers.remove(&(due, key.clone()));
        Some(lane)
    }

    fn lane(&mut self, lane: Lane) -> &mut VecDeque<K> {
        match lane {
            Lane::Urgent => &mut self.urgent,
            Lane::Background => &mut self.background,
        }
    }
}

/// The delay after a resource's nth setback in a row: a quarter of a second, doubling up to a minute.
pub fn backoff(setbacks: u32) -> Duration {
    (Duration::from_millis(125) * 2u32.pow(setbacks.min(10))).min(Duration::from_secs(60))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn drain(queue: &mut Queue<u8>, now: Instant) -> Vec<u8> {
        std::iter::from_fn(|| queue.start(now)).collect()
    }

    #[test]
    fn an_edit_overtakes_background_work_which_leaves_workers_free() {
        let (mut queue, now) = (Queue::new(4), Instant::now());
        (1..=5).for_each(|key| queue.push(key, Lane::Background));
        queue.push(4, Lane::Urgent);
        assert_eq!(drain(&mut queue, now), [4, 1]);
        queue.push(9, Lane::Urgent);
        assert_eq!(drain(&mut queue, now), [9]);
    }

    #[test]
    fn pushes_during_work_make_one_more_run_after_it() {
        let (mut queue, now) = (Queue::new(4), Instant::now());
        queue.push(1, Lane::Urgent);
        assert_eq!(drain(&mut queue, now), [1]);
        queue.push(1, Lane::Background);
        queue.push(1, Lane::Urgent);
        assert!(drain(&mut queue, now).is_empty());
        queue.finish(1, None);
        assert_eq!(drain(&mut queue, now), [1]);
        queue.finish(1, None);
        assert!(drain(&mut queue, now).is_empty());
    }

    #[test]
    fn a_timer_fires_when_due_and_an_earlier_run_cancels_it() {
        let (mut queue, now) = (Queue::new(4), Instant::now());
        let later = now + Duration::from_secs(5);
        queue.finish(1, Some((later, Lane::Urgent)));
        queue.finish(2, Some((later, Lane::Urgent)));
        queue.push(2, Lane::Urgent);
        assert_eq!(drain(&mut queue, now), [2]);
        queue.finish(2, None);
        assert_eq!(drain(&mut queue, later), [1]);
    }

    #[test]
    fn backoff_doubles_up_to_a_minute() {
        assert_eq!([1, 2, 3, 9, u32::MAX].map(|n| backoff(n).as_millis()), [250, 500, 1000, 60_000, 60_000]);
    }
}
