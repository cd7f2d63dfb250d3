//! The commands, flags and variables that `--help` shows.

use anyhow::Result;
use regex::Regex;

use super::Interface;
use crate::{keystead, run};

pub async fn read(interface: &mut Interface) -> Result<()> {
    let listed_command = Regex::new(r"(?m)^  ([a-z][\w-]*)")?;
    let mut commands = vec![String::from("keystead")];
    while let Some(name) = commands.pop() {
        let mut command = keystead()?;
        command.args(name.split(' ').skip(1)).arg("--help");
        let help = run(command).await?;

        let listed = help.split("\n\n").find(|section| section.starts_with("Commands:")).unwrap_or_default();
        let inner = listed_command.captures_iter(listed).filter(|found| &found[1] != "help");
        commands.extend(inner.map(|found| format!("{name} {}", &found[1])));
        interface.add(&format!("command {name}"), arguments(&help)?);
    }
    Ok(())
}

/// Such as `--log-format`, `--log-format=json` and `KEYSTEAD_LOG_FORMAT`. A visible alias keeps a name.
fn arguments(help: &str) -> Result<Vec<String>> {
    let opening = Regex::new(r"(?m)^  (?:(?:(?<short>-\w), | {4})(?<long>--[\w-]+)|[<\[]\w+[>\]])")?;
    let note = Regex::new(r"\[(env|alias|aliases|possible\s+values):\s+([^\]=]+)")?;
    let described_value = Regex::new(r"(?m)^ +- ([\w-]+)(:|$)")?;

    let mut names = Vec::new();
    for (argument, description) in opening.captures_iter(help).zip(opening.split(help).skip(1)) {
        let flag = argument.name("long").map_or("", |long| long.as_str());
        names.extend(["short", "long"].into_iter().filter_map(|form| Some(argument.name(form)?.as_str().to_owned())));
        for found in note.captures_iter(description) {
            let prefix = if found[1].starts_with("possible") { format!("{flag}=") } else { String::new() };
            names.extend(found[2].split(',').map(|name| format!("{prefix}{}", name.trim())));
        }
        names.extend(described_value.captures_iter(description).map(|found| format!("{flag}={}", &found[1])));
    }
    Ok(names)
}
