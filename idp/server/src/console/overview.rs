//! The first page.

use axum::response::{IntoResponse, Redirect};

use super::charts::Bars;
use super::screen::{Block, Cell, Link, Table, Tone};
use super::{Console, Shown};
use crate::admin::administered;
use crate::admin::overview::{self, Concern, ConcernKind, Period, PeriodWish};
use crate::identity::abuse::proxies;
use crate::web::json::extract::Query;

pub async fn show(console: Console, Query(PeriodWish { period }): Query<PeriodWish>) -> Shown {
    if !console.is_platform_admin() {
        let path = match administered(&console.principal).collect::<Vec<_>>()[..] {
            [only] => format!("/admin/workspaces/{}", only.id),
            _ => "/admin/workspaces".into(),
        };
        return Ok(Redirect::to(&console.page.link(&path)).into_response());
    }
    // The admin may have signed in by a way that no rate limit sees.
    proxies::notice(console.identity(), &mut *console.identity().store.conn().await?, &console.page.requester).await?;
    let overview = overview::gather(console.identity(), period).await?;
    let periods = [("24 hours", "day", Period::Day), ("30 days", "month", Period::Month)]
        .map(|(label, name, it)| Link { label, href: console.here_with("period", name), is_current: it == period });
    let attention = Table {
        name: "Needs attention",
        columns: &["What", "Details"],
        rows: overview.attention.into_iter().map(row).collect(),
        when_empty: "Nothing needs attention.",
        next: None,
    };
    let blocks = vec![
        Block::Heading("Needs attention".into()),
        Block::Table(attention),
        Block::Heading("Sign-ins".into()),
        Block::Links(periods.into()),
        Block::Bars(Bars::new(&overview.sign_ins, if period == Period::Day { "%H:%M" } else { "%b %-d" })),
    ];
    console.show("Overview", console.identity().issuer.as_str(), blocks)
}

fn row(concern: Concern) -> Vec<Cell> {
    let (label, tone, path) = match concern.kind {
        ConcernKind::NoSigningKey => ("No key", Tone::Bad, Some("/admin/keys".into())),
        ConcernKind::KeyOverdue => ("Key overdue", Tone::Bad, Some("/admin/keys".into())),
        ConcernKind::ProviderDown => ("Provider down", Tone::Bad, Some("/admin/providers".into())),
        ConcernKind::EventsUnsent => ("Events unsent", Tone::Bad, None),
        ConcernKind::MailDelayed => ("Mail delayed", Tone::Warn, None),
        ConcernKind::LicenseExpiring => {
            ("Licence expiring", Tone::Warn, Some(format!("/admin/workspaces/{}/modules", concern.subject)))
        }
        ConcernKind::Waitlist => ("Waitlist", Tone::Plain, Some("/admin/waitlist".into())),
        ConcernKind::UntrustedProxy => ("Proxy not trusted", Tone::Warn, None),
    };
    vec![Cell::tag(label, tone), Cell { link: path, ..Cell::text(concern.message) }]
}
