//! The audit log: the events, read as who did what to whom.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::clock::Timestamp;
use crate::issuer::Issuer;

pub const CSV_HEADER: [&str; 11] =
    ["time", "id", "name", "actor", "subject", "workspaceId", "ip", "requestId", "outcome", "reason", "data"];

/// An event is a failure if its name ends in one of these.
pub const FAILURE_ENDINGS: [&str; 2] = ["failed", "refused"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, utoipa::ToSchema, strum::IntoStaticStr)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Outcome {
    Success,
    Failure,
}

/// An event as it was stored. The names are the columns of `events`.
#[derive(Clone, Debug, Deserialize)]
pub struct Recorded {
    pub position: i64,
    pub id: String,
    pub name: String,
    pub subject: String,
    pub workspace_id: Option<String>,
    pub actor: String,
    pub ip: Option<String>,
    pub request_id: Option<String>,
    pub data: Value,
    pub occurred_at: Timestamp,
}

/// An event's CloudEvents type, which is also its NATS subject.
pub fn event_type(name: &str) -> String {
    format!("identity.{name}.v1")
}

impl Recorded {
    /// CloudEvents 1.0 in structured mode. The address stays behind, since erasure cannot reach a stream.
    pub fn cloud_event(&self, issuer: &Issuer) -> String {
        let mut event = json!({
            "specversion": "1.0",
            "id": self.id,
            "source": issuer.as_str(),
            "type": event_type(&self.name),
            "subject": self.subject,
            "time": self.occurred_at,
            "datacontenttype": "application/json",
            "actor": self.actor,
            "data": self.data,
        });
        for (attribute, value) in [("workspaceid", &self.workspace_id), ("requestid", &self.request_id)] {
            if let Some(value) = value {
                event[attribute] = value.as_str().into();
            }
        }
        event.to_string()
    }
}

#[derive(Clone, Debug, Serialize, utoipa::ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct AuditEntry {
    #[schema(value_type = String, format = DateTime)]
    pub time: Timestamp,
    pub id: String,
    /// What happened, such as `session.revoked`.
    pub name: String,
    /// Who caused it.
    pub actor: String,
    /// The id of what it happened to.
    pub subject: String,
    pub workspace_id: Option<String>,
    pub ip: Option<String>,
    pub request_id: Option<String>,
    pub outcome: Outcome,
    pub reason: Option<String>,
    #[schema(value_type = Object)]
    pub data: Value,
}

impl From<Recorded> for AuditEntry {
    fn from(event: Recorded) -> Self {
        let failed = FAILURE_ENDINGS.iter().any(|ending| event.name.ends_with(ending));
        Self {
            time: event.occurred_at,
            id: event.id,
            name: event.name,
            actor: event.actor,
            subject: event.subject,
            workspace_id: event.workspace_id,
            ip: event.ip,
            request_id: event.request_id,
            outcome: if failed { Outcome::Failure } else { Outcome::Success },
            reason: event.data["reason"].as_str().map(str::to_owned),
            data: event.data,
        }
    }
}

impl AuditEntry {
    pub fn csv_line(&self) -> csv::Result<Vec<u8>> {
        csv_line([
            &self.time.to_rfc3339_opts(chrono::SecondsFormat::Micros, true),
            &self.id,
            &self.name,
            &self.actor,
            &self.subject,
            self.workspace_id.as_deref().unwrap_or_default(),
            self.ip.as_deref().unwrap_or_default(),
            self.request_id.as_deref().unwrap_or_default(),
            self.outcome.into(),
            self.reason.as_deref().unwrap_or_default(),
            &self.data.to_string(),
        ])
    }
}

pub fn csv_line(cells: [&str; CSV_HEADER.len()]) -> csv::Result<Vec<u8>> {
    let mut builder = csv::WriterBuilder::new();
    let mut writer =
        builder.quote_style(csv::QuoteStyle::Always).terminator(csv::Terminator::CRLF).from_writer(Vec::new());
    writer.write_record(cells.map(defused))?;
    Ok(writer.into_inner().map_err(|error| error.into_error())?)
}

/// Puts an apostrophe before what would start a formula: in this cell, or in one that a spreadsheet which splits at
/// semicolons or tabs would cut from it.
fn defused(cell: &str) -> String {
    let (mut text, mut at_start) = (String::new(), true);
    for character in cell.chars() {
        if at_start && "=+-@＝＋－＠".contains(character) {
            text.push('\'');
        }
        text.push(character);
        at_start = ";\t\r\n".contains(character)
            || at_start && (character.is_whitespace() || character.is_control() || character == '"');
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nothing_in_a_cell_can_start_a_formula() {
        let cases = [
            ("=1+1", "'=1+1"),
            (" \t@SUM(A1)", " \t'@SUM(A1)"),
            ("＝1", "'＝1"),
            ("a;-2\n+3", "a;'-2\n'+3"),
            ("a;\"=1", "a;\"'=1"),
            ("2026-01-01 a=b", "2026-01-01 a=b"),
        ];
        for (cell, expected) in cases {
            assert_eq!(defused(cell), expected);
        }
    }
}
