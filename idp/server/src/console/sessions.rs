//! Sessions, of everyone or of one user.

use super::screen::{Action, Block, Cell, Table, Tone};
use super::{Console, Shown};
use crate::admin::sessions::{self, SessionAction};
use crate::base::paging::Paging;
use crate::web::json::ApiError;
use crate::web::json::extract::{Path, Query};

pub async fn list(console: Console, Query(paging): Query<Paging>) -> Shown {
    let lead = "Newest first. Freezing refuses a session's cookie and tokens until you unfreeze it; revoking is final.";
    console.show("Sessions", lead, vec![table(&console, None, &paging).await?])
}

pub async fn table(console: &Console, user_id: Option<&str>, paging: &Paging) -> Result<Block, ApiError> {
    let open = sessions::list(console.identity(), user_id, paging).await?;
    let rows = open.items.into_iter().map(|session| {
        let action =
            |label: &str| Action::new(label, format!("/admin/sessions/{}/{}", session.id, label.to_lowercase()));
        let revoke = action("Revoke").warning(format!("This session of {} ends, with its tokens.", session.email));
        let (state, actions) = match session.frozen_at {
            Some(_) => (Cell::tag("Frozen", Tone::Warn), vec![action("Unfreeze"), revoke]),
            None if session.id == console.principal.session.id => (Cell::tag("This one", Tone::Plain), Vec::new()),
            None => (Cell::tag("Active", Tone::Good), vec![action("Freeze"), revoke]),
        };
        let reach = session.confined_to.map(|id| format!("Only in {id}")).unwrap_or_default();
        let source = match session.provider_ids.is_empty() {
            true => String::new(),
            false => format!("Through {}", session.provider_ids.join(", ")),
        };
        let browser: String = session.user_agent.unwrap_or_default().chars().take(120).collect();
        vec![
            Cell::text(&session.email).to(format!("/admin/users/{}", session.user_id)).detail(session.amr.join(", ")),
            state.detail(reach).detail(source),
            Cell::code(session.ip.unwrap_or_default()).detail(browser),
            Cell::time(session.created_at, "").detail(session.last_seen_at.format("Last used %Y-%m-%d %H:%M")),
            Cell::actions(actions),
        ]
    });
    let (columns, when_empty) = (&["User", "State", "From", "Began", "Actions"], "No session is open.");
    Ok(Block::Table(Table { name: "Sessions", columns, rows: rows.collect(), when_empty, next: open.next }))
}

pub async fn act(console: Console, Path((id, action)): Path<(String, SessionAction)>) -> Shown {
    sessions::apply(console.identity(), &console.cause(), &id, action).await?;
    console.done()
}
