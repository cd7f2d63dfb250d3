//! Workspaces, agencies, licensing and the access context.

mod access_context;
mod agencies;
mod isolation;
mod licensing;
mod lifecycle;
mod limits;
mod tenant_service;
mod workspaces;

use serde_json::Value;

use crate::harness::{Idp, Party, Reply, column, token_request};

/// The workspace `harbor` with its owner signed in, and a catalogue: `customs` needs `tracking`, which needs `base`.
async fn harbor(idp: &Idp) -> Party<'_> {
    let mut owner = Party::user(idp, "owner").await;
    idp.add_workspace("harbor", &[(&owner.id, "owner")]).await;
    idp.sql(
        "INSERT INTO nodes VALUES ('harbor', 'coast', 'harbor', 'region'), ('harbor', 'inland', 'harbor', 'region'),
             ('harbor', 'east', 'coast', 'depot'), ('harbor', 'west', 'coast', 'depot');
         INSERT INTO modules (code, name, always_on, depends_on, node_types) VALUES ('base', 'Base', true, '{}', '{}'),
             ('tracking', 'Tracking', false, '{base}', '{region,depot}'), ('customs', 'Customs', false, '{tracking}', '{}')",
    )
    .await;
    idp.caught_up().await;
    owner.switch("workspace_id=harbor").await.expect(200);
    owner
}

async fn assign(admin: &Party<'_>, node: &str, terms: Value) -> Reply {
    admin.post(&format!("/admin/workspaces/harbor/nodes/{node}/licenses"), terms).await
}

/// Assigns, and returns the path of the first assignment.
async fn license(admin: &Party<'_>, node: &str, terms: Value) -> String {
    let made = assign(admin, node, terms).await.expect(201);
    format!("/admin/workspaces/harbor/licenses/{}", column(&made["items"], "id")[0])
}
