//! The private PostgreSQL of `keystead dev`. It listens on a socket only, and stops when this process ends.

mod programs;

use std::fs::{self, DirBuilder, File};
use std::io::Write;
use std::os::fd::{AsRawFd, OwnedFd};
use std::os::unix::fs::DirBuilderExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, anyhow, ensure};
use keystead_store::Store;
use programs::Account;
use tokio::process::{Child, ChildStdin};
use tokio::time::{sleep, timeout};

/// Recovery after a crash can take a while on a busy laptop.
const TIMEOUT: Duration = Duration::from_secs(120);
const POLL: Duration = Duration::from_millis(25);
const SETTINGS: [&str; 4] = ["listen_addresses=", "port=5432", "shared_buffers=32MB", "log_checkpoints=off"];

/// No superuser, since one would bypass row-level security.
const BOOTSTRAP: &str = "CREATE ROLE keystead LOGIN;\nCREATE DATABASE keystead OWNER keystead;\n";
/// The permissions of the socket's folder decide who gets this far.
const ACCESS: &str = "local keystead keystead trust\n";

pub struct PrivatePostgres {
    url: String,
    supervisor: Child,
    /// The server runs for as long as this is open.
    lifeline: Option<ChildStdin>,
    log: PathBuf,
}

impl PrivatePostgres {
    /// Starts the cluster in the folder `cluster`, which is made if there is none, and waits until it answers.
    pub async fn start(cluster: &Path) -> Result<Self> {
        let log = cluster.with_extension("log");
        let output = take_over(&log).await?;
        let account = Account::for_cluster(cluster);
        // A socket's path is limited to about 100 bytes, which the data folder's or TMPDIR's may exceed.
        let scratch =
            tempfile::Builder::new().prefix("keystead-").tempdir_in("/tmp").context("cannot write to /tmp")?;
        fs::set_permissions(scratch.path(), std::os::unix::fs::PermissionsExt::from_mode(0o700))?;
        let version = fs::read_to_string(cluster.join("PG_VERSION")).ok().and_then(|text| text.trim().parse().ok());
        account.give(scratch.path())?;
        let programs = programs::find(account, version, scratch.path())?;
        if !cluster.exists() {
            initialise(account, &programs, cluster).context("cannot set up the private PostgreSQL")?;
        }

        let (reachable, _open) = reach(account, cluster)?;
        let mut command = account.command("/bin/sh");
        command.args(["-c", include_str!("supervise.sh"), "keystead-postgres"]).arg(scratch.path());
        command.arg(programs.join("postgres")).arg("-D").arg(reachable).arg("-k").arg(scratch.path());
        command.args(SETTINGS.iter().flat_map(|setting| ["-c", setting]));
        command.stdin(Stdio::piped()).stdout(output.try_clone()?).stderr(output);
        let mut supervisor = tokio::process::Command::from(command).spawn().context("cannot start PostgreSQL")?;
        let url =
            format!("postgres:///keystead?host={}&port=5432&user=keystead&sslmode=disable", scratch.keep().display());

        let mut server = Self { url: url.clone(), lifeline: supervisor.stdin.take(), supervisor, log };
        let answers = async {
            while Store::connect(&url).await.is_err() {
                sleep(POLL).await;
            }
        };
        tokio::select! {
            failure = server.failure() => return Err(failure),
            waited = timeout(TIMEOUT, answers) => {
                waited.with_context(|| format!("PostgreSQL does not answer: see {}", server.log.display()))?;
            }
        }
        Ok(server)
    }

    pub fn url(&self) -> &str {
        &self.url
    }

    /// Completes only if the server ends without being told to.
    pub async fn failure(&mut self) -> anyhow::Error {
        let _ = self.supervisor.wait().await;
        let log = fs::read_to_string(&self.log).unwrap_or_default();
        let lines: Vec<_> = log.lines().collect();
        let ending = lines[lines.len().saturating_sub(5)..].join("\n");
        anyhow!("the private PostgreSQL stopped; {} ends:\n{ending}", self.log.display())
    }

    pub async fn stop(mut self) {
        self.lifeline = None;
        let _ = timeout(TIMEOUT, self.supervisor.wait()).await;
    }
}

/// Opens the log and locks it. The server inherits the lock, so this waits for an earlier one that is still stopping.
async fn take_over(log: &Path) -> Result<File> {
    let file = File::options().create(true).append(true).open(log);
    let file = file.with_context(|| format!("cannot write {}", log.display()))?;
    let free = async {
        while file.try_lock().is_err() {
            sleep(POLL).await;
        }
    };
    timeout(TIMEOUT, free).await.with_context(|| format!("an earlier PostgreSQL still writes {}", log.display()))?;
    file.set_len(0)?;
    Ok(file)
}

/// Builds the cluster under another name, so that an interrupted first start leaves nothing half made.
fn initialise(account: Account, programs: &Path, cluster: &Path) -> Result<()> {
    let draft = cluster.with_extension("new");
    if draft.exists() {
        fs::remove_dir_all(&draft)?;
    }
    DirBuilder::new().mode(0o700).create(&draft)?;
    account.give(&draft)?;
    let (reachable, _open) = reach(account, &draft)?;

    let mut initdb = account.command(programs.join("initdb"));
    initdb.args(["--username=postgres", "--auth=reject", "--encoding=UTF8", "--no-locale", "--no-sync", "-D"]);
    run(initdb.arg(&reachable), "")?;
    fs::write(draft.join("pg_hba.conf"), ACCESS)?;
    let mut single = account.command(programs.join("postgres"));
    run(single.args(["--single", "-c", "exit_on_error=on", "-D"]).arg(&reachable).arg("postgres"), BOOTSTRAP)?;
    Ok(fs::rename(draft, cluster)?)
}

/// A path by which `account` gets into `folder`, good for children started while the descriptor is open.
///
/// A borrowed account may not pass through the folders above, such as /root. A descriptor that it inherits leads
/// straight in, and opens nothing else to it.
fn reach(account: Account, folder: &Path) -> Result<(PathBuf, Option<OwnedFd>)> {
    if matches!(account, Account::Own) || !Path::new("/proc/self/fd").is_dir() {
        return Ok((std::path::absolute(folder)?, None));
    }
    let inheritable = nix::unistd::dup(File::open(folder)?)?;
    Ok((format!("/proc/self/fd/{}", inheritable.as_raw_fd()).into(), Some(inheritable)))
}

fn run(command: &mut Command, input: &str) -> Result<()> {
    let program = command.get_program().display().to_string();
    let spawned = command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::piped()).spawn();
    let mut child = spawned.with_context(|| format!("cannot run {program}"))?;
    let written = child.stdin.take().map_or(Ok(()), |mut stdin| stdin.write_all(input.as_bytes()));
    let output = child.wait_with_output()?;
    ensure!(output.status.success(), "{program} failed: {}", String::from_utf8_lossy(&output.stderr).trim());
    Ok(written?)
}
