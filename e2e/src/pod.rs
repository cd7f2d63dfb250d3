//! Stands in for the kubelet: runs a pod's container as a process, with what its spec gives it and nothing more.
//!
//! Volumes become folders, so a variable that names a path in one is rewritten. That is the only change.

use std::collections::BTreeMap;
use std::fs;
use std::process::Command;

use anyhow::{Context, Result, bail};
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::{Cluster, Service, keystead, run, run_with_input};

pub struct Pod<'a> {
    cluster: &'a Cluster,
    namespace: String,
    template: Value,
    files: TempDir,
}

impl<'a> Pod<'a> {
    /// The pod of a Deployment, StatefulSet or Job. Fails unless the API server would admit it.
    pub async fn of(cluster: &'a Cluster, workload: &Value) -> Result<Self> {
        let namespace = text(&workload["metadata"]["namespace"])?.to_owned();
        let template = workload["spec"]["template"].clone();
        let mut pod =
            json!({"apiVersion": "v1", "kind": "Pod", "metadata": {"name": "trial"}, "spec": template["spec"]});
        for claim in items(&workload["spec"]["volumeClaimTemplates"]) {
            let name = &claim["metadata"]["name"];
            let volume = json!({"name": name, "persistentVolumeClaim": {"claimName": name}});
            pod["spec"]["volumes"].as_array_mut().context("no volumes")?.push(volume);
        }
        let admit = cluster.command(&["create", "--namespace", &namespace, "--dry-run=server", "--filename=-"])?;
        run_with_input(admit, &pod.to_string()).await?;
        Ok(Self { cluster, namespace, template, files: TempDir::with_prefix("keystead-pod-")? })
    }

    pub fn spec(&self) -> &Value {
        &self.template["spec"]
    }

    /// Runs each container to its end.
    pub async fn run(&self) -> Result<()> {
        for container in items(&self.spec()["containers"]) {
            run(self.command(container).await?).await?;
        }
        Ok(())
    }

    /// Starts the one container, and waits until its probes pass. The pod must outlive the process.
    pub async fn start(&self) -> Result<Service> {
        let container = &self.spec()["containers"][0];
        let url = |name: &Value| {
            let port = items(&container["ports"]).find(|port| port["name"] == *name);
            port.map(|port| format!("http://127.0.0.1:{}", port["containerPort"]))
        };
        let ops_url = url(&"ops".into()).context("no port is named ops")?;
        let public_url = url(&"http".into()).unwrap_or_else(|| ops_url.clone());
        let mut service =
            Service::spawn(text(&container["args"][0])?, self.command(container).await?, public_url, ops_url)?;
        for probe in ["startupProbe", "livenessProbe", "readinessProbe"] {
            let get = &container[probe]["httpGet"];
            let base = url(&get["port"]).with_context(|| format!("{probe} names no port"))?;
            service.wait_for_url(&(base + text(&get["path"])?)).await?;
        }
        Ok(service)
    }

    async fn command(&self, container: &Value) -> Result<Command> {
        let mut command = keystead()?;
        command.env_clear().current_dir(self.files.path());
        command.args(items(&container["args"]).filter_map(Value::as_str));
        let mut mounts = Vec::new();
        for mount in items(&container["volumeMounts"]) {
            mounts.push(text(&mount["mountPath"])?);
            self.mount(&mount["name"], text(&mount["mountPath"])?).await?;
        }
        for variable in items(&container["env"]) {
            let value = match (variable["value"].as_str(), &variable["valueFrom"]["secretKeyRef"]) {
                (Some(path), _) if mounts.iter().any(|mount| path.starts_with(mount)) => {
                    format!("{}{path}", self.files.path().display())
                }
                (Some(value), _) => value.into(),
                (None, source) => self.secret_value(&source["name"], &source["key"]).await?,
            };
            command.env(text(&variable["name"])?, value);
        }
        if self.spec()["automountServiceAccountToken"] != false {
            let account = text(&self.spec()["serviceAccountName"])?;
            let token = self.cluster.service_account_token(&self.namespace, account, None).await?;
            command.env("KUBECONFIG", self.cluster.kubeconfig_with_token(&token).await?);
        }
        Ok(command)
    }

    async fn mount(&self, name: &Value, path: &str) -> Result<()> {
        let volume = items(&self.spec()["volumes"]).find(|volume| volume["name"] == *name).context("no such volume")?;
        let mut files = BTreeMap::new();
        if let Some(name) = volume["configMap"]["name"].as_str() {
            let found = self.cluster.get(&self.namespace, &format!("configmap/{name}")).await?;
            files = serde_json::from_value(found["data"].clone())?;
        } else if volume["projected"].is_null() {
            bail!("cannot mount {volume}");
        }
        for secret in items(&volume["projected"]["sources"]).map(|source| &source["secret"]) {
            for item in items(&secret["items"]) {
                files.insert(text(&item["path"])?.to_owned(), self.secret_value(&secret["name"], &item["key"]).await?);
            }
        }
        let folder = self.files.path().join(path.trim_start_matches('/'));
        fs::create_dir_all(&folder)?;
        Ok(files.iter().try_for_each(|(name, content)| fs::write(folder.join(name), content))?)
    }

    async fn secret_value(&self, name: &Value, key: &Value) -> Result<String> {
        let mut secret = self.cluster.secret(&self.namespace, text(name)?).await?;
        secret.remove(text(key)?).with_context(|| format!("Secret {name} has no key {key}"))
    }
}

pub(crate) fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

pub(crate) fn text(value: &Value) -> Result<&str> {
    value.as_str().with_context(|| format!("{value} is no text"))
}
