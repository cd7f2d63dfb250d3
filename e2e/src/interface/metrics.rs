//! The names of metrics. They are read from the source, since `/metrics` leaves out those that have no sample yet.

use std::fs;
use std::path::Path;

use anyhow::Result;
use regex::Regex;

use super::Interface;

pub fn read(interface: &mut Interface, source: &Path) -> Result<()> {
    let literal = Regex::new(r#""(keystead_[a-z0-9_]+)""#)?;
    let mut paths = vec![source.join("idp/server/src"), source.join("operator/src")];
    while let Some(path) = paths.pop() {
        if path.is_dir() {
            for entry in fs::read_dir(&path)? {
                paths.push(entry?.path());
            }
        } else if path.extension().is_some_and(|extension| extension == "rs") && !path.ends_with("tests.rs") {
            let code = fs::read_to_string(&path)?;
            let code = code.split("\nmod tests {").next().unwrap_or_default();
            interface.add("metrics", literal.captures_iter(code).map(|found| found[1].to_owned()));
        }
    }
    Ok(())
}
