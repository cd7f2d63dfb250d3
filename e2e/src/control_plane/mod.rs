//! A real etcd and kube-apiserver on loopback. There are no nodes and no controller manager.

mod etcd;
mod servers;
mod spares;

use std::path::PathBuf;

use anyhow::{Context, Result};
use serde_json::Value;
use tempfile::TempDir;

use self::servers::{CERTIFICATE, Servers};
use crate::{secrets, tool};

pub struct ControlPlane {
    /// `None` for a cluster that someone else runs.
    servers: Option<Servers>,
    kubeconfig: PathBuf,
    /// For kubectl's cache.
    cache: TempDir,
}

impl ControlPlane {
    /// Starts with RBAC and ServiceAccount tokens. `flags` are further flags of kube-apiserver, in which
    /// `{certificate}` stands for the path of [`certificate`](Self::certificate).
    pub async fn start(flags: &[&str]) -> Result<Self> {
        Self::over(Servers::start(flags).await?)
    }

    /// One that holds Keystead's CRDs, and nothing else that a new one lacks. No other test has it meanwhile, but
    /// without `flags` it may have served an earlier one.
    pub async fn with_crds(flags: &[&str]) -> Result<Self> {
        if !flags.is_empty() {
            return Self::over(Servers::with_crds(flags).await?);
        }
        while let Some(mut spare) = spares::take()? {
            match spare.reset().await {
                Ok(()) => return Self::over(spare),
                Err(error) => println!("a spare control plane is not used again: {error:#}"),
            }
        }
        let mut servers = Servers::with_crds(&[]).await?;
        servers.pristine = Some(servers.etcd.contents().await?);
        Self::over(servers)
    }

    fn over(servers: Servers) -> Result<Self> {
        let cache = TempDir::with_prefix("keystead-kubectl-")?;
        Ok(Self { kubeconfig: servers.kubeconfig(), servers: Some(servers), cache })
    }

    /// A cluster that runs already. Only its [`kubeconfig`](Self::kubeconfig) is of use.
    pub(crate) fn attach(kubeconfig: &str) -> Result<Self> {
        Ok(Self { servers: None, kubeconfig: kubeconfig.into(), cache: TempDir::with_prefix("keystead-kubectl-")? })
    }

    /// The administrator's kubeconfig file.
    pub fn kubeconfig(&self) -> PathBuf {
        self.kubeconfig.clone()
    }

    /// The API server's certificate for 127.0.0.1, followed by its CA. Other servers of a test may borrow it.
    pub fn certificate(&self) -> PathBuf {
        self.kubeconfig.with_file_name(CERTIFICATE)
    }

    /// The private key of [`certificate`](Self::certificate).
    pub fn certificate_key(&self) -> PathBuf {
        self.kubeconfig.with_file_name("apiserver.key")
    }

    /// Takes the API server away. What it stored stays.
    pub fn kill(&mut self) -> Result<()> {
        self.for_this_test_alone()?.api_server.kill()
    }

    pub async fn restart(&mut self) -> Result<()> {
        let servers = self.for_this_test_alone()?;
        servers.api_server.restart()?;
        servers.wait_until_ready().await
    }

    fn for_this_test_alone(&mut self) -> Result<&mut Servers> {
        let servers = self.servers.as_mut().context("this test needs a control plane of its own")?;
        servers.pristine = None;
        Ok(servers)
    }

    /// Every Event, and the status of every resource of Keystead's, one a line.
    fn reports(&self) -> Result<String> {
        let mut kubectl = tool("kubectl")?;
        kubectl.env("KUBECONFIG", self.kubeconfig()).env("KUBECACHEDIR", self.cache.path());
        kubectl.args(["get", "events,keystead", "--all-namespaces", "--output=json", "--request-timeout=60s"]);
        let list: Value = serde_json::from_slice(&kubectl.output()?.stdout)?;
        let report = |item: &Value| format!("{}\n", if item["kind"] == "Event" { item } else { &item["status"] });
        Ok(crate::pod::items(&list["items"]).map(report).collect())
    }
}

impl Drop for ControlPlane {
    fn drop(&mut self) {
        // Without the CRDs there is nothing to list, and no operator has run.
        secrets::search("an Event or a status", &self.reports().unwrap_or_default());
        if let Some(servers) = self.servers.take_if(|servers| servers.pristine.is_some() && !std::thread::panicking()) {
            servers.api_server.show_log();
            drop(spares::keep(servers));
        }
    }
}
