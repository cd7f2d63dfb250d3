//! A [`Stack`] over a Keystead that the chart installed, so that the same scenarios can run against it.

use std::process::Command;

use anyhow::{Context, Result};
use serde_json::Value;

use crate::pod::text;
use crate::{Cluster, ControlPlane, Database, Installation, Service, Stack};

/// Holds JSON with `kubeconfig`, `databaseUrl`, `issuer`, and the paths of the logs as `idpLog` and `operatorLog`.
pub const ATTACH_VARIABLE: &str = "KEYSTEAD_TEST_INSTALLED";

impl Stack {
    /// Removes all users, and all resources but the keys. So scenarios take turns, on a cluster that is theirs alone.
    pub(crate) async fn attach(description: &str) -> Result<Self> {
        let given: Value = serde_json::from_str(description).context(ATTACH_VARIABLE)?;
        let control_plane = ControlPlane::attach(text(&given["kubeconfig"])?)?;
        let cluster = Cluster::connect(control_plane.kubeconfig())?;
        let issuer = text(&given["issuer"])?;
        let keystead = Installation::attach(Database::attach(text(&given["databaseUrl"])?)?, issuer)?;

        let kinds = "oauthclients,ssoproviders,modulelicenses,modules,workspaces";
        cluster.kubectl(&["delete", kinds, "--all", "--all-namespaces", "--timeout=120s"]).await?;
        keystead.database.execute("DELETE FROM users").await?;
        cluster.wait_ready("keystead", "signingkey/default").await?;

        let follow = |log: &str| {
            let mut tail = Command::new("tail");
            tail.args(["-n", "+1", "-f", text(&given[log])?]);
            Service::spawn(log, tail, issuer.into(), issuer.into())
        };
        Ok(Self { idp: follow("idpLog")?, operator: follow("operatorLog")?, keystead, cluster, control_plane })
    }
}
