//! A workspace's tree, with the modules that are effective at each node, and why.

use std::collections::HashMap;
use std::sync::Arc;

use axum::extract::State;
use keystead_core::licensing::{Assignment, EffectiveModule, LicenseState, Obstacle, Resolution};
use keystead_core::workspaces::Node;
use keystead_store as store;

use super::clients::managed_by;
use super::screen::{Block, Cell, Field, Table, Tone, words};
use super::{Console, Shown};
use crate::tenancy::TenancyService;
use crate::tenancy::licensing::Licenses;
use crate::web::json::extract::Path;

const MOST_SHOWN: usize = 100;

pub async fn show(State(service): State<Arc<TenancyService>>, console: Console, Path(id): Path<String>) -> Shown {
    let chosen = console.params.get("node").unwrap_or(&id);
    let explained = Licenses::at(&service, &id, chosen).await?;
    let mut tx = service.store.begin_in(&id).await?;
    let nodes = store::workspaces::nodes(&mut tx, &id, "", i64::MAX).await?;
    let path = store::workspaces::path(&mut tx, &id, chosen).await?;
    let licenses = store::licensing::at_nodes(&mut tx, &id, &path).await?;
    tx.commit().await?;

    let is_whole = nodes.len() <= MOST_SHOWN;
    let mut tree = Vec::new();
    for (node, depth) in walk(&nodes, (!is_whole).then_some(&path)) {
        let query: String = url::form_urlencoded::byte_serialize(node.id.as_bytes()).collect();
        let mut name = Cell { indent: depth, ..Cell::text(&node.id).to(format!("{}?node={query}", console.path)) };
        name.tags.extend((node.id == chosen).then(|| ("Explained below".into(), Tone::Plain)));
        let here = Licenses::at(&service, &id, &node.id).await?;
        tree.push(vec![name, Cell::text(&node.node_type), summary(&here.resolve())]);
    }
    let table = |name, columns, rows, when_empty| Block::Table(Table { name, columns, rows, when_empty, next: None });
    let mut blocks = vec![
        table("Nodes", &["Node", "Type", "Effective modules"], tree, ""),
        Block::Heading(format!("Why, at {chosen}")),
        table(
            "Modules",
            &["Module", "Effective", "Why", "Limits"],
            explained.resolve().into_iter().map(why).collect(),
            "The catalogue is empty. A Module resource adds to it.",
        ),
        Block::Heading(format!("Licences at {chosen} and above")),
        table(
            "Licences",
            &["Module", "Node", "State", "Ends", "Managed by"],
            licenses.into_iter().map(|it| license(it, service.now())).collect(),
            "There are none.",
        ),
    ];
    if !is_whole || service.tenant_service.is_some() {
        blocks.insert(0, console.filters([Field::new("node", "Go to a node by its id", "search")]));
    }
    let lead = match is_whole {
        true => "Choose a node to see why each module is effective there, or is not.",
        false => "This tree is large, so only the way to the chosen node is open, with its first children.",
    };
    console.show("Modules", lead, blocks)
}

/// Nodes with their depths, parents first. With a `path`, only those on it and the children of its last.
fn walk<'a>(nodes: &'a [Node], path: Option<&Vec<String>>) -> Vec<(&'a Node, usize)> {
    let mut children: HashMap<Option<&String>, Vec<&Node>> = HashMap::new();
    let is_shown =
        |node: &&Node| path.is_none_or(|path| path.contains(&node.id) || node.parent_id.as_ref() == path.last());
    for node in nodes.iter().rev().filter(is_shown) {
        children.entry(node.parent_id.as_ref()).or_default().push(node);
    }
    let mut below = |parent, depth| children.remove(&parent).into_iter().flatten().map(move |node| (node, depth));
    let (mut waiting, mut shown): (Vec<_>, _) = (below(None, 0).collect(), Vec::new());
    while let Some((node, depth)) = waiting.pop().filter(|_| shown.len() < MOST_SHOWN) {
        shown.push((node, depth));
        waiting.extend(below(Some(&node.id), depth + 1));
    }
    shown
}

fn summary(verdicts: &Resolution) -> Cell {
    let start = if verdicts.values().any(Result::is_ok) { Cell::default() } else { Cell::text("None") };
    verdicts.iter().fold(start, |cell, (code, verdict)| match verdict {
        Ok(module) if module.state == LicenseState::Trial => cell.tagged(format!("{code} (trial)"), Tone::Warn),
        Ok(_) => cell.tagged(code, Tone::Good),
        Err(Obstacle::NotLicensed) => cell,
        Err(obstacle) => cell.detail(format!("Not {code}: {obstacle}")),
    })
}

fn why((code, verdict): (&str, Result<EffectiveModule, Obstacle>)) -> Vec<Cell> {
    let module = match verdict {
        Ok(module) => module,
        Err(obstacle) => {
            return vec![Cell::code(code), Cell::tag("No", Tone::Plain), Cell::text(words(obstacle)), Cell::default()];
        }
    };
    let reason = module
        .source_node
        .map_or("It is always on".into(), |node| format!("Its licence at {node} is {}", module.state));
    let seats = module.limits.seats.map(|seats| format!("{seats} seats"));
    let limits: Vec<_> =
        seats.into_iter().chain(module.limits.usage.iter().map(|(name, most)| format!("{most} {name}"))).collect();
    vec![Cell::code(code), Cell::tag("Yes", Tone::Good), Cell::text(reason), Cell::text(limits.join(", "))]
}

fn license(license: Assignment, now: keystead_core::clock::Timestamp) -> Vec<Cell> {
    let state = license.state_at(now);
    vec![
        Cell::code(license.module_code),
        Cell::text(license.node_id).detail(if license.inherits { "and below" } else { "only" }),
        Cell::tag(words(state), if state.grants() { Tone::Good } else { Tone::Bad }),
        Cell::time(license.valid_until, "Never"),
        managed_by(license.owner),
    ]
}
