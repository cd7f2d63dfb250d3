//! The names that users build on, such as routes, fields, flags and values. One that was released must stay.

mod commands;
mod documents;
mod metrics;
mod schema;

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::path::Path;
use std::str::FromStr;

use anyhow::{Context, Result};

/// The record of every release so far, in the checkout.
pub const RELEASED_INTERFACE: &str = "e2e/released-interface.txt";

/// Names, grouped by what has them. As text, each line is `subject: name name …`.
#[derive(Debug, Default, PartialEq)]
pub struct Interface(BTreeMap<String, BTreeSet<String>>);

impl Interface {
    /// That of [`keystead`](crate::keystead), and of the checkout at `source` that it was built from.
    pub async fn read(source: &Path) -> Result<Self> {
        let mut interface = Self::default();
        commands::read(&mut interface).await?;
        documents::read_served(&mut interface).await?;
        documents::read_resources(&mut interface).await?;
        documents::read_files(&mut interface, source)?;
        metrics::read(&mut interface, source)?;
        Ok(interface)
    }

    /// The names that this one has and `other` lacks.
    pub fn without(&self, other: &Self) -> Self {
        let mut rest = Self::default();
        for (subject, names) in &self.0 {
            let others = other.0.get(subject);
            rest.add(subject, names.iter().filter(|name| !others.is_some_and(|others| others.contains(*name))));
        }
        rest
    }

    pub fn extend(&mut self, other: Self) {
        other.0.into_iter().for_each(|(subject, names)| self.add(&subject, names));
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn add(&mut self, subject: &str, names: impl IntoIterator<Item: AsRef<str>>) {
        for name in names {
            self.0.entry(subject.into()).or_default().insert(name.as_ref().replace(' ', "%20"));
        }
    }
}

impl fmt::Display for Interface {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        for (subject, names) in &self.0 {
            writeln!(formatter, "{subject}: {}", Vec::from_iter(names.iter().map(String::as_str)).join(" "))?;
        }
        Ok(())
    }
}

impl FromStr for Interface {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut interface = Self::default();
        for line in text.lines() {
            let (subject, names) = line.split_once(": ").with_context(|| format!("{line:?} is no `subject: names`"))?;
            interface.add(subject, names.split_whitespace());
        }
        Ok(interface)
    }
}
