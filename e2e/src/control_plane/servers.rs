//! The two processes of a control plane, and their files.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};
use aws_lc_rs::encoding::AsDer;
use aws_lc_rs::rsa::{KeyPair, KeySize};
use serde_json::{Value, json};
use tempfile::TempDir;

use super::etcd::{Contents, Etcd};
use crate::{Cluster, Process, free_port, random_text, tool};

pub const CERTIFICATE: &str = "apiserver.crt";

pub struct Servers {
    // Dropped first, or its log would end in nothing but the API server's broken connections.
    pub etcd: Etcd,
    pub api_server: Process,
    pub folder: TempDir,
    url: String,
    admin_token: String,
    /// What etcd held before the first test. Without it, the servers end with their test.
    pub pristine: Option<Contents>,
}

impl Servers {
    pub async fn start(flags: &[&str]) -> Result<Self> {
        let folder = TempDir::with_prefix("keystead-cluster-")?;
        let etcd = Etcd::start(folder.path())?;

        let admin_token = random_text()?;
        fs::write(folder.path().join("tokens.csv"), format!("{admin_token},admin,admin,system:masters\n"))?;
        let key = KeyPair::generate(KeySize::Rsa2048)?.as_der()?;
        fs::write(folder.path().join("accounts.key"), pem::encode(&pem::Pem::new("PRIVATE KEY", key.as_ref())))?;

        let port = free_port()?;
        let certificate = folder.path().join(CERTIFICATE).display().to_string();
        let mut command = tool("kube-apiserver")?;
        command
            .current_dir(&folder)
            // Trades memory for a quicker start.
            .env("GOGC", "400")
            .args([format!("--etcd-servers={}", etcd.url), format!("--secure-port={port}")])
            .args(["--bind-address=127.0.0.1", "--advertise-address=127.0.0.1", "--endpoint-reconciler-type=none"])
            .args(["--cert-dir=.", "--service-cluster-ip-range=10.0.0.0/24", "--enable-priority-and-fairness=false"])
            .args(["--authorization-mode=RBAC", "--token-auth-file=tokens.csv"])
            .args(["--service-account-key-file=accounts.key", "--service-account-signing-key-file=accounts.key"])
            .arg("--service-account-issuer=https://kubernetes.default.svc.cluster.local")
            // Strict clusters such as OpenShift have this on, and it asks more of the operator's role.
            .arg("--enable-admission-plugins=OwnerReferencesPermissionEnforcement")
            .args(flags.iter().map(|flag| flag.replace("{certificate}", &certificate)));
        let api_server = Process::spawn("kube-apiserver", command)?;

        let url = format!("https://127.0.0.1:{port}");
        let mut servers = Self { etcd, api_server, folder, url, admin_token, pristine: None };
        servers.wait_until_ready().await?;
        fs::write(servers.kubeconfig(), servers.admin_kubeconfig().to_string())?;
        Ok(servers)
    }

    pub async fn with_crds(flags: &[&str]) -> Result<Self> {
        let servers = Self::start(flags).await?;
        Cluster::connect(servers.kubeconfig())?.install_crds().await?;
        Ok(servers)
    }

    /// Forgets all that a test did, or fails.
    pub async fn reset(&mut self) -> Result<()> {
        self.etcd.go_back_to(self.pristine.as_ref().context("its first contents are unknown")?).await?;
        self.wait_until_ready().await
    }

    pub fn kubeconfig(&self) -> PathBuf {
        self.folder.path().join("kubeconfig")
    }

    fn certificate(&self) -> PathBuf {
        self.folder.path().join(CERTIFICATE)
    }

    pub async fn wait_until_ready(&mut self) -> Result<()> {
        let certificate = self.certificate();
        let url = format!("{}/readyz", self.url);
        let is_ready = async |_: &Process| {
            let roots = reqwest::Certificate::from_pem_bundle(&fs::read(&certificate)?)?;
            let http = reqwest::Client::builder().no_proxy().tls_certs_only(roots).build()?;
            http.get(&url).bearer_auth(&self.admin_token).send().await?.error_for_status()?;
            Ok(())
        };
        self.api_server.wait_until("is ready", is_ready).await
    }

    fn admin_kubeconfig(&self) -> Value {
        json!({
            "apiVersion": "v1",
            "kind": "Config",
            "current-context": "local",
            "clusters": [{"name": "local", "cluster": {"server": self.url, "certificate-authority": self.certificate()}}],
            "users": [{"name": "admin", "user": {"token": self.admin_token}}],
            "contexts": [{"name": "local", "context": {"cluster": "local", "user": "admin"}}],
        })
    }
}
