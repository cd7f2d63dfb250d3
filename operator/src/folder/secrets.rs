//! Secrets as files, `<namespace>/<name>/<key>`, laid out as a pod would mount them.

use std::collections::BTreeMap;
use std::fs::{self, DirBuilder, OpenOptions};
use std::io::{self, Write};
use std::os::unix::fs::{DirBuilderExt, OpenOptionsExt};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use async_trait::async_trait;
use keystead_crds::marks::{ROLE_INPUT, ROLE_LABEL, ROLE_OUTPUT};
use serde::{Deserialize, Serialize};
use tokio::sync::RwLock;

use crate::manifests::Manifests;
use crate::{Secret, SecretStore};

/// Beside a namespace's Secrets, under a name that no Secret can have, so that a Secret's folder holds only keys.
const MARKS_FOLDER: &str = ".metadata";

#[derive(Default, Serialize, Deserialize)]
struct Marks {
    labels: BTreeMap<String, String>,
    annotations: BTreeMap<String, String>,
}

pub struct FolderSecrets {
    root: PathBuf,
    /// The Secrets among the manifests, by namespace and name.
    declared: RwLock<BTreeMap<(String, String), Secret>>,
}

impl FolderSecrets {
    /// Nothing is made until a Secret is written.
    pub fn new(root: PathBuf) -> Self {
        Self { root, declared: RwLock::default() }
    }

    /// Makes the folder now, so that a wrong path stops a command before it has changed the database.
    pub fn prepare(&self) -> Result<()> {
        let made = DirBuilder::new().recursive(true).mode(0o700).create(&self.root);
        made.with_context(|| format!("cannot make the folder {} for Secrets", self.root.display()))
    }

    /// Lets resources refer to the Secrets among `manifests`.
    pub async fn declare(&self, manifests: &Manifests) {
        let by_name = |secret: &Secret| ((secret.namespace.clone(), secret.name.clone()), secret.clone());
        *self.declared.write().await = manifests.secrets().map(by_name).collect();
    }

    /// The folder of a Secret's keys, and the file of its labels and annotations.
    fn paths(&self, namespace: &str, name: &str) -> Result<(PathBuf, PathBuf)> {
        let namespace = self.root.join(file_name(namespace)?);
        Ok((namespace.join(file_name(name)?), namespace.join(MARKS_FOLDER).join(name)))
    }

    fn read(&self, namespace: &str, name: &str) -> Result<Option<Secret>> {
        let (folder, marks) = self.paths(namespace, name)?;
        let mut data = BTreeMap::new();
        for entry in unless_missing(fs::read_dir(folder))?.into_iter().flatten() {
            let entry = entry?;
            if entry.path().is_file() {
                data.insert(entry.file_name().to_string_lossy().into_owned(), fs::read(entry.path())?);
            }
        }
        if data.is_empty() {
            return Ok(None);
        }
        let Marks { labels, annotations } = match unless_missing(fs::read(marks))? {
            Some(json) => serde_json::from_slice(&json)?,
            // Put here by hand, which is as clear an opt-in as the label.
            None => Marks { labels: [(ROLE_LABEL.into(), ROLE_INPUT.into())].into(), ..Marks::default() },
        };
        Ok(Some(Secret { namespace: namespace.into(), name: name.into(), labels, annotations, data, version: None }))
    }

    fn write(&self, secret: &Secret) -> Result<()> {
        let (folder, marks) = self.paths(&secret.namespace, &secret.name)?;
        let earlier = self.read(&secret.namespace, &secret.name)?.unwrap_or_default().data;
        let draft = marks.with_file_name(format!(".draft-{}", std::process::id()));
        for folder in [folder.as_path(), marks.parent().unwrap_or(&self.root)] {
            DirBuilder::new().recursive(true).mode(0o700).create(folder)?;
        }
        // The marks come first: keys without them would pass for someone else's Secret after a crash.
        let json =
            serde_json::to_vec(&Marks { labels: secret.labels.clone(), annotations: secret.annotations.clone() })?;
        replace(&marks, &json, &draft)?;
        for (key, value) in secret.data.iter().filter(|(key, value)| earlier.get(*key) != Some(value)) {
            replace(&folder.join(file_name(key)?), value, &draft)?;
        }
        for key in earlier.keys().filter(|key| !secret.data.contains_key(*key)) {
            fs::remove_file(folder.join(key))?;
        }
        Ok(())
    }

