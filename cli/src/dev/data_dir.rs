//! The folder in which `keystead dev` keeps everything.

use std::fs::{self, DirBuilder, File};
use std::io::{ErrorKind, Write};
use std::os::unix::fs::DirBuilderExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use keystead_core::random;
use secrecy::{ExposeSecret, SecretString};
use serde::{Deserialize, Serialize};

const LOCK: &str = "lock";
/// Hidden, since the folder may lie inside the watched one.
const INSTANCE: &str = ".instance";

/// What another command needs to reach the running instance.
#[derive(Serialize, Deserialize)]
pub struct Instance {
    pub database_url: String,
    pub issuer: String,
}

/// No other `keystead dev` can use the folder while this exists.
pub struct DataDir {
    path: PathBuf,
    _lock: File,
}

impl DataDir {
    pub fn open(path: &Path) -> Result<Self> {
        let create = || {
            if !path.exists() {
                DirBuilder::new().recursive(true).mode(0o700).create(path)?;
                // It holds secrets, and usually lies in a checkout.
                fs::write(path.join(".gitignore"), "*\n")?;
            }
            File::options().create(true).append(true).open(path.join(LOCK))
        };
        let lock = create().with_context(|| format!("--data-dir: cannot write to {}", path.display()))?;
        // A command that asks whether an instance runs holds the lock for a moment too.
        let locked = (0..10).any(|attempt| {
            std::thread::sleep(std::time::Duration::from_millis(attempt * 10));
            lock.try_lock().is_ok()
        });
        ensure!(locked, "another `keystead dev` is using {}: stop it, or choose another --data-dir", path.display());
        let folder = Self { path: std::path::absolute(path)?, _lock: lock };
        folder.withdraw();
        Ok(folder)
    }

    pub fn join(&self, name: &str) -> PathBuf {
        self.path.join(name)
    }

    /// The random value in the file `name`, made the first time that it is asked for.
    pub fn kept_secret(&self, name: &str) -> Result<SecretString> {
        let path = self.join(name);
        match fs::read_to_string(&path) {
            Ok(text) => Ok(text.trim_end().into()),
            Err(error) if error.kind() == ErrorKind::NotFound => {
                let secret = SecretString::from(random::token());
                self.write(name, secret.expose_secret().as_bytes())?;
                Ok(secret)
            }
            Err(error) => Err(error).with_context(|| format!("cannot read {}", path.display())),
        }
    }

    pub fn announce(&self, instance: &Instance) -> Result<()> {
        self.write(INSTANCE, &serde_json::to_vec(instance)?)
    }

    fn withdraw(&self) {
        let _ = fs::remove_file(self.join(INSTANCE));
    }

    /// Whole or not at all, and for the owner only.
    fn write(&self, name: &str, content: &[u8]) -> Result<()> {
        let write = || {
            let mut draft = tempfile::NamedTempFile::new_in(&self.path)?;
            draft.write_all(content)?;
            draft.as_file().sync_all()?;
            anyhow::Ok(draft.persist(self.join(name))?)
        };
        write().map(drop).with_context(|| format!("cannot write {}", self.join(name).display()))
    }
}

impl Drop for DataDir {
    fn drop(&mut self) {
        self.withdraw();
    }
}

impl Instance {
    /// The `keystead dev` that is running in `data_dir`.
    pub fn running_in(data_dir: &Path) -> Result<Self> {
        let running = File::open(data_dir.join(LOCK)).is_ok_and(|lock| lock.try_lock_shared().is_err());
        match fs::read(data_dir.join(INSTANCE)) {
            Ok(json) if running => Ok(serde_json::from_slice(&json)?),
            _ => bail!("--data-dir: no `keystead dev` is ready in {}: start one there first", data_dir.display()),
        }
    }
}
