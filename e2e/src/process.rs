//! Child processes: servers with a captured log, and commands that run to their end.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;
use regex::Regex;
use tempfile::NamedTempFile;
use tokio::io::AsyncWriteExt;

use crate::polling::{TIMEOUT, eventually, pause};
use crate::secrets;

/// Only against a hang: schemathesis takes minutes on a busy machine.
const LONGEST_COMMAND: Duration = Duration::from_secs(900);
const LOG_LINES_SHOWN: usize = 40;
const METRICS_TIMEOUT: Duration = Duration::from_secs(10);

static SHOWS_LOGS: AtomicBool = AtomicBool::new(true);

/// A running program. Dropping it kills the program.
pub struct Process {
    name: String,
    command: Command,
    child: Child,
    log: NamedTempFile,
    /// Where it serves `/metrics`, if it does.
    pub(crate) ops_address: Option<String>,
    /// As they were whenever it was about to end.
    metrics: String,
}

impl Process {
    pub fn spawn(name: &str, mut command: Command) -> Result<Self> {
        if secrets::is_keystead(&command) {
            secrets::note_settings(&command);
        }
        let log = tempfile::Builder::new().prefix("keystead-log-").append(true).tempfile()?;
        command.stdin(Stdio::null()).stdout(log.as_file().try_clone()?).stderr(log.as_file().try_clone()?);
        let child = command.spawn().with_context(|| format!("cannot start {name}"))?;
        Ok(Self { name: name.into(), command, child, log, ops_address: None, metrics: String::new() })
    }

    pub fn id(&self) -> u32 {
        self.child.id()
    }

    /// All that the program has written to either stream, across restarts.
    pub fn log(&self) -> String {
        String::from_utf8_lossy(&std::fs::read(self.log.path()).unwrap_or_default()).into_owned()
    }

    pub fn log_path(&self) -> &Path {
        self.log.path()
    }

    /// The command, to change before a [`restart`](Self::restart).
    pub fn command(&mut self) -> &mut Command {
        &mut self.command
    }

    pub fn signal(&mut self, signal: Signal) -> Result<()> {
        ensure!(self.child.try_wait()?.is_none(), "{} has exited already", self.name);
        if signal == Signal::SIGTERM {
            self.keep_metrics();
        }
        Ok(kill(Pid::from_raw(self.id().try_into()?), signal)?)
    }

    /// Ends the program as a crash would.
    pub fn kill(&mut self) -> Result<()> {
        self.keep_metrics();
        self.child.kill()?;
        self.child.wait()?;
        Ok(())
    }

    /// Ends the program as Kubernetes would, with SIGTERM.
    pub async fn stop(&mut self) -> Result<ExitStatus> {
        self.signal(Signal::SIGTERM)?;
        self.exit().await
    }

    /// Like [`stop`](Self::stop), for a `Drop`, which cannot await.
    pub(crate) fn stop_blocking(&mut self) -> Result<()> {
        self.end_blocking(Signal::SIGTERM)
    }

    pub(crate) fn end_blocking(&mut self, signal: Signal) -> Result<()> {
        self.signal(signal)?;
        let started = Instant::now();
        while self.child.try_wait()?.is_none() && started.elapsed() < TIMEOUT {
            std::thread::sleep(Duration::from_millis(50));
        }
        Ok(())
    }

    /// Waits until the program ends by itself.
    pub async fn exit(&mut self) -> Result<ExitStatus> {
        eventually(&format!("{} exits", self.name), async || self.child.try_wait()?.context("it is running")).await
    }

    /// Starts the program again, killing it first if it still runs.
    pub fn restart(&mut self) -> Result<()> {
        self.kill()?;
        self.child = self.command.spawn()?;
        Ok(())
    }

