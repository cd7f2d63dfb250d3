//! Keeping the database in step with files that someone is editing.

use std::collections::{BTreeMap, HashMap};
use std::path::PathBuf;
use std::sync::Arc;

use keystead_core::ownership::Owner;
use keystead_crds::{SigningKey, SigningKeySpec};
use keystead_store::declared::Holding;

use super::FolderSecrets;
use crate::manifests::{File, Finding, Manifests, Severity};
use crate::{Prune, Reconciler, Report, Resource};

/// What one look at the files found and did.
#[derive(Debug)]
pub struct Pass {
    /// While there are any, nothing is pruned.
    pub findings: Vec<Finding>,
    pub reports: Vec<Report>,
}

pub struct WatchedFolder {
    reconciler: Reconciler,
    secrets: Arc<FolderSecrets>,
    files: Option<Vec<File>>,
    /// Stands in for a file while it is broken, so that its keys go on rotating.
    last_good: HashMap<PathBuf, Manifests>,
    findings: Vec<Finding>,
    resources: Vec<Resource>,
}

impl WatchedFolder {
    /// `secrets` is the store that `reconciler` uses.
    pub fn new(reconciler: Reconciler, secrets: Arc<FolderSecrets>) -> Self {
        Self {
            reconciler,
            secrets,
            files: None,
            last_good: HashMap::new(),
            findings: Vec::new(),
            resources: Vec::new(),
        }
    }

    pub fn has_seen(&self, files: &[File]) -> bool {
        self.files.as_deref() == Some(files)
    }

    pub fn resources(&self) -> &[Resource] {
        &self.resources
    }

    /// Takes the files as they are now.
    pub async fn load(&mut self, files: Vec<File>) {
        let mut last_good = std::mem::take(&mut self.last_good);
        let mut parts = Vec::new();
        self.findings.clear();
        for file in &files {
            let mut read = Manifests::read_one(file, &self.reconciler.settings);
            let emptied = file.content.as_ref().is_ok_and(Vec::is_empty)
                && last_good.get(&file.path).is_some_and(|earlier| earlier.resources().len() > 0);
            if emptied || read.errors() > 0 {
                self.findings.extend(read.findings().iter().cloned().chain(emptied.then(|| emptied_file(file))));
                read = last_good.remove(&file.path).unwrap_or_else(|| read.without_findings());
            }
            self.last_good.insert(file.path.clone(), read.clone());
            parts.push(read);
        }
        let manifests = Manifests::join(parts);
        self.findings.extend_from_slice(manifests.findings());
        self.findings.sort();
        self.secrets.declare(&manifests).await;
        self.files = Some(files);

        let mut resources: Vec<_> = manifests.resources().cloned().collect();
        if !resources.iter().any(|resource| resource.id.kind == "SigningKey") && !self.may_hide_a_key().await {
            resources.push(self.default_signing_key());
        }
        let earlier = self.resources.drain(..).map(|resource| (resource.id.clone(), resource)).collect();
        self.resources = resources.into_iter().map(|resource| carry_over(resource, &earlier)).collect();
    }

    /// Reconciles what was last loaded.
    pub async fn converge(&mut self) -> anyhow::Result<Pass> {
        let prune = if self.findings.is_empty() { Prune::Missing } else { Prune::Nothing };
        let reports = self.reconciler.converge(&mut self.resources, prune).await?;
        Ok(Pass { findings: self.findings.clone(), reports })
    }

    /// Whether a broken file may declare the keys in the database, which a default key would then displace.
    async fn may_hide_a_key(&self) -> bool {
        let has_keys = |holdings: Vec<Holding>| holdings.iter().any(|holding| holding.owner.kind == "SigningKey");
        !self.findings.is_empty() && self.reconciler.holdings().await.map_or(true, has_keys)
    }

    fn default_signing_key(&self) -> Resource {
        let mut key = SigningKey::new("default", SigningKeySpec::default());
        key.metadata.namespace = Some(self.reconciler.settings.platform_namespace.clone());
        Resource::new(&key)
    }
}

/// An editor empties a file just before it writes it.
fn emptied_file(file: &File) -> Finding {
    let message = "the file is empty; delete it to remove the resources that it held".into();
    Finding { path: file.path.clone(), line: None, severity: Severity::Warning, message }
}

/// Does what an API server would on an update: keeps the status, and counts changes to the spec.
fn carry_over(resource: Resource, earlier: &BTreeMap<Owner, Resource>) -> Resource {
    let Some(earlier) = earlier.get(&resource.id) else { return resource };
    let generation = earlier.generation + i64::from(earlier.spec != resource.spec);
    Resource { generation, status: earlier.status.clone(), ..resource }
}
