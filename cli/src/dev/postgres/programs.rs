//! Finding PostgreSQL's server programs, and running them as an account that PostgreSQL accepts.

use std::cmp::Reverse;
use std::os::unix::fs::{MetadataExt, chown};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, bail, ensure};
use nix::unistd::{Uid, User};

const OLDEST_VERSION: u32 = 15;

/// Folders whose entries are installations, on Debian, Red Hat, Alpine and macOS, and how those entries' names begin.
const INSTALLATIONS: [(&str, &str); 7] = [
    ("/usr/lib/postgresql", ""),
    ("/usr", "pgsql-"),
    ("/usr/libexec", "postgresql"),
    ("/usr/local", "pgsql"),
    ("/opt/homebrew/opt", "postgresql"),
    ("/usr/local/opt", "postgresql"),
    ("/Applications/Postgres.app/Contents/Versions", ""),
];

/// Whom the server runs as. PostgreSQL refuses root, so root lends it another account.
#[derive(Clone, Copy)]
pub enum Account {
    Own,
    Borrowed { uid: u32, gid: u32 },
}

impl Account {
    pub fn for_cluster(cluster: &Path) -> Self {
        if !Uid::effective().is_root() {
            return Self::Own;
        }
        let owner = fs::metadata(cluster).ok().filter(|found| found.uid() != 0).map(|found| (found.uid(), found.gid()));
        let postgres = || User::from_name("postgres").ok()?.map(|user| (user.uid.as_raw(), user.gid.as_raw()));
        const NOBODY: (u32, u32) = (65_534, 65_534);
        let (uid, gid) = owner.or_else(postgres).unwrap_or(NOBODY);
        Self::Borrowed { uid, gid }
    }

    pub fn give(self, path: &Path) -> Result<()> {
        let Self::Borrowed { uid, gid } = self else { return Ok(()) };
        chown(path, Some(uid), Some(gid)).with_context(|| format!("cannot give {} to user {uid}", path.display()))
    }

    /// A command that sees none of the caller's settings, which hold secrets and might hold `PGPORT` or a bad locale.
    pub fn command(self, program: impl AsRef<Path>) -> Command {
        let mut command = Command::new(program.as_ref());
        let kept = ["PATH", "LD_LIBRARY_PATH"].into_iter().filter_map(|name| Some((name, env::var_os(name)?)));
        command.env_clear().envs(kept).env("LC_ALL", "C").current_dir("/").process_group(0);
        if let Self::Borrowed { uid, gid } = self {
            command.uid(uid).gid(gid);
        }
        command
    }
}

/// The folder that holds `initdb` and `postgres`: of `version` if one is given, which an existing cluster needs.
pub fn find(account: Account, version: Option<u32>, scratch: &Path) -> Result<PathBuf> {
    let suits = |account, folder: &Path| {
        version_in(account, folder).is_some_and(|found| version.map_or(found >= OLDEST_VERSION, |only| found == only))
    };
    if let Some(folder) = system_folders().into_iter().find(|folder| suits(account, folder)) {
        return Ok(folder);
    }
    if let Some((installation, folder)) = fetched().filter(|(_, folder)| suits(Account::Own, folder)) {
        return match folder.strip_prefix(&installation) {
            Ok(inside) if !suits(account, &folder) => Ok(copy(account, &installation, scratch)?.join(inside)),
            _ => Ok(folder),
        };
    }
    match version {
        Some(version) => bail!(
            "the data folder was made by PostgreSQL {version}, whose programs are not on this machine: \
             install that version, or start afresh with another --data-dir"
        ),
        None => bail!(
            "PostgreSQL {OLDEST_VERSION} or later is not on this machine: install it (`make run` does), \
             put the folder of its `initdb` on PATH, or set KEYSTEAD_DATABASE_URL"
        ),
    }
}

fn system_folders() -> Vec<PathBuf> {
    let mut folders: Vec<_> = env::split_paths(&env::var_os("PATH").unwrap_or_default()).collect();
    for (parent, prefix) in INSTALLATIONS {
        let entries = fs::read_dir(parent).into_iter().flatten().flatten();
        let mut found: Vec<_> =
            entries.filter(|entry| entry.file_name().to_string_lossy().starts_with(prefix)).collect();
        found.sort_by_key(|entry| Reverse(entry.file_name()));
        folders.extend(found.iter().flat_map(|entry| [entry.path().join("bin"), entry.path()]));
    }
    // A link to `initdb` alone leads to the folder that has the rest.
    folders.iter().filter_map(|folder| Some(folder.join("initdb").canonicalize().ok()?.parent()?.to_owned())).collect()
}

/// Where `make run` puts PostgreSQL on a machine that has none, and the folder of its programs.
fn fetched() -> Option<(PathBuf, PathBuf)> {
    let chosen = env::var_os("XDG_CACHE_HOME").filter(|folder| !folder.is_empty()).map(PathBuf::from);
    let installation = chosen.or_else(|| Some(env::home_dir()?.join(".cache")))?.join("keystead/postgres");
    Some((installation.canonicalize().ok()?, installation.join("bin").canonicalize().ok()?))
}

/// Brings an installation out of root's home, where a borrowed account cannot reach it.
fn copy(account: Account, installation: &Path, scratch: &Path) -> Result<PathBuf> {
    let copy = scratch.join("installation");
    let copied = Command::new("cp").arg("-R").args([installation, &copy]).status()?.success();
    ensure!(copied, "cannot copy {} to {}", installation.display(), copy.display());
    if let Account::Borrowed { uid, gid } = account {
        let given = Command::new("chown").args(["-Rh", &format!("{uid}:{gid}")]).arg(&copy).status()?.success();
        ensure!(given, "cannot give {} to user {uid}", copy.display());
    }
    Ok(copy)
}

fn version_in(account: Account, folder: &Path) -> Option<u32> {
    // Prints "postgres (PostgreSQL) 15.8 (Debian 15.8-0+deb12u1)".
    let printed =
        String::from_utf8(account.command(folder.join("postgres")).arg("--version").output().ok()?.stdout).ok()?;
    printed.split_whitespace().nth(2)?.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
}
