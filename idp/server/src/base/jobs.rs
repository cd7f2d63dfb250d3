//! The runner of background work. It outlasts a job's errors and panics, and ends all jobs when the provider stops.

use std::panic::AssertUnwindSafe;
use std::time::Duration;

use futures::FutureExt;
use keystead_store::Store;
use prometheus::IntCounterVec;
use tokio::time::sleep;
use tokio_util::sync::CancellationToken;

use super::fault::Fault;

/// Only a connection that hangs takes this long, and every job can take up where it was cut short.
pub const LONGEST_RUN: Duration = Duration::from_secs(300);
/// Keeps a job that panics at once from filling the log.
const RESTART_PAUSE: Duration = Duration::from_secs(1);

/// A job's `name` is a metric's label.
#[derive(Clone)]
pub struct Jobs {
    store: Store,
    stopped: CancellationToken,
    failures: IntCounterVec,
}

impl Jobs {
    pub fn new(store: Store, stopped: CancellationToken, failures: IntCounterVec) -> Self {
        Self { store, stopped, failures }
    }

    /// Runs `job` after each `pause`, with a clone of `state`.
    pub fn every<S, F>(&self, name: &'static str, pause: Duration, state: &S, job: impl Fn(S) -> F + Send + 'static)
    where
        S: Clone + Send + 'static,
        F: Future<Output = Result<(), Fault>> + Send,
    {
        let jobs = self.clone();
        let state = state.clone();
        self.spawn(async move {
            loop {
                sleep(pause).await;
                let run = job(state.clone());
                jobs.run(name, run).await;
            }
        });
    }

    /// Runs the future that `start` makes, such as an endless loop, and a new one whenever that panics.
    pub fn supervise<F>(&self, name: &'static str, mut start: impl FnMut() -> F + Send + 'static)
    where
        F: Future<Output = ()> + Send,
    {
        let jobs = self.clone();
        self.spawn(async move {
            while jobs.catch_panic(name, async { start().await }).await.is_none() {
                sleep(RESTART_PAUSE).await;
            }
        });
    }

    /// For work that its caller starts again when it is due.
    pub fn once(&self, name: &'static str, work: impl Future<Output = ()> + Send + 'static) {
        let jobs = self.clone();
        self.spawn(async move { jobs.catch_panic(name, work).await.unwrap_or_default() });
    }

    /// Waits for one run of a job. An error or a panic is logged and counted, and goes no further.
    pub async fn run(&self, name: &'static str, work: impl Future<Output = Result<(), Fault>>) {
        // An unavailable database has been logged already.
        if let Some(Err(Fault::Internal(error))) = self.catch_panic(name, self.store.within(LONGEST_RUN, work)).await {
            tracing::error!(job = name, error = format!("{error:#}"), "a background job failed; it will run again");
            self.failures.with_label_values(&[name, "error"]).inc();
        }
    }

    async fn catch_panic<T>(&self, name: &'static str, work: impl Future<Output = T>) -> Option<T> {
        // A job's state is in the database, where the transaction that a panic drops is rolled back.
        let outcome = AssertUnwindSafe(work).catch_unwind().await.ok();
        if outcome.is_none() {
            tracing::error!(job = name, "a background job panicked; it will run again");
            self.failures.with_label_values(&[name, "panic"]).inc();
        }
        outcome
    }

    fn spawn(&self, work: impl Future<Output = ()> + Send + 'static) {
        tokio::spawn(self.stopped.clone().run_until_cancelled_owned(work));
    }
}

#[cfg(test)]
mod tests {
    use keystead_store::testing::TestDatabase;
    use tokio::sync::mpsc::{UnboundedSender, unbounded_channel};
    use tokio::time::timeout;

    use super::*;
    use crate::base::metrics::Metrics;

    const PATIENCE: Duration = Duration::from_secs(60);

    async fn jobs() -> (TestDatabase, Jobs) {
        let database = TestDatabase::empty().await.unwrap();
        let store = Store::connect(&database.url).await.unwrap();
        (database, Jobs::new(store, CancellationToken::new(), Metrics::new().unwrap().job_failures))
    }

    #[tokio::test]
    async fn a_periodic_job_runs_again_after_a_panic_and_an_error_until_the_provider_stops() {
        let (_database, jobs) = jobs().await;
        let (sender, mut runs) = unbounded_channel();
        let counted = jobs.failures.clone();
        jobs.every("test", Duration::from_millis(1), &sender, move |sender: UnboundedSender<_>| {
            let failures = ["panic", "error"].map(|reason| counted.with_label_values(&["test", reason]).get());
            async move {
                match failures {
                    [0, _] => panic!("the first run"),
                    [_, 0] => return Err(anyhow::anyhow!("the second run").into()),
                    _ => sender.send(failures).unwrap(),
                }
                Ok(())
            }
        });
        assert_eq!(timeout(PATIENCE, runs.recv()).await.unwrap(), Some([1, 1]));

        drop(sender);
        jobs.stopped.cancel();
        timeout(PATIENCE, async { while runs.recv().await.is_some() {} }).await.unwrap();
    }

    #[tokio::test]
    async fn a_supervised_job_starts_again_after_a_panic_but_not_after_its_end() {
        let (_database, jobs) = jobs().await;
        let (sender, mut ends) = unbounded_channel();
        let mut starts = 0;
        jobs.supervise("test", move || {
            starts += 1;
            let sender = sender.clone();
            async move {
                assert!(starts > 1, "the first start");
                sender.send(starts).unwrap();
            }
        });
        assert_eq!(timeout(PATIENCE, ends.recv()).await.unwrap(), Some(2));
        assert_eq!(timeout(PATIENCE, ends.recv()).await.unwrap(), None);
        assert_eq!(jobs.failures.with_label_values(&["test", "panic"]).get(), 1);
    }
}
