//! API keys, personal access tokens, service accounts and devices.

pub mod devices;
mod keys;
mod service_accounts;

use serde_json::{Value, json};

use crate::harness::{Idp, Party};

pub const KEYS: &str = "/workspaces/harbor/api-keys";

/// A provider that lets users' credentials have `orders:read` for `orders-api`.
pub async fn provider() -> Idp {
    Idp::with_flags(&["--machine-scopes=orders:read", "--machine-audiences=orders-api"]).await
}

/// The owner, an admin and a member of `harbor`. The owner owns `other` too.
pub async fn crew(idp: &Idp) -> [Party<'_>; 3] {
    let mut crew = [Party::user(idp, "owner").await, Party::user(idp, "admin").await, Party::user(idp, "member").await];
    idp.add_workspace("harbor", &[(&crew[0].id, "owner"), (&crew[1].id, "admin"), (&crew[2].id, "member")]).await;
    idp.add_workspace("other", &[(&crew[0].id, "owner")]).await;
    for party in &mut crew {
        party.switch("workspace_id=harbor").await.expect(200);
    }
    crew
}

pub fn account_key() -> Value {
    json!({"name": "deploy", "scopes": ["keystead:account"]})
}

/// Whoever holds `secret`.
fn holding<'a>(like: &Party<'a>, secret: &str) -> Party<'a> {
    Party { token: secret.into(), ..like.clone() }
}
