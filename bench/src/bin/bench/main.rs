//! Keystead beside its peers, on loopback: `make bench`. `docs/performance.md` has the method.
//!
//! Without arguments it runs every part and rewrites that page's tables and chart. With the names of some parts it
//! only prints their figures. With `against PROGRAM` it compares this build with another.

mod chart;
mod hydra;
mod keycloak;
mod keystead;
mod load;
mod machine;
mod measure;
mod oidc_provider;
mod population;
mod report;
mod server;
mod work;
mod yardsticks;

use std::path::Path;

use anyhow::{Result, bail, ensure};
use keystead_e2e::Database;

use crate::hydra::Hydra;
use crate::keycloak::Keycloak;
use crate::keystead::Keystead;
use crate::measure::{Subject, in_turns};
use crate::oidc_provider::OidcProvider;
use crate::population::Population;
use crate::report::{Column, Results};
use crate::work::{Provider, Work};
use crate::yardsticks::Yardstick;

const PARTS: [&str; 5] = ["keystead", "keycloak", "hydra", "oidc-provider", "scale"];

async fn footprint(provider: &mut impl Provider, column: Column, results: &mut Results) -> Result<()> {
    let footprint = provider.server().restart().await?;
    println!("{column}: ready in {:.0} ms, idle at {:.1} MB", footprint.start_ms, footprint.idle_mb);
    results.footprints.insert(column, footprint);
    Ok(())
}

/// Keystead takes turns with its yardsticks; a peer runs alone.
async fn run(mut provider: impl Provider, column: Column, results: &mut Results) -> Result<()> {
    footprint(&mut provider, column, results).await?;
    // A document is measured against a bare route alone.
    let is_measured = |work: &Work| column == Column::Keystead || !matches!(work, Work::Jwks | Work::Discovery);
    for work in Work::ALL.into_iter().filter(is_measured) {
        let Some(load) = provider.load(work).await? else { continue };
        let yardstick = match column {
            Column::Keystead => Yardstick::of(work, &load).await?,
            _ => None,
        };
        let yardstick = yardstick.map(|yardstick| (Column::Yardstick, Subject::Yardstick(yardstick)));
        let subjects = [(column, Subject::Load(load))].into_iter().chain(yardstick).collect();
        in_turns(work, subjects, results).await?;
    }
    Ok(())
}

async fn scale(results: &mut Results) -> Result<()> {
    let mut tenth = Keystead::start(Population::TENTH).await?;
    let mut full = Keystead::start(Population::FULL).await?;
    footprint(&mut tenth, Column::Tenth, results).await?;
    footprint(&mut full, Column::Full, results).await?;
    for work in Work::AT_SCALE {
        let loads = [(Column::Tenth, tenth.load(work).await?), (Column::Full, full.load(work).await?)];
        let subjects = loads.into_iter().filter_map(|(column, load)| Some((column, Subject::Load(load?))));
        in_turns(work, subjects.collect(), results).await?;
    }
    Ok(())
}

/// What a change costs: the two builds take turns.
async fn against(program: &Path, results: &mut Results) -> Result<()> {
    let mut own = Keystead::start(Population::FEW).await?;
    let mut baseline = Keystead::start_build(Population::FEW, Some(program)).await?;
    footprint(&mut own, Column::Keystead, results).await?;
    footprint(&mut baseline, Column::Baseline, results).await?;
    for work in Work::ALL {
        let loads = [(Column::Keystead, own.load(work).await?), (Column::Baseline, baseline.load(work).await?)];
        let subjects = loads.into_iter().filter_map(|(column, load)| Some((column, Subject::Load(load?))));
        in_turns(work, subjects.collect(), results).await?;
        let rate = |column| results.rates[&(work, column)].per_second;
        println!("{}: {:.2} of the baseline", work.name(), rate(Column::Keystead) / rate(Column::Baseline));
    }
    Ok(())
}

async fn require_durable_database() -> Result<()> {
    let query = "SELECT current_setting('fsync') = 'on' AND current_setting('synchronous_commit') = 'on' AS durable";
    let is_durable = Database::create().await?.rows(query).await?[0]["durable"] == true;
    ensure!(is_durable, "this PostgreSQL does not wait for its disk; unset KEYSTEAD_TEST_DATABASE_URL");
    Ok(())
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    if let [yardsticks::COMMAND, rest @ ..] = &arguments[..] {
        return yardsticks::run(rest).await;
    }
    require_durable_database().await?;
    let mut results = Results::default();
    if let ["against", program] = arguments[..] {
        return against(Path::new(program), &mut results).await;
    }
    for &part in if arguments.is_empty() { &PARTS[..] } else { &arguments } {
        match part {
            "keystead" => run(Keystead::start(Population::FEW).await?, Column::Keystead, &mut results).await?,
            "keycloak" => run(Keycloak::start().await?, Column::Keycloak, &mut results).await?,
            "hydra" => run(Hydra::start().await?, Column::Hydra, &mut results).await?,
            "oidc-provider" => run(OidcProvider::start().await?, Column::OidcProvider, &mut results).await?,
            "scale" => scale(&mut results).await?,
            _ => bail!("there is no part {part:?}; choose among {}", PARTS.join(", ")),
        }
    }
    if arguments.is_empty() { results.publish() } else { Ok(()) }
}
