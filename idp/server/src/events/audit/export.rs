//! The audit log as a file, streamed a page at a time so that its size does not matter.

use std::sync::Arc;

use futures::{Stream, StreamExt, stream};
use keystead_core::audit::{self, AuditEntry};
use keystead_core::events::Cause;
use keystead_core::events::audit::AuditExported;
use keystead_store::audit::Filter;
use serde::Deserialize;
use utoipa::ToSchema;

use crate::base::Base;
use crate::base::fault::Fault;

const PAGE: i64 = 1000;

#[derive(Clone, Copy, Default, Deserialize, ToSchema, strum::Display)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
pub enum Format {
    #[default]
    Jsonl,
    Csv,
}

impl Format {
    fn line(self, entry: &AuditEntry) -> anyhow::Result<Vec<u8>> {
        Ok(match self {
            Self::Jsonl => (serde_json::to_string(entry)? + "\n").into_bytes(),
            Self::Csv => entry.csv_line()?,
        })
    }
}

pub async fn export(
    base: &Arc<Base>,
    cause: &Cause,
    filter: Filter,
    format: Format,
) -> Result<impl Stream<Item = Result<Vec<u8>, &'static str>> + use<>, Fault> {
    let head = match format {
        Format::Jsonl => Vec::new(),
        Format::Csv => audit::csv_line(audit::CSV_HEADER).map_err(anyhow::Error::from)?,
    };
    // Read before the status is sent, so that a filter which cannot work is an error and no broken file.
    let first = page(base, &filter, format, None).await?;
    let event = AuditExported {
        user_id: cause.actor.clone(),
        workspace_id: filter.workspace_id.clone(),
        format: format.to_string(),
    };
    keystead_store::events::record(&mut *base.store.conn().await?, cause, &event).await?;

    // A failure from here on breaks the connection, which tells the reader that the file is incomplete.
    let rest = stream::try_unfold((base.clone(), filter, first.next), move |(base, filter, before)| async move {
        let Some(before) = before else { return Ok::<_, &str>(None) };
        let page = base.store.within(crate::base::jobs::LONGEST_RUN, page(&base, &filter, format, Some(before))).await;
        let page = page.map_err(|fault| fault.report().1)?;
        Ok(Some((page.lines, (base, filter, page.next))))
    });
    Ok(stream::iter([Ok([head, first.lines].concat())]).chain(rest))
}

struct Page {
    lines: Vec<u8>,
    next: Option<i64>,
}

async fn page(base: &Base, filter: &Filter, format: Format, before: Option<i64>) -> Result<Page, Fault> {
    let events = super::read(base, filter, before, PAGE).await?;
    let next = events.get(PAGE as usize - 1).map(|last| last.position);
    let lines = events.into_iter().map(|event| format.line(&event.into())).collect::<Result<Vec<_>, _>>()?;
    Ok(Page { lines: lines.concat(), next })
}
