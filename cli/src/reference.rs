//! `keystead settings`: the page `docs/settings.md`, made from the definitions that parse the settings.

use std::process::ExitCode;

use clap::{Arg, Command};

const INTRODUCTION: &str = "\
# Settings

<!-- Written by `make generate` from the definitions of the flags. Do not edit. -->

Each setting is an environment variable and a flag: `KEYSTEAD_LOG_FORMAT` is `--log-format`. The flag wins. A secret
also has a `_FILE` form, which names a file that holds it. A list has commas between its items. A wrong value stops the
start with a message that names the setting. For the chart, see [passing settings](install.md#settings).
";

struct Row {
    variable: String,
    section: String,
    meaning: String,
    default: String,
    commands: Vec<String>,
}

pub fn run(cli: &Command) -> anyhow::Result<ExitCode> {
    let mut rows = Vec::new();
    // The production commands first, so that their sections lead.
    let mut commands: Vec<_> = cli.get_subcommands().collect();
    commands.sort_by_key(|command| !matches!(command.get_name(), "serve" | "operator"));
    for command in commands {
        collect(command, command.get_name(), &mut rows);
    }

    let mut page = INTRODUCTION.to_owned();
    while let Some(section) = rows.first().map(|row| row.section.clone()) {
        page += &format!("\n## {section}\n\n| Variable | Meaning | Default | Commands |\n|---|---|---|---|\n");
        for Row { variable, meaning, default, commands, .. } in rows.extract_if(.., |row| row.section == section) {
            page += &format!("| `{variable}` | {meaning} | {default} | {} |\n", commands.join(", "));
        }
    }
    crate::manifests::show(page);
    Ok(ExitCode::SUCCESS)
}

/// Commands share a row when the setting means the same in each.
fn collect(command: &Command, name: &str, rows: &mut Vec<Row>) {
    for new in command.get_arguments().filter_map(describe) {
        let same =
            |row: &Row| (&row.variable, &row.meaning, &row.default) == (&new.variable, &new.meaning, &new.default);
        let index = rows.iter().position(same).unwrap_or(rows.len());
        if index == rows.len() {
            rows.push(new);
        }
        let (commands, label) = (&mut rows[index].commands, format!("`{name}`"));
        if !commands.contains(&label) {
            commands.push(label);
        }
    }
    command.get_subcommands().for_each(|inner| collect(inner, name, rows));
}

fn describe(argument: &Arg) -> Option<Row> {
    let variable = argument.get_env()?.to_string_lossy().into_owned();
    let help = argument.get_help().map(ToString::to_string).unwrap_or_default().replace('|', "\\|");
    let (meaning, described) = help.split_once(" [default: ").unwrap_or((&help, ""));
    let mut meaning = meaning.to_owned();
    let choices: Vec<_> =
        argument.get_possible_values().iter().map(|value| format!("`{}`", value.get_name())).collect();
    if !choices.is_empty() {
        meaning += &format!(" ({})", choices.join(", "));
    }
    let values: Vec<_> = argument.get_default_values().iter().map(|value| value.to_string_lossy()).collect();
    let default = match (values.is_empty(), argument.is_required_set()) {
        (false, _) => format!("`{}`", values.join(",")),
        (true, true) => "required".into(),
        (true, false) => described.trim_end_matches(']').into(),
    };
    let section = argument.get_help_heading().unwrap_or("General").into();
    Some(Row { variable, section, meaning, default, commands: Vec::new() })
}
