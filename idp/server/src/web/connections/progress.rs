//! What a connection is waiting for, and since when.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU8, AtomicU32};
use std::time::Duration;

#[derive(Clone, Copy, Default, PartialEq, Eq, strum::FromRepr)]
#[repr(u8)]
pub enum Stage {
    /// Between requests, or between the parts of a streamed reply.
    #[default]
    Resting,
    ReadingHead,
    HeadTooLarge,
    /// The request's own deadlines hold.
    Answering,
    /// The client is not reading.
    Blocked,
}

/// One task reads and writes it. The atomics only let that task move between threads.
#[derive(Default)]
pub struct Progress {
    stage: AtomicU8,
    seconds: AtomicU32,
}

impl Progress {
    pub fn stage(&self) -> Stage {
        Stage::from_repr(self.stage.load(Relaxed)).unwrap_or_default()
    }

    pub fn enter(&self, stage: Stage) {
        self.stage.store(stage as u8, Relaxed);
        self.seconds.store(0, Relaxed);
    }

    /// The stage, and how long it has lasted at least.
    pub fn count_second(&self) -> (Stage, Duration) {
        (self.stage(), Duration::from_secs(self.seconds.fetch_add(1, Relaxed).into()))
    }
}
