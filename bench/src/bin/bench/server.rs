//! A server on a core of its own, and what it costs to start and to keep.

use std::fs;
use std::net::SocketAddr;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use keystead_e2e::{free_port, http};
use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;
use tempfile::NamedTempFile;

/// `make bench` keeps everything else on core 1.
pub const CORE: &str = "0";
const LONGEST_START: Duration = Duration::from_secs(600);
const STARTS: usize = 3;
const IDLE_FOR: Duration = Duration::from_secs(5);

#[derive(Clone, Copy)]
pub struct Footprint {
    pub start_ms: f64,
    pub idle_mb: f64,
    /// The part that is not a file's pages, which the kernel can drop and processes share.
    pub own_mb: f64,
}

pub fn free_address() -> Result<SocketAddr> {
    Ok(([127, 0, 0, 1], free_port()?).into())
}

/// The same command, on the servers' core.
pub fn pinned(command: &Command) -> Command {
    let mut pinned = Command::new("taskset");
    pinned.args(["--cpu-list", CORE]).arg(command.get_program()).args(command.get_args());
    for (name, value) in command.get_envs() {
        match value {
            Some(value) => pinned.env(name, value),
            None => pinned.env_remove(name),
        };
    }
    pinned
}

pub struct Server {
    pub address: SocketAddr,
    ready_path: &'static str,
    command: Command,
    child: Child,
    /// A real file, so that a server that logs each request pays for it.
    log: NamedTempFile,
}

impl Server {
    pub async fn start(command: &Command, address: SocketAddr, ready_path: &'static str) -> Result<Self> {
        let (mut command, log) = (pinned(command), tempfile::Builder::new().append(true).tempfile()?);
        command.stdin(Stdio::null()).stdout(log.as_file().try_clone()?).stderr(log.as_file().try_clone()?);
        let child = command.spawn().context("cannot run taskset, which comes with util-linux")?;
        let mut server = Self { address, ready_path, command, child, log };
        server.wait_until_ready().await?;
        Ok(server)
    }

    pub fn url(&self, path: &str) -> String {
        format!("http://{}{path}", self.address)
    }

    /// The median of some starts on a database that is set up already, as it is for nearly every start.
    pub async fn restart(&mut self) -> Result<Footprint> {
        let mut starts = [Duration::ZERO; STARTS];
        for start in &mut starts {
            self.stop();
            let began = Instant::now();
            self.child = self.command.spawn()?;
            self.wait_until_ready().await?;
            *start = began.elapsed();
        }
        starts.sort();
        let start_ms = starts[STARTS / 2].as_secs_f64() * 1e3;
        tokio::time::sleep(IDLE_FOR).await;
        let id = self.child.id();
        Ok(Footprint { start_ms, idle_mb: megabytes(id, "VmRSS:")?, own_mb: megabytes(id, "RssAnon:")? })
    }

    async fn wait_until_ready(&mut self) -> Result<()> {
        let (http, url, began) = (http()?, self.url(self.ready_path), Instant::now());
        while !http.get(&url).send().await.is_ok_and(|reply| reply.status().is_success()) {
            let is_starting = self.child.try_wait()?.is_none() && began.elapsed() < LONGEST_START;
            ensure!(is_starting, "{url} never answered:\n{}", fs::read_to_string(&self.log)?);
            tokio::time::sleep((began.elapsed() / 100).max(Duration::from_millis(1))).await;
        }
        Ok(())
    }

    /// Not by SIGKILL, which a start script would not pass on.
    fn stop(&mut self) {
        if let Ok(None) = self.child.try_wait() {
            let _ = kill(Pid::from_raw(self.child.id().cast_signed()), Signal::SIGTERM);
            let _ = self.child.wait();
        }
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.stop();
    }
}

/// One of the kernel's figures for a process, with those of its children.
fn megabytes(id: u32, field: &str) -> Result<f64> {
    let status = fs::read_to_string(format!("/proc/{id}/status"))?;
    let own = status.lines().find_map(|line| line.strip_prefix(field)).context("no such figure")?;
    let mut total = own.trim().trim_end_matches(" kB").parse::<f64>()? * 1024.0 / 1e6;
    for child in fs::read_to_string(format!("/proc/{id}/task/{id}/children"))?.split_whitespace() {
        total += megabytes(child.parse()?, field)?;
    }
    Ok(total)
}