    /// Like [`eventually`], but fails at once if the program exits.
    pub async fn wait_until<T>(&mut self, what: &str, mut attempt: impl AsyncFnMut(&Self) -> Result<T>) -> Result<T> {
        let started = Instant::now();
        loop {
            let exit = self.child.try_wait()?;
            match (attempt(self).await, exit) {
                (Err(_), Some(status)) => bail!("{} ended with {status}:\n{}", self.name, self.end_of_log()),
                (Err(_), None) if started.elapsed() < TIMEOUT => pause(started).await,
                (outcome, _) => return outcome.with_context(|| format!("gave up waiting until {} {what}", self.name)),
            }
        }
    }

    /// Waits until `url`, which this program serves, answers with a success.
    pub async fn wait_for_url(&mut self, url: &str) -> Result<()> {
        let http = crate::http()?;
        let answers = async |_: &Self| Ok(http.get(url).send().await?.error_for_status().map(drop)?);
        self.wait_until(&format!("answers at {url}"), answers).await
    }

    /// Waits until the log matches a regular expression. Returns its first group, or else the whole match.
    pub async fn wait_for_log(&mut self, pattern: &str) -> Result<String> {
        let regex = Regex::new(pattern)?;
        self.wait_until(&format!("logs {pattern}"), async |process| {
            let log = process.log();
            let found = regex.captures(&log).context("no line matches")?;
            Ok(found.get(1).map_or(&found[0], |group| group.as_str()).to_owned())
        })
        .await
    }

    /// By hand, since a `Drop` cannot await.
    fn keep_metrics(&mut self) {
        let (Some(address), Ok(None)) = (&self.ops_address, self.child.try_wait()) else { return };
        let _ = TcpStream::connect(address).and_then(|mut stream| {
            stream.set_read_timeout(Some(METRICS_TIMEOUT))?;
            stream.write_all(b"GET /metrics HTTP/1.0\r\n\r\n")?;
            stream.read_to_string(&mut self.metrics)
        });
    }

    /// For a benchmark that has succeeded, whose results the logs would bury. A test's output shows only if it fails.
    pub fn hide_logs() {
        SHOWS_LOGS.store(false, Ordering::Relaxed);
    }

    pub(crate) fn show_log(&self) {
        if SHOWS_LOGS.load(Ordering::Relaxed) {
            println!("--- the end of the log of {} ---\n{}", self.name, self.end_of_log());
        }
    }

    fn end_of_log(&self) -> String {
        let log = self.log();
        let lines: Vec<_> = log.lines().collect();
        lines[lines.len().saturating_sub(LOG_LINES_SHOWN)..].join("\n")
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.kill();
        self.show_log();
        if secrets::is_keystead(&self.command) {
            secrets::search_log(&self.name, &self.command, &self.log());
            secrets::search(&format!("the metrics of {}", self.name), &self.metrics);
        }
    }
}

/// Runs a command to its end and returns its standard output. A failure is an error that holds both streams.
pub async fn run(command: Command) -> Result<String> {
    run_with_input(command, "").await
}

/// Like [`run`], with text on the standard input.
pub async fn run_with_input(command: Command, input: &str) -> Result<String> {
    let words = std::iter::once(command.get_program()).chain(command.get_args());
    let line = words.map(|word| word.to_string_lossy()).collect::<Vec<_>>().join(" ");
    let is_keystead = secrets::is_keystead(&command);
    if is_keystead {
        secrets::note_settings(&command);
    }
    let mut child = tokio::process::Command::from(command)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .kill_on_drop(true)
        .spawn()
        .with_context(|| format!("cannot start `{line}`"))?;
    let mut stdin = child.stdin.take().context("no standard input")?;
    // A program that fails early leaves its input unread; its own message is the one to report.
    let feed = async move { drop(stdin.write_all(input.as_bytes()).await) };
    let finished = tokio::time::timeout(LONGEST_COMMAND, async { tokio::join!(feed, child.wait_with_output()) });
    let output = finished.await.with_context(|| format!("`{line}` did not end"))?.1?;
    let (stdout, stderr) = (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
    if is_keystead {
        secrets::search(&format!("the standard error of `{line}`"), &stderr);
    }
    ensure!(output.status.success(), "`{line}` ended with {}:\n{stdout}{stderr}", output.status);
    Ok(stdout.into_owned())
}
