//! The audit log, of the platform or of one workspace.

use std::collections::HashMap;

use chrono::NaiveDateTime;
use keystead_core::audit::{AuditEntry, Outcome};
use keystead_store as store;

use super::screen::{Block, Cell, Field, Table, Tone};
use super::{Console, Shown};
use crate::base::paging::Paging;
use crate::events::audit::{self, AuditFilter};
use crate::web::json::ApiError;
use crate::web::json::extract::Query;

pub async fn show(console: Console, Query(paging): Query<Paging>) -> Shown {
    let found =
        audit::search(console.identity(), &filter(&console).await?.within(console.workspace_id()), &paging).await?;
    let ids: Vec<_> = found.items.iter().flat_map(|entry| [entry.actor.clone(), entry.subject.clone()]).collect();
    // A workspace's events also name people who are none of its business.
    let emails = match console.is_platform_admin() {
        true => store::admin::users::emails(&mut *console.identity().store.conn().await?, &ids).await?,
        false => HashMap::new(),
    };
    let mut fields = vec![
        Field::new("name", "Event, like user or key.retired", "search"),
        Field::new("user", if console.is_platform_admin() { "User's address or id" } else { "User's id" }, "search"),
        Field::new("subject", "Subject's id", "search"),
        Field::new("ip", "IP address", "search"),
        Field::choice("outcome", "Outcome", &["", "success", "failure"]),
        Field::new("from", "From (UTC)", "datetime-local"),
        Field::new("until", "Until (UTC)", "datetime-local"),
    ];
    if console.workspace.is_none() {
        fields.insert(3, Field::new("workspace", "Workspace's id", "search"));
    }
    let rows = found.items.into_iter().map(|entry| row(entry, &emails)).collect();
    let (columns, when_empty) = (&["Time (UTC)", "Event", "By", "About"], "No event matches.");
    let table = Table { name: "Events", columns, rows, when_empty, next: found.next };
    console.show("Audit log", "Who did what, newest first.", vec![console.filters(fields), Block::Table(table)])
}

async fn filter(console: &Console) -> Result<AuditFilter, ApiError> {
    let text = |name| console.params.get(name).map(|value| value.trim().to_owned());
    let time = |name| {
        let time = text(name).map(|value| NaiveDateTime::parse_from_str(&value, "%Y-%m-%dT%H:%M")).transpose();
        let time = time.map_err(|_| ApiError::invalid_field(name, "write a time like 2030-01-31T14:00"))?;
        Ok::<_, ApiError>(time.map(|time| time.and_utc()))
    };
    let mut user_id = text("user");
    if let Some(email) = user_id.as_ref().and_then(|text| text.parse().ok()).filter(|_| console.is_platform_admin()) {
        let user = store::users::find_by_email(&mut *console.identity().store.conn().await?, &email).await?;
        user_id = user.map(|user| user.id).or(user_id);
    }
    let ip = text("ip").map(|ip| ip.parse()).transpose();
    let outcomes = [Outcome::Success, Outcome::Failure];
    Ok(AuditFilter {
        name: text("name"),
        actor: None,
        subject: text("subject"),
        user_id,
        workspace_id: text("workspace"),
        ip: ip.map_err(|_| ApiError::invalid_field("ip", "write an address like 192.0.2.1"))?,
        outcome: outcomes.into_iter().find(|outcome| <&str>::from(*outcome) == console.params.field("outcome")),
        from: time("from")?,
        until: time("until")?,
    })
}

fn row(entry: AuditEntry, emails: &HashMap<String, String>) -> Vec<Cell> {
    let named = |id: &String| match emails.get(id) {
        Some(email) => Cell::text(email).to(format!("/admin/users/{id}")),
        None => Cell::code(id),
    };
    let mut event = Cell { is_unbroken: true, ..Cell::text(&entry.name) };
    event.tags.extend((entry.outcome == Outcome::Failure).then(|| ("Failure".into(), Tone::Bad)));
    let data = entry.data.as_object().into_iter().flatten();
    let data = data.filter(|(_, value)| !value.is_null() && **value != entry.subject && **value != entry.actor);
    let data = data.map(|(name, value)| format!("{name}: {}", value.as_str().map_or(value.to_string(), Into::into)));
    vec![
        Cell { is_unbroken: true, ..Cell::text(entry.time.format("%Y-%m-%d %H:%M:%S")) },
        event,
        named(&entry.actor).detail(entry.ip.as_deref().unwrap_or_default()),
        Cell { details: data.collect(), ..named(&entry.subject) },
    ]
}
