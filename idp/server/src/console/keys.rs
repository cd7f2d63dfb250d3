//! Signing keys on a timeline.

use super::charts::Timeline;
use super::screen::{Action, Block, Cell, Table, Tone, words};
use super::{Console, Shown};
use crate::admin::keys::{self, PublishedKey};
use crate::web::json::extract::Path;

const WARNING: &str = "The standby takes over once verifiers have had time to fetch it. \
                       The present key stays published until its tokens have expired.";

pub async fn show(console: Console) -> Shown {
    let (service, mut blocks) = (console.identity(), Vec::new());
    let rings = keys::all(&mut *service.store.conn().await?, service.now()).await?;
    for ring in &rings {
        let mut next = Cell::time(ring.next_rotation, "None is planned");
        next.tags.extend(ring.rotation_requested.then(|| ("Requested".into(), Tone::Warn)));
        next.tags.extend(ring.overdue.then(|| ("Overdue: is the operator running?".into(), Tone::Bad)));
        let owner = ring.owner.as_ref().map_or(Cell::text("No resource, so nothing rotates these keys"), Cell::code);
        let rotate = Action::new("Rotate now", format!("/admin/keys/{}/rotate", ring.algorithm)).warning(WARNING);
        let columns = &["Key", "Phase", "Signs from", "Signs until", "Leaves the JWKS"];
        let rows = ring.keys.iter().map(row).collect();
        blocks.extend([
            Block::Heading(ring.algorithm.clone()),
            Block::Facts(vec![("Declared by", owner), ("Next rotation", next)]),
            Block::Timeline(Timeline::new(ring, service.now())),
            Block::Table(Table { name: "Keys", columns, rows, when_empty: "", next: None }),
            Block::Actions(ring.owner.is_some().then_some(rotate).into_iter().collect()),
        ]);
    }
    if rings.is_empty() {
        blocks.push(Block::Alert("There is no key to sign tokens with. Apply a SigningKey.".into()));
    }
    console.show("Keys", "A key is published as a standby, then signs, and retires while its tokens live.", blocks)
}

fn row(key: &PublishedKey) -> Vec<Cell> {
    let tone = match key.phase.as_str() {
        "signing" => Tone::Good,
        "retiring" => Tone::Warn,
        _ => Tone::Plain,
    };
    let times = [key.signs_from, key.signs_until, key.expires_at].map(|time| Cell::time(time, "Not fixed yet"));
    [Cell::code(&key.kid), Cell::tag(words(&key.phase), tone)].into_iter().chain(times).collect()
}

pub async fn rotate(console: Console, Path(algorithm): Path<String>) -> Shown {
    keys::rotate(console.identity(), &console.cause(), &algorithm).await?;
    console.done()
}