    fn describe(&self, verb: &str, namespace: &str, name: &str) -> String {
        format!("cannot {verb} {}", self.root.join(namespace).join(name).display())
    }
}

#[async_trait]
impl SecretStore for FolderSecrets {
    async fn get(&self, namespace: &str, name: &str) -> Result<Option<Secret>> {
        let declared = self.declared.read().await.get(&(namespace.into(), name.into())).cloned();
        let is_output = |secret: &Secret| secret.labels.get(ROLE_LABEL).is_some_and(|role| role == ROLE_OUTPUT);
        if declared.as_ref().is_some_and(|declared| !is_output(declared)) {
            return Ok(declared);
        }
        // A declared output is what the files start from; without its annotations it counts as not yet filled.
        let unfilled = declared.map(|declared| Secret { annotations: BTreeMap::new(), ..declared });
        Ok(self.read(namespace, name).with_context(|| self.describe("read", namespace, name))?.or(unfilled))
    }

    async fn put(&self, _before: Option<&Secret>, after: &Secret) -> Result<()> {
        self.write(after).with_context(|| self.describe("write", &after.namespace, &after.name))
    }

    async fn delete(&self, secret: &Secret) -> Result<()> {
        let (folder, marks) = self.paths(&secret.namespace, &secret.name)?;
        let removed = unless_missing(fs::remove_dir_all(folder)).and_then(|_| unless_missing(fs::remove_file(marks)));
        removed.map(drop).with_context(|| self.describe("remove", &secret.namespace, &secret.name))
    }
}

fn file_name(name: &str) -> Result<&str> {
    ensure!(Path::new(name).file_name().is_some_and(|last| last == name), "{name:?} cannot be the name of a file");
    Ok(name)
}

/// A reader sees the old content or the new, never a part.
fn replace(path: &Path, content: &[u8], draft: &Path) -> io::Result<()> {
    let mut file = OpenOptions::new().write(true).create(true).truncate(true).mode(0o600).open(draft)?;
    file.write_all(content)?;
    file.sync_data()?;
    fs::rename(draft, path)
}

fn unless_missing<T>(result: io::Result<T>) -> io::Result<Option<T>> {
    match result {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        other => other.map(Some),
    }
}

#[cfg(test)]
mod tests {
    use std::os::unix::fs::PermissionsExt;

    use super::*;

    fn secret(keys: &[&str]) -> Secret {
        Secret {
            namespace: "shop".into(),
            name: "web".into(),
            labels: [(ROLE_LABEL.into(), ROLE_OUTPUT.into())].into(),
            annotations: [("note".into(), "kept".into())].into(),
            data: keys.iter().map(|key| ((*key).to_owned(), b"value".to_vec())).collect(),
            version: None,
        }
    }

    #[tokio::test]
    async fn a_secret_comes_back_as_it_was_put_and_only_its_owner_can_read_it() {
        let root = tempfile::tempdir().unwrap();
        let store = FolderSecrets::new(root.path().into());
        for keys in [&["a", ".env"][..], &["b", ".env"]] {
            store.put(None, &secret(keys)).await.unwrap();
            assert_eq!(store.get("shop", "web").await.unwrap(), Some(secret(keys)));
        }
        assert_eq!(fs::metadata(root.path().join("shop/web/b")).unwrap().permissions().mode() & 0o777, 0o600);
        store.delete(&secret(&[])).await.unwrap();
        assert_eq!(store.get("shop", "web").await.unwrap(), None);
    }

    #[tokio::test]
    async fn no_name_leads_out_of_the_folder() {
        let root = tempfile::tempdir().unwrap();
        let store = FolderSecrets::new(root.path().join("secrets"));
        for name in ["..", "../x", "a/b", ".", ""] {
            assert!(store.put(None, &secret(&[name])).await.is_err(), "{name}");
            assert!(store.put(None, &Secret { name: name.into(), ..secret(&["a"]) }).await.is_err(), "{name}");
        }
    }
}
