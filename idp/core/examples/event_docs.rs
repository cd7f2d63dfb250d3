//! Writes the list of event types and their JSON Schemas into the folder that the argument names.

use std::collections::BTreeMap;
use std::error::Error;
use std::path::PathBuf;

use keystead_core::{audit, events};

const INTRODUCTION: &str = "# Event types

`make generate` writes this page from the code. [event-schemas.json](event-schemas.json) holds the JSON Schema of each
type's `data`, under the type's name, and [Events](events.md) describes the envelope.

| Type | Meaning | Data |
|---|---|---|
";

fn main() -> Result<(), Box<dyn Error>> {
    let folder = PathBuf::from(std::env::args_os().nth(1).ok_or("give the folder of the docs")?);
    let schemas: BTreeMap<_, _> =
        events::schemas().into_iter().map(|(name, schema)| (audit::event_type(name), schema.to_value())).collect();

    let mut page = INTRODUCTION.to_owned();
    for (name, schema) in &schemas {
        let meaning = schema["description"].as_str().unwrap_or_default().replace('\n', " ");
        let fields = schema["properties"].as_object().into_iter().flatten().map(|(field, _)| format!("`{field}`"));
        page += &format!("| `{name}` | {meaning} | {} |\n", fields.collect::<Vec<_>>().join(", "));
    }
    std::fs::write(folder.join("event-types.md"), page)?;
    Ok(std::fs::write(folder.join("event-schemas.json"), serde_json::to_string_pretty(&schemas)? + "\n")?)
}
