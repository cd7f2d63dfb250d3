//! Queries: filter, paging and choice of attributes (RFC 7644 §3.4.2, §3.4.3).

use axum::Extension;
use axum::extract::RawQuery;
use keystead_core::scim::{self, BadRequest, Filter, Mistake, items, member};
use keystead_store::scim::Selection;
use keystead_store::{self as store, Conn};
use serde_json::Value;

use super::directory::{Directory, Sent};
use super::resources::Kind;
use super::wire::{Scim, ScimError};

pub const MOST_RESULTS: i64 = 200;
const MOST_NAMES: usize = 100;
const SCAN_BATCH: i64 = 1000;

pub struct Search {
    filter: Option<String>,
    /// How many matches to pass over.
    offset: i64,
    count: i64,
    attributes: Vec<String>,
    excluded_attributes: Vec<String>,
}

impl Search {
    pub fn from_query(query: Option<String>) -> Result<Self, BadRequest> {
        Self::read(&url::form_urlencoded::parse(query.unwrap_or_default().as_bytes()).into_owned().collect())
    }

    fn read(given: &Value) -> Result<Self, BadRequest> {
        let number = |name: &str, default: i64| match member(given, name) {
            Value::Null => Ok(default),
            value => (value.as_i64().or_else(|| value.as_str()?.parse().ok()))
                .ok_or_else(|| Mistake::InvalidValue.because(format!("{name} must be a whole number"))),
        };
        let names = |name: &str| {
            let lists = items(member(given, name)).iter().filter_map(Value::as_str);
            let names = lists.flat_map(|list| list.split(',')).filter(|name| !name.is_empty());
            let names = Vec::from_iter(names.take(MOST_NAMES + 1).map(str::to_owned));
            if names.len() > MOST_NAMES {
                return Err(Mistake::InvalidValue.because(format!("{name} holds at most {MOST_NAMES} names")));
            }
            Ok(names)
        };
        let filter = Some(member(given, "filter")).filter(|filter| !filter.is_null());
        Ok(Self {
            filter: filter.map(|filter| filter.as_str().unwrap_or_default().to_owned()),
            offset: number("startIndex", 1)?.max(1) - 1,
            count: number("count", MOST_RESULTS)?.clamp(0, MOST_RESULTS),
            attributes: names("attributes")?,
            excluded_attributes: names("excludedAttributes")?,
        })
    }

    pub fn project(&self, kind: Kind, mut shown: Value) -> Value {
        scim::project(kind.resource_type(), &mut shown, &self.attributes, &self.excluded_attributes);
        shown
    }
}

pub async fn by_query(
    directory: Directory,
    Extension(kind): Extension<Kind>,
    RawQuery(query): RawQuery,
) -> Result<Scim, ScimError> {
    list(&directory, &[kind], Search::from_query(query)?).await
}

pub async fn by_body(Extension(kind): Extension<Kind>, Sent(directory, body): Sent) -> Result<Scim, ScimError> {
    list(&directory, &[kind], Search::read(&body)?).await
}

pub async fn across_kinds(Sent(directory, body): Sent) -> Result<Scim, ScimError> {
    list(&directory, &Kind::ALL, Search::read(&body)?).await
}

async fn list(directory: &Directory, kinds: &[Kind], search: Search) -> Result<Scim, ScimError> {
    let mut tx = directory.service.store.begin_in(&directory.workspace_id).await?;
    let (mut shown, mut total) = (Vec::new(), 0);
    for &kind in kinds {
        let window = Selection {
            offset: (search.offset - total).max(0),
            limit: search.count - shown.len() as i64,
            ..Selection::default()
        };
        let (page, matches) = match &search.filter {
            Some(filter) => {
                scan(directory, &mut tx, kind, &Filter::parse(kind.resource_type(), filter)?, window).await?
            }
            None => everything(directory, &mut tx, kind, window).await?,
        };
        shown.extend(page.into_iter().map(|resource| search.project(kind, resource)));
        total += matches;
    }
    Ok(Scim::list(shown, total, search.offset + 1))
}

async fn everything(
    directory: &Directory,
    conn: &mut Conn,
    kind: Kind,
    window: Selection<'_>,
) -> store::Result<(Vec<Value>, i64)> {
    let total = match kind {
        Kind::User => store::scim::users::count(conn, &directory.workspace_id).await?,
        Kind::Group => store::scim::groups::count(conn, &directory.workspace_id).await?,
    };
    let entries = directory.select(conn, kind, window).await?;
    Ok((entries.into_iter().map(|entry| directory.render(kind, entry)).collect(), total))
}

/// The database narrows by id or name, which is how directories look someone up; the filter judges what is left.
async fn scan(
    directory: &Directory,
    conn: &mut Conn,
    kind: Kind,
    filter: &Filter,
    window: Selection<'_>,
) -> store::Result<(Vec<Value>, i64)> {
    let equalities = filter.equalities();
    let fixed = |wanted: &str| equalities.iter().find(|(name, _)| name.eq_ignore_ascii_case(wanted))?.1.as_str();
    let (id, key, external_id) = (fixed("id"), fixed(kind.resource_type().key), fixed("externalId"));
    let mut selection = Selection { id, key, external_id, offset: 0, limit: SCAN_BATCH };
    let (mut page, mut total) = (Vec::new(), 0);
    loop {
        let batch = directory.select(conn, kind, selection).await?;
        let is_last = (batch.len() as i64) < SCAN_BATCH;
        for resource in batch.into_iter().map(|entry| directory.render(kind, entry)).filter(|it| filter.matches(it)) {
            page.extend((0..window.limit).contains(&(total - window.offset)).then_some(resource));
            total += 1;
        }
        if is_last {
            return Ok((page, total));
        }
        selection.offset += SCAN_BATCH;
    }
}
