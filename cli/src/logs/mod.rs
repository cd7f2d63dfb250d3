//! What is logged, and how.

mod output;

use std::backtrace::{Backtrace, BacktraceStatus};
use std::io::{IsTerminal, Write};
use std::panic::PanicHookInfo;
use std::sync::OnceLock;

use anyhow::Context;
use prometheus::IntCounter;
use tracing_subscriber::layer::SubscriberExt;
use tracing_subscriber::util::SubscriberInitExt;
use tracing_subscriber::{EnvFilter, Layer};

use self::output::Output;
use crate::traces::Traces;

const ACCESS_TARGET: &str = "keystead::access";

static OUTPUT: OnceLock<Output> = OnceLock::new();

#[derive(clap::Args)]
#[command(next_help_heading = "Logs")]
pub struct Logs {
    /// What to log, such as `debug` or `info,keystead::access=off` [default: info]
    #[arg(long, env = "KEYSTEAD_LOG", value_name = "FILTER")]
    log: Option<String>,

    /// How to write it [default: text on a terminal, else json]
    #[arg(long, env = "KEYSTEAD_LOG_FORMAT", value_name = "FORMAT")]
    log_format: Option<Format>,

    #[command(flatten)]
    traces: Traces,
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Format {
    Json,
    Text,
}

impl Logs {
    pub fn start(&self) -> anyhow::Result<()> {
        self.start_with("info", if std::io::stderr().is_terminal() { Format::Text } else { Format::Json })
    }

    /// With these defaults for what is not set.
    pub fn start_with(&self, filter: &str, format: Format) -> anyhow::Result<()> {
        let filter =
            EnvFilter::try_new(self.log.as_deref().unwrap_or(filter)).context("KEYSTEAD_LOG cannot be read")?;
        let output = Output::start()?;
        let logs = tracing_subscriber::fmt::layer().with_writer(output.clone());
        let logs = match self.log_format.unwrap_or(format) {
            Format::Json => logs.json().flatten_event(true).with_span_list(false).boxed(),
            Format::Text => logs.with_ansi(std::io::stderr().is_terminal()).boxed(),
        };
        tracing_subscriber::registry().with(self.traces.layer()?).with(logs.with_filter(filter)).init();
        std::panic::set_hook(Box::new(log_panic));
        OUTPUT.get_or_init(|| output);
        Ok(())
    }
}

/// For `/metrics`.
pub fn dropped_lines() -> anyhow::Result<IntCounter> {
    OUTPUT.get().map(Output::dropped_lines).context("the log has not been started")
}

/// Writes what is queued and then `last_words`, before the process ends. It gives up if nobody reads the log.
pub fn finish(last_words: &str) {
    match OUTPUT.get() {
        Some(output) => output.finish(last_words),
        None => drop(std::io::stderr().write_all(last_words.as_bytes())),
    }
}

/// The standard hook writes to standard error itself, and so can block for ever.
fn log_panic(panic: &PanicHookInfo) {
    let backtrace = Backtrace::capture();
    let backtrace = (backtrace.status() == BacktraceStatus::Captured).then(|| backtrace.to_string());
    let location = panic.location().map(ToString::to_string);
    tracing::error!(cause = panic.payload_as_str(), location, backtrace, "panicked");
    // A panic of the main thread ends the process.
    if std::thread::current().name() == Some("main") {
        finish("");
    }
}
