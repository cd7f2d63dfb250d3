//! Keyset paging: `?limit=&after=` in, `{items, next}` out.
//!
//! A query ends in `WHERE key > paging.after() ORDER BY key LIMIT paging.fetch()`, and its rows go to [`Paging::page`].

use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

const USUAL_LIMIT: u16 = 50;
const LARGEST_LIMIT: u16 = 200;

#[derive(Debug, Default, Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Paging {
    /// The most items to return; 50 by default.
    #[param(value_type = Option<u16>, minimum = 1, maximum = 200)]
    limit: Option<Limit>,
    /// The `next` of the page before.
    after: Option<String>,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(try_from = "u16")]
struct Limit(u16);

impl TryFrom<u16> for Limit {
    type Error = &'static str;

    fn try_from(limit: u16) -> Result<Self, Self::Error> {
        (1..=LARGEST_LIMIT).contains(&limit).then_some(Self(limit)).ok_or("give a number from 1 to 200")
    }
}

#[derive(Debug, Serialize, ToSchema)]
pub struct Paged<T> {
    pub items: Vec<T>,
    /// Send it as `after` for the next page; null on the last one.
    pub next: Option<String>,
}

/// `after` is not the `next` of any page.
#[derive(Debug)]
pub struct InvalidCursor;

impl Paging {
    /// Empty on the first page, which sorts before every key.
    pub fn after(&self) -> &str {
        self.after.as_deref().unwrap_or_default()
    }

    /// For lists whose key is a number; none on the first page.
    pub fn position(&self) -> Result<Option<i64>, InvalidCursor> {
        Some(self.after()).filter(|after| !after.is_empty()).map(str::parse).transpose().map_err(|_| InvalidCursor)
    }

    /// How many rows to read: one more than the page holds, which tells whether another follows.
    pub fn fetch(&self) -> i64 {
        i64::from(self.limit()) + 1
    }

    pub fn page<T>(&self, mut rows: Vec<T>, key: impl Fn(&T) -> String) -> Paged<T> {
        let more = rows.len() > usize::from(self.limit());
        rows.truncate(self.limit().into());
        Paged { next: rows.last().filter(|_| more).map(key), items: rows }
    }

    /// A page of a list that is in memory whole.
    pub fn page_of<T>(&self, all: impl IntoIterator<Item = T>, key: impl Fn(&T) -> &str) -> Paged<T> {
        let mut rows: Vec<T> = all.into_iter().filter(|row| key(row) > self.after()).collect();
        rows.sort_by(|a, b| key(a).cmp(key(b)));
        self.page(rows, |row| key(row).to_owned())
    }

    fn limit(&self) -> u16 {
        self.limit.map_or(USUAL_LIMIT, |limit| limit.0)
    }
}
