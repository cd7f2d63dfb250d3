//! Questions about access tokens that arrive together share one query, since starting it costs PostgreSQL more than a
//! row does. A question never joins a query that is under way, so no answer is stale.

use std::panic::AssertUnwindSafe;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use anyhow::anyhow;
use futures::FutureExt;
use futures::future::BoxFuture;
use keystead_store::token_status::Question;
use keystead_store::{self as store, Conn, Pooled, Store};
use tokio::sync::{OwnedSemaphorePermit, Semaphore, oneshot};

use crate::base::fault::Fault;

/// For each queue. The rest of the pool stays free for other work.
const MOST_QUERIES_AT_ONCE: usize = 4;
/// A connection that has died in silence must not keep its turn.
const LONGEST_QUERY: Duration = Duration::from_secs(10);
/// Giving a connection back costs a round trip, but others may wait for it, and only the pool knows when to replace it.
const LONGEST_HOLD: Duration = Duration::from_millis(100);

type Answers<T> = store::Result<Vec<store::Result<T>>>;
/// Gives one answer for each question, in order.
type Query<T, Q> = for<'a> fn(&'a mut Conn, &'a [Q]) -> BoxFuture<'a, Answers<T>>;
type Asker<T> = oneshot::Sender<Result<T, Fault>>;
type Batch<T, Q> = (Vec<Q>, Vec<Asker<T>>);

pub struct Queue<T, Q = Question> {
    store: Store,
    query: Query<T, Q>,
    waiting: Mutex<Batch<T, Q>>,
    turns: Arc<Semaphore>,
}

impl<T: Send + 'static, Q: Send + Sync + 'static> Queue<T, Q> {
    pub fn new(store: Store, query: Query<T, Q>) -> Arc<Self> {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let turns = Semaphore::new(cores.clamp(2, MOST_QUERIES_AT_ONCE)).into();
        Arc::new(Self { store, query, waiting: Mutex::default(), turns })
    }

    /// Hold no database connection while waiting for this.
    pub async fn ask(self: &Arc<Self>, question: Q) -> Result<T, Fault> {
        let (asker, answer) = oneshot::channel();
        let turn = {
            let (questions, askers) = &mut *self.waiting();
            questions.push(question);
            askers.push(asker);
            // Without a free turn, the first query to end is followed by one for this question.
            self.turns.clone().try_acquire_owned()
        };
        if let Ok(turn) = turn {
            // A task of its own, since this caller may hang up.
            tokio::spawn(self.clone().answer_until_none_waits(turn));
        }
        answer.await.map_err(|_| Fault::Internal(anyhow!("the query for the token gave no answer")))?
    }

    async fn answer_until_none_waits(self: Arc<Self>, turn: OwnedSemaphorePermit) {
        let mut held = None;
        loop {
            // The requests that have arrived meanwhile get to ask too.
            tokio::task::yield_now().await;
            let (questions, askers) = {
                let mut waiting = self.waiting();
                if waiting.0.is_empty() {
                    // Under the lock, or a question could find no turn free and then no query to take it.
                    return drop(turn);
                }
                std::mem::take(&mut *waiting)
            };
            // A panic fails this batch alone. The questions that came meanwhile count on this task.
            let Ok(outcome) = AssertUnwindSafe(self.run(&mut held, &questions)).catch_unwind().await else { continue };
            match outcome.map_err(Fault::from) {
                Ok(answers) => {
                    askers.into_iter().zip(answers).for_each(|(asker, it)| drop(asker.send(it.map_err(Fault::from))))
                }
                Err(fault) => askers.into_iter().for_each(|asker| drop(asker.send(Err(copy(&fault))))),
            }
        }
    }

    /// Leaves the connection in `held` only if it worked.
    async fn run(&self, held: &mut Option<(Pooled, Instant)>, questions: &[Q]) -> Answers<T> {
        let (mut conn, since) = match held.take().filter(|(_, since)| since.elapsed() < LONGEST_HOLD) {
            Some(held) => held,
            None => (self.store.conn().await?, Instant::now()),
        };
        let answers = self.store.within(LONGEST_QUERY, (self.query)(&mut conn, questions)).await?;
        *held = Some((conn, since));
        Ok(answers)
    }

    fn waiting(&self) -> MutexGuard<'_, Batch<T, Q>> {
        self.waiting.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn copy(fault: &Fault) -> Fault {
    match fault {
        Fault::Unavailable(reason) => Fault::Unavailable(reason),
        other => Fault::Internal(anyhow!("{other:?}")),
    }
}

#[cfg(test)]
mod tests {
    use keystead_store::testing::TestDatabase;
    use tokio::sync::Barrier;

    use super::*;

    /// A question with a barrier makes its query meet the test there twice, and then panic.
    fn query<'a>(_: &'a mut Conn, questions: &'a [Option<Arc<Barrier>>]) -> BoxFuture<'a, Answers<()>> {
        Box::pin(async move {
            if let Some(barrier) = &questions[0] {
                barrier.wait().await;
                barrier.wait().await;
                panic!("in the query");
            }
            Ok(questions.iter().map(|_| Ok(())).collect())
        })
    }

    #[tokio::test]
    async fn a_query_that_panics_fails_its_own_questions_and_those_behind_it_are_answered() {
        let database = TestDatabase::empty().await.unwrap();
        let queue = Queue::new(Store::connect(&database.url).await.unwrap(), query);
        queue.turns.forget_permits(queue.turns.available_permits() - 1);
        let barrier = Arc::new(Barrier::new(2));
        let behind = async {
            barrier.wait().await;
            tokio::join!(biased; queue.ask(None), barrier.wait()).0
        };

        let both = async { tokio::join!(queue.ask(Some(barrier.clone())), behind) };
        let answers = tokio::time::timeout(Duration::from_secs(60), both).await.unwrap();

        assert!(matches!(answers, (Err(Fault::Internal(_)), Ok(()))), "{answers:?}");
    }
}
