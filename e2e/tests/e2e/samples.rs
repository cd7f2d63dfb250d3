//! Resources that several tests apply.

use anyhow::Result;
use keystead_e2e::{Client, Stack, free_port};
use serde_json::{Value, json};

/// A workspace that `lead@mercy.example` owns.
pub const MERCY: &str = "
apiVersion: keystead.dev/v1alpha1
kind: Workspace
metadata: {name: mercy, namespace: keystead}
spec:
  displayName: Mercy Health
  members: [{email: lead@mercy.example, role: owner}]
  nodes:
    - {id: north, type: facility}
    - {id: north-icu, type: ward, parent: north}
    - {id: north-outpatient, type: ward, parent: north}
    - {id: south, type: facility}
";

pub fn loopback_url(path: &str) -> Result<String> {
    Ok(format!("http://127.0.0.1:{}{path}", free_port()?))
}

/// Applies an `OAuthClient`. In the namespace `keystead` its users see no consent page; in any other they do.
pub async fn add_client(stack: &Stack, namespace: &str, name: &str, spec: Value) -> Result<Client> {
    stack.cluster.create_namespaces(&[namespace]).await?;
    let metadata = json!({"name": name, "namespace": namespace});
    let client =
        json!({"apiVersion": "keystead.dev/v1alpha1", "kind": "OAuthClient", "metadata": metadata, "spec": spec});
    stack.cluster.apply_ready(&client.to_string()).await?;
    stack.client(namespace, name).await
}
