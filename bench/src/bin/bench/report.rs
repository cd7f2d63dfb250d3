//! The figures of one run, as the tables of `docs/performance.md`.

use std::collections::BTreeMap;
use std::fmt;

use anyhow::{Context, Result};
use keystead_e2e::checkout;

use crate::measure::{DISTURBED, Rate};
use crate::server::Footprint;
use crate::work::Work;

const BEGIN: &str = "<!-- `make bench` writes from here -->\n";
const END: &str = "<!-- to here -->";
/// Under this share of its core, a server was waiting for PostgreSQL or for the load.
const FULLY_BUSY: f64 = 0.9;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Column {
    Keystead,
    Keycloak,
    Hydra,
    OidcProvider,
    Yardstick,
    Tenth,
    Full,
    /// Another build of Keystead.
    Baseline,
}

impl Column {
    pub const PROVIDERS: [Self; 4] = [Self::Keystead, Self::Keycloak, Self::Hydra, Self::OidcProvider];
    const PEERS: [Self; 3] = [Self::Keycloak, Self::Hydra, Self::OidcProvider];
}

impl fmt::Display for Column {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::Keystead => "Keystead",
            Self::Keycloak => "Keycloak",
            Self::Hydra => "Hydra",
            Self::OidcProvider => "oidc-provider",
            Self::Yardstick => "Yardstick",
            Self::Baseline => "Baseline",
            Self::Tenth => "1,000 clients, 100,000 users",
            Self::Full => "10,000 clients, 1,000,000 users",
        })
    }
}

/// Keystead's rate is to be at least this many times the best of these.
const GOALS: [(Work, f64, &str, &[Column]); 10] = [
    (Work::Rs256, 0.9, "raw signing", &[Column::Yardstick]),
    (Work::Rs256, 1.5, "the best peer", &Column::PEERS),
    (Work::Rs256, 3.0, "Keycloak", &[Column::Keycloak]),
    (Work::Es256, 10.0, "the best peer", &Column::PEERS),
    (Work::Refresh, 3.0, "Keycloak", &[Column::Keycloak]),
    (Work::Refresh, 3.0, "Hydra", &[Column::Hydra]),
    (Work::Introspection, 5.0, "the best peer", &Column::PEERS),
    (Work::Login, 0.9, "raw argon2id", &[Column::Yardstick]),
    (Work::Jwks, 0.9, "a bare route", &[Column::Yardstick]),
    (Work::Discovery, 0.9, "a bare route", &[Column::Yardstick]),
];
const MOST_IDLE_MB: f64 = 25.0;
const LONGEST_START_MS: f64 = 200.0;
const LEAST_AT_SCALE: f64 = 0.9;

#[derive(Default)]
pub struct Results {
    pub rates: BTreeMap<(Work, Column), Rate>,
    pub footprints: BTreeMap<Column, Footprint>,
}

impl Results {
    pub fn publish(&self) -> Result<()> {
        let everyone = [&Column::PROVIDERS[..], &[Column::Yardstick]].concat();
        let tables = [self.figures(&everyone), self.figures(&[Column::Tenth, Column::Full]), self.goals()?].join("\n");
        println!("\n{tables}");
        let path = checkout("docs/performance.md");
        let page = std::fs::read_to_string(&path)?;
        let (before, after) =
            page.split_once(BEGIN).zip(page.split_once(END)).context("the page has lost its marks")?;
        std::fs::write(path, format!("{}{BEGIN}\n{tables}\n{END}{}", before.0, after.1))?;
        Ok(std::fs::write(checkout("docs/images/performance.svg"), crate::chart::draw(self))?)
    }

    pub fn rate(&self, work: Work, column: Column) -> Option<f64> {
        self.rates.get(&(work, column)).map(|rate| rate.per_second)
    }

    /// What was measured in the first of these columns, in the order of the tables.
    pub fn works(&self, column: Column) -> impl Iterator<Item = Work> {
        self.rates.keys().filter(move |(_, measured)| *measured == column).map(|(work, _)| *work)
    }

    fn figures(&self, columns: &[Column]) -> String {
        let row = |name: &str, cell: &dyn Fn(Column) -> Option<String>| {
            let cells: Vec<_> = columns.iter().map(|column| cell(*column).unwrap_or_default()).collect();
            format!("| {name} | {} |\n", cells.join(" | "))
        };
        let mut table = row("Replies a second", &|column| Some(column.to_string()));
        table += &format!("|---|{}\n", "--:|".repeat(columns.len()));
        for work in self.works(columns[0]) {
            let marked = |rate: &Rate| {
                let marks = [(rate.busy < FULLY_BUSY, " †"), (rate.stolen > DISTURBED, " ‡")];
                marks
                    .iter()
                    .filter(|(applies, _)| *applies)
                    .fold(figure(rate.per_second), |text, (_, mark)| text + mark)
            };
            table += &row(work.name(), &|column| self.rates.get(&(work, column)).map(marked));
        }
        table += &row("Idle memory, MB", &|column| self.footprints.get(&column).map(|it| figure(it.idle_mb)));
        table += &row("Of that, heap and stacks", &|column| self.footprints.get(&column).map(|it| figure(it.own_mb)));
        table + &row("Start to ready, ms", &|column| self.footprints.get(&column).map(|it| figure(it.start_ms)))
    }

    fn goals(&self) -> Result<String> {
        let row = |name: String, result: String, goal: String, is_met: bool| {
            format!("| {name} | {result} | {goal} | {} |\n", if is_met { "met" } else { "**missed**" })
        };
        let ratio_row = |work: Work, ours, goal: f64, yardstick: &str, others: &[Column]| {
            let best = others.iter().filter_map(|column| self.rate(work, *column)).reduce(f64::max);
            let ratio = self.rate(work, ours).zip(best).map(|(ours, best)| ours / best).context("a rate is missing")?;
            // Rounded down, so that no miss looks like a hit.
            let shown = format!("{:.2}", (ratio * 100.0).floor() / 100.0);
            anyhow::Ok(row(format!("{}, against {yardstick}", work.name()), shown, goal.to_string(), ratio >= goal))
        };
        let mut table = "| Keystead | Result | Goal | |\n|---|--:|--:|---|\n".to_owned();
        for (work, goal, yardstick, others) in GOALS {
            table += &ratio_row(work, Column::Keystead, goal, yardstick, others)?;
        }
        for work in self.works(Column::Full) {
            table += &ratio_row(work, Column::Full, LEAST_AT_SCALE, "a tenth of the rows", &[Column::Tenth])?;
        }
        let Footprint { idle_mb, start_ms, .. } = *self.footprints.get(&Column::Keystead).context("no footprint")?;
        for (name, result, most) in
            [("Idle memory, MB", idle_mb, MOST_IDLE_MB), ("Start to ready, ms", start_ms, LONGEST_START_MS)]
        {
            table += &row(name.into(), figure(result), most.to_string(), result <= most);
        }
        Ok(table)
    }
}

pub fn figure(value: f64) -> String {
    let whole = value.round() as u64;
    match whole {
        0..100 => format!("{value:.1}"),
        100..1000 => whole.to_string(),
        _ => format!("{},{:03}", whole / 1000, whole % 1000),
    }
}
