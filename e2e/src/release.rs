//! The chart on a control plane without nodes. The Jobs of its hooks run as processes while Helm waits for them.

use std::convert::Infallible;
use std::process::Command;
use std::time::Duration;

use anyhow::Result;
use serde_json::{Value, json};

use crate::pod::{items, text};
use crate::{Cluster, Pod, checkout, run_with_input, tool};

/// Helm, which finds the chart as `.`.
pub fn helm(arguments: &[&str]) -> Result<Command> {
    let mut command = tool("helm")?;
    command.current_dir(checkout("charts/keystead")).args(arguments);
    Ok(command)
}

pub struct Release<'a> {
    cluster: &'a Cluster,
    namespace: &'a str,
}

impl<'a> Release<'a> {
    /// Makes the namespace, which enforces the restricted Pod Security profile.
    pub async fn prepare(cluster: &'a Cluster, namespace: &'a str) -> Result<Self> {
        let metadata = json!({"name": namespace, "labels": {"pod-security.kubernetes.io/enforce": "restricted"}});
        cluster.apply(&json!({"apiVersion": "v1", "kind": "Namespace", "metadata": metadata}).to_string()).await?;
        // A controller would make it.
        cluster.kubectl(&["create", "serviceaccount", "default", "--namespace", namespace]).await?;
        Ok(Self { cluster, namespace })
    }

    /// Installs or upgrades, and returns what Helm printed.
    pub async fn deploy(&self, values: &Value) -> Result<String> {
        self.helm(&["upgrade", "--install", "keystead", ".", "--values=-"], &values.to_string()).await
    }

    /// Waits until every object is gone, as Flux does.
    pub async fn uninstall(&self) -> Result<()> {
        self.helm(&["uninstall", "keystead", "--wait"], "").await.map(drop)
    }

    /// The pod of a workload such as `deployment/keystead`.
    pub async fn pod(&self, workload: &str) -> Result<Pod<'a>> {
        Pod::of(self.cluster, &self.cluster.get(self.namespace, workload).await?).await
    }

    async fn helm(&self, arguments: &[&str], input: &str) -> Result<String> {
        let mut command = helm(arguments)?;
        let cache = self.cluster.kubeconfig().with_file_name("helm-cache");
        command.args(["--namespace", self.namespace]).env("KUBECONFIG", self.cluster.kubeconfig());
        command.env("KUBECACHEDIR", cache);
        tokio::select! {
            printed = run_with_input(command, input) => printed,
            Err(error) = self.run_jobs() => Err(error),
        }
    }

    async fn run_jobs(&self) -> Result<Infallible> {
        loop {
            let jobs = self.cluster.get(self.namespace, "jobs").await?;
            for job in items(&jobs["items"]).filter(|job| job["status"]["succeeded"].is_null()) {
                Pod::of(self.cluster, job).await?.run().await?;
                self.mark_complete(job).await?;
            }
            tokio::time::sleep(Duration::from_millis(500)).await;
        }
    }

    async fn mark_complete(&self, job: &Value) -> Result<()> {
        let time = &job["metadata"]["creationTimestamp"];
        let conditions = ["SuccessCriteriaMet", "Complete"].map(|name| json!({"type": name, "status": "True"}));
        let status = json!({"startTime": time, "completionTime": time, "succeeded": 1, "conditions": conditions});
        let (name, patch) = (text(&job["metadata"]["name"])?, json!({"status": status}).to_string());
        let options = ["--namespace", self.namespace, "--subresource=status", "--type=merge", "--patch", &patch];
        self.cluster.kubectl(&[&["patch", "job", name], &options[..]].concat()).await.map(drop)
    }
}
