//! Password hashing off the async threads, a bounded number at a time.

use std::num::NonZeroU8;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use keystead_core::passwords::{HashError, Hasher};
use tokio::sync::{Semaphore, SemaphorePermit};
use tracing::instrument;

use crate::base::fault::Fault;

const MOST_WORKERS_BY_DEFAULT: usize = 4;
/// A few seconds of work. Beyond that, a quick refusal serves the caller better than a wait.
const QUEUE_PER_WORKER: usize = 32;
/// What one of our own hashes takes. An imported hash that takes more counts as several.
const KIB_PER_WORKER: u32 = 64 * 1024;
const BUSY: Fault = Fault::Unavailable("too many sign-ins are in progress; try again shortly");

/// How many workers' memory the check of a hash takes.
pub struct Cost(u32);

impl Cost {
    pub fn of(stored: Option<&str>) -> Self {
        let kib = |hash: &str| hash.split(['$', ',']).find_map(|part| part.strip_prefix("m=")?.parse::<u32>().ok());
        Self(stored.and_then(kib).map_or(1, |kib| kib.div_ceil(KIB_PER_WORKER).max(1)))
    }
}

pub struct Passwords {
    workers: Arc<Semaphore>,
    worker_count: u32,
    queue: Semaphore,
    sign_ins: Semaphore,
    idle: Arc<Mutex<Vec<Hasher>>>,
    used_lately: AtomicBool,
}

impl Passwords {
    pub fn new(concurrency: Option<NonZeroU8>) -> Self {
        let cores = || std::thread::available_parallelism().map_or(1, |cores| cores.get().min(MOST_WORKERS_BY_DEFAULT));
        let workers = concurrency.map_or_else(cores, |count| count.get().into());
        Self {
            workers: Arc::new(Semaphore::new(workers)),
            worker_count: workers.try_into().unwrap_or(u32::MAX),
            queue: Semaphore::new(workers * QUEUE_PER_WORKER),
            sign_ins: Semaphore::new(workers * QUEUE_PER_WORKER),
            idle: Arc::default(),
            used_lately: AtomicBool::new(false),
        }
    }

    /// Taken before a sign-in's first query, so that a flood is turned away without crowding others out of the database.
    pub fn admit(&self) -> Result<SemaphorePermit<'_>, Fault> {
        self.sign_ins.try_acquire().map_err(|_| BUSY)
    }

    /// Hold no database connection while waiting for this.
    pub async fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(&mut Hasher) -> Result<T, HashError> + Send + 'static,
    ) -> Result<T, Fault> {
        self.run_costing(Cost::of(None), work).await
    }

    /// For work on a stored hash, which may have been imported.
    #[instrument(name = "passwords.run_costing", level = "trace", skip_all)]
    pub async fn run_costing<T: Send + 'static>(
        &self,
        Cost(shares): Cost,
        work: impl FnOnce(&mut Hasher) -> Result<T, HashError> + Send + 'static,
    ) -> Result<T, Fault> {
        let _place = self.queue.try_acquire().map_err(|_| BUSY)?;
        let worker = self.workers.clone().acquire_many_owned(shares.min(self.worker_count)).await.map_err(|_| BUSY)?;
        self.used_lately.store(true, Ordering::Relaxed);
        let idle = self.idle.clone();
        let task = tokio::task::spawn_blocking(move || {
            // Held here, since the work goes on when the caller hangs up.
            let _worker = worker;
            if shares > 1 {
                // It takes the memory of the workers that it stands for, and keeps none.
                lock(&idle).clear();
                return work(&mut Hasher::default());
            }
            let mut hasher = lock(&idle).pop().unwrap_or_default();
            let outcome = work(&mut hasher);
            lock(&idle).push(hasher);
            outcome
        });
        Ok(task.await??)
    }

    /// Frees the hashers' memory if none was used since the last call.
    pub fn release_idle_memory(&self) {
        if !self.used_lately.swap(false, Ordering::Relaxed) {
            lock(&self.idle).clear();
        }
    }
}

fn lock(idle: &Mutex<Vec<Hasher>>) -> MutexGuard<'_, Vec<Hasher>> {
    idle.lock().unwrap_or_else(PoisonError::into_inner)
}
