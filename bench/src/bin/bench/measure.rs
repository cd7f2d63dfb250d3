//! Warming up, and rounds in turns, so that a busy moment of the machine falls on all subjects alike.

use std::time::Duration;

use anyhow::Result;

use crate::load::Load;
use crate::machine::Watch;
use crate::report::{Column, Results};
use crate::work::Work;
use crate::yardsticks::Yardstick;

const ROUNDS: usize = 5;
/// Rounds in which the host took more than this share of the core are made up for, as far as `MOST_ROUNDS` allows.
pub const DISTURBED: f64 = 0.03;
const MOST_ROUNDS: usize = 15;
const ROUND: Duration = Duration::from_secs(2);
/// A server is warm once this many steps in a row have not beaten its best by the gain.
const CALM_STEPS: usize = 3;
const GAIN: f64 = 1.03;
const MOST_WARM_UP_STEPS: usize = 18;

pub enum Subject {
    Load(Load),
    Yardstick(Yardstick),
}

#[derive(Clone, Copy)]
pub struct Rate {
    pub per_second: f64,
    /// The share of the time in which the server's core worked. Well under 1, the other core was the limit.
    pub busy: f64,
    pub stolen: f64,
}

impl Subject {
    async fn warm_up(&mut self) -> Result<()> {
        let Self::Load(load) = self else { return Ok(()) };
        let (mut best, mut steps_without_gain) = (0.0, 0);
        for _ in 0..MOST_WARM_UP_STEPS {
            let rate = load.rate(load.warm_up_step).await?;
            steps_without_gain = if rate > best * GAIN { 0 } else { steps_without_gain + 1 };
            best = rate.max(best);
            if steps_without_gain == CALM_STEPS {
                break;
            }
        }
        Ok(())
    }

    async fn round(&mut self) -> Result<Rate> {
        let watch = Watch::start()?;
        let per_second = match self {
            Self::Load(load) => load.rate(ROUND).await?,
            Self::Yardstick(yardstick) => yardstick.rate(ROUND).await?,
        };
        Ok(Rate { per_second, busy: watch.busy()?, stolen: watch.stolen()? })
    }
}

/// Records the median of each subject's least disturbed rounds.
pub async fn in_turns(work: Work, mut subjects: Vec<(Column, Subject)>, results: &mut Results) -> Result<()> {
    for (_, subject) in &mut subjects {
        subject.warm_up().await?;
    }
    let mut rounds = vec![Vec::new(); subjects.len()];
    let is_short = |rates: &Vec<Rate>| rates.iter().filter(|rate| rate.stolen <= DISTURBED).count() < ROUNDS;
    while rounds[0].len() < MOST_ROUNDS && rounds.iter().any(is_short) {
        for ((_, subject), rates) in subjects.iter_mut().zip(&mut rounds) {
            rates.push(subject.round().await?);
        }
    }
    for ((column, _), mut rates) in subjects.into_iter().zip(rounds) {
        rates.sort_by(|a, b| a.stolen.total_cmp(&b.stolen));
        rates.truncate(ROUNDS);
        rates.sort_by(|a, b| a.per_second.total_cmp(&b.per_second));
        let [least, median, most] = [0, ROUNDS / 2, ROUNDS - 1].map(|rank| rates[rank].per_second);
        let (busy, stolen) = (rates[ROUNDS / 2].busy * 100.0, rates[ROUNDS / 2].stolen * 100.0);
        let machine = format!("core {busy:.0}% busy, {stolen:.0}% stolen");
        println!("{column}: {}: {median:.1}/s ({least:.1} to {most:.1}), {machine}", work.name());
        results.rates.insert((work, column), rates[ROUNDS / 2]);
    }
    Ok(())
}
