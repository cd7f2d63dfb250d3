//! A cluster as kubectl sees it. Nothing here depends on more than a kubeconfig.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::{checkout, eventually, keep_secret, keystead, random_text, run, run_with_input, tool};

/// Objects are named as kubectl names them: `oauthclient/storefront`.
pub struct Cluster {
    kubeconfig: PathBuf,
    folder: TempDir,
}

impl Cluster {
    pub fn connect(kubeconfig: PathBuf) -> Result<Self> {
        Ok(Self { kubeconfig, folder: TempDir::with_prefix("keystead-kubectl-")? })
    }

    pub fn kubeconfig(&self) -> &Path {
        &self.kubeconfig
    }

    /// Installs the CRDs that the binary prints, the namespace `keystead`, and the operator's account and roles.
    pub async fn install_keystead(&self) -> Result<()> {
        self.install_crds().await?;
        self.install_roles().await
    }

    pub(crate) async fn install_crds(&self) -> Result<()> {
        let mut crds = keystead()?;
        crds.arg("crds");
        run_with_input(self.command(&["apply", "--server-side", "--filename=-"])?, &run(crds).await?).await?;
        eventually("the CRDs are served", async || {
            self.kubectl(&["wait", "--for=condition=Established", "--all", "crd"]).await.map(drop)
        })
        .await
    }

    pub(crate) async fn install_roles(&self) -> Result<()> {
        self.create_namespaces(&["keystead"]).await?;
        let rbac = checkout("manifests/rbac");
        let source = if rbac.join("kustomization.yaml").exists() { "--kustomize" } else { "--filename" };
        self.kubectl(&["apply", "--server-side", source, &rbac.to_string_lossy()]).await.map(drop)
    }

    pub fn command(&self, arguments: &[&str]) -> Result<Command> {
        let mut command = tool("kubectl")?;
        command.env("KUBECONFIG", &self.kubeconfig).env("KUBECACHEDIR", self.folder.path()).args(arguments);
        Ok(command)
    }

    /// Runs kubectl as the administrator and returns what it printed.
    pub async fn kubectl(&self, arguments: &[&str]) -> Result<String> {
        run(self.command(arguments)?).await
    }

    /// Applies YAML or JSON documents.
    pub async fn apply(&self, manifests: &str) -> Result<()> {
        crate::secrets::note_manifests(manifests);
        let command = self.command(&["apply", "--server-side", "--force-conflicts", "--filename=-"])?;
        run_with_input(command, manifests).await.map(drop)
    }

    /// Applies documents, then waits until each has the condition `Ready` for its current generation.
    pub async fn apply_ready(&self, manifests: &str) -> Result<()> {
        self.apply(manifests).await?;
        let wait = self.command(&["wait", "--for=condition=Ready", "--timeout=120s", "--filename=-"])?;
        if let Err(error) = run_with_input(wait, manifests).await {
            let found = run_with_input(self.command(&["get", "--output=yaml", "--filename=-"])?, manifests).await?;
            return Err(error.context(found));
        }
        Ok(())
    }

    pub async fn create_namespaces(&self, names: &[&str]) -> Result<()> {
        let namespace = |name| json!({"apiVersion": "v1", "kind": "Namespace", "metadata": {"name": name}}).to_string();
        self.apply(&names.iter().map(namespace).collect::<String>()).await
    }

    /// An object, or with a bare kind a list.
    pub async fn get(&self, namespace: &str, object: &str) -> Result<Value> {
        Ok(serde_json::from_str(&self.kubectl(&["get", "--namespace", namespace, object, "--output=json"]).await?)?)
    }

    /// Changes an object with a JSON merge patch.
    pub async fn patch(&self, namespace: &str, object: &str, patch: Value) -> Result<()> {
        let patch = patch.to_string();
        self.kubectl(&["patch", "--namespace", namespace, object, "--type=merge", "--patch", &patch]).await.map(drop)
    }

    /// Deletes an object and waits for its finalizers.
    pub async fn delete(&self, namespace: &str, object: &str) -> Result<()> {
        self.kubectl(&["delete", "--namespace", namespace, object, "--timeout=120s"]).await.map(drop)
    }

    /// Does what the namespace controller would: marks the namespace, empties it, Secrets first, and finalizes it.
    pub async fn delete_namespace(&self, name: &str) -> Result<()> {
        self.kubectl(&["delete", "namespace", name, "--wait=false"]).await?;
        for kinds in ["secrets", "keystead"] {
            self.kubectl(&["delete", "--namespace", name, kinds, "--all", "--timeout=120s"]).await?;
        }
        let mut namespace = self.get(name, &format!("namespace/{name}")).await?;
        namespace["spec"]["finalizers"] = json!([]);
        let finalize = self.command(&["replace", "--raw", &format!("/api/v1/namespaces/{name}/finalize"), "-f-"])?;
        run_with_input(finalize, &namespace.to_string()).await.map(drop)
    }

    pub async fn wait_ready(&self, namespace: &str, object: &str) -> Result<()> {
        self.wait_for_condition(namespace, object, "status", "True").await.map(drop)
    }

    /// Waits until the `Ready` condition of the current generation has this reason, and returns the condition.
    pub async fn wait_for_reason(&self, namespace: &str, object: &str, reason: &str) -> Result<Value> {
        self.wait_for_condition(namespace, object, "reason", reason).await
    }

    async fn wait_for_condition(&self, namespace: &str, object: &str, field: &str, value: &str) -> Result<Value> {
        eventually(&format!("{object} in {namespace} has Ready.{field} {value}"), async || {
            let found = self.get(namespace, object).await?;
            let mut conditions = found["status"]["conditions"].as_array().into_iter().flatten();
            let ready =
                conditions.find(|condition| condition["type"] == "Ready").context("it has no Ready condition")?;
            ensure!(ready["observedGeneration"] == found["metadata"]["generation"], "{ready} is out of date");
            ensure!(ready[field] == value, "it has {ready}");
            Ok(ready.clone())
        })
        .await
    }

    /// The decoded keys of a Secret.
    pub async fn secret(&self, namespace: &str, name: &str) -> Result<BTreeMap<String, String>> {
        let secret = self.get(namespace, &format!("secret/{name}")).await?;
        let decode = |value: &Value| -> Result<String> {
            Ok(String::from_utf8_lossy(&BASE64_STANDARD.decode(value.as_str().unwrap_or_default())?).into_owned())
        };
        keep_secret("a client secret", &decode(&secret["data"]["client-secret"])?);
        secret["data"].as_object().into_iter().flatten().map(|(key, value)| Ok((key.clone(), decode(value)?))).collect()
    }

    /// A token from the TokenRequest API, like the one that a pod would mount. Without an audience, the API server's.
    pub async fn service_account_token(&self, namespace: &str, name: &str, audience: Option<&str>) -> Result<String> {
        let mut command = self.command(&["create", "token", "--namespace", namespace, name, "--duration=24h"])?;
        command.args(audience.map(|audience| format!("--audience={audience}")));
        Ok(run(command).await?.trim().to_owned())
    }

    /// Writes a kubeconfig for this cluster whose only credential is `token`.
    pub async fn kubeconfig_with_token(&self, token: &str) -> Result<PathBuf> {
        let current = self.kubectl(&["config", "view", "--flatten", "--minify", "--output=json"]).await?;
        let mut config: Value = serde_json::from_str(&current)?;
        config["users"][0]["user"] = json!({"token": token});
        let path = self.folder.path().join(format!("kubeconfig-{}", random_text()?));
        fs::write(&path, config.to_string())?;
        Ok(path)
    }
}
