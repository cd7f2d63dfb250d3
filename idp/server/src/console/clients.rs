//! Clients and providers, of the platform or of one workspace.

use std::sync::Arc;

use axum::extract::State;

use super::screen::{Action, Block, Cell, Table, Tone};
use super::{Console, Shown};
use crate::admin::{clients, providers};
use crate::base::paging::Paging;
use crate::tokens::TokenService;
use crate::web::json::extract::{Path, Query};

pub fn managed_by(owner: Option<impl ToString>) -> Cell {
    owner.map_or(Cell::text("The API"), |owner| Cell::code(owner).detail("Read-only here"))
}

fn workspace(id: Option<String>) -> Cell {
    id.map_or(Cell::text("Any"), |id| Cell::text(&id).to(format!("/admin/workspaces/{id}")))
}

pub async fn clients(State(tokens): State<Arc<TokenService>>, console: Console, Query(paging): Query<Paging>) -> Shown {
    let found = clients::clients(&tokens, console.workspace_id(), &paging).await?;
    let rows = found.items.into_iter().map(|client| {
        let grants =
            client.grant_types.iter().filter_map(|grant| Some((grant.rsplit(':').next()?.into(), Tone::Plain)));
        vec![
            Cell::code(&client.id).detail(if client.name == client.id { "" } else { &client.name }),
            Cell { tags: grants.collect(), ..Cell::default() },
            workspace(client.workspace_id),
            managed_by(client.owner),
            Cell::time(client.last_used_at, "Never"),
        ]
    });
    let columns = &["Client", "Grants", "Workspace", "Managed by", "Last token"];
    let when_empty = "There is no client. An OAuthClient resource declares one.";
    let table = Table { name: "Clients", columns, rows: rows.collect(), when_empty, next: found.next };
    console.show("Clients", "The applications and services that get tokens.", vec![Block::Table(table)])
}

pub async fn providers(console: Console, Query(paging): Query<Paging>) -> Shown {
    let mut all = clients::providers(&mut *console.identity().store.conn().await?).await?;
    all.retain(|provider| console.workspace_id().is_none_or(|id| provider.workspace_id.as_deref() == Some(id)));
    let found = paging.page_of(all, |provider| &provider.id);
    let rows = found.items.into_iter().map(|provider| {
        let health = match provider.problem {
            _ if !provider.enabled => Cell::tag("Off", Tone::Plain).detail("Its resource was deleted"),
            Some(problem) => Cell::tag("Down", Tone::Bad).detail(problem),
            None if provider.checked_at.is_none() => Cell::tag("Not checked yet", Tone::Plain),
            None => Cell::tag("Up", Tone::Good),
        };
        let revoke = Action::new("Revoke", format!("/admin/providers/{}/revoke", provider.id)).warning(format!(
            "Every session that came through {} ends, with the keys, service accounts, devices and links made in them.",
            provider.name
        ));
        let mut cells = vec![
            Cell::text(provider.name).detail(provider.protocol.to_uppercase()).detail(provider.domains.join(", ")),
            health,
            workspace(provider.workspace_id),
            managed_by(provider.owner),
            Cell::time(provider.last_used_at, "Never"),
        ];
        cells.extend(console.is_platform_admin().then(|| Cell::actions([revoke])));
        cells
    });
    let columns = &["Provider", "Health", "Workspace", "Managed by", "Last sign-in", "Actions"];
    let columns = &columns[..columns.len() - usize::from(!console.is_platform_admin())];
    let when_empty = "There is no provider. An SSOProvider resource declares one.";
    let table = Table { name: "Providers", columns, rows: rows.collect(), when_empty, next: found.next };
    console.show("Providers", "The upstream providers that people sign in through.", vec![Block::Table(table)])
}

pub async fn revoke_provider(console: Console, Path(id): Path<String>) -> Shown {
    providers::revoke(console.identity(), &console.cause(), &id, console.recent_sign_in().await?.into()).await?;
    console.done()
}
