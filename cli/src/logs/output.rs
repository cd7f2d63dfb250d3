//! Standard error, behind a bounded queue. Only the queue's thread writes, so a reader that stops holds up nothing.
//!
//! Access lines wait a moment to share a write; any other line wakes the thread, and takes them along.

use std::io::{self, Write};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use prometheus::IntCounter;
use tracing::Metadata;
use tracing_subscriber::fmt::MakeWriter;

const LONGEST_WAIT: Duration = Duration::from_millis(100);
const LONGEST_FLUSH: Duration = Duration::from_secs(2);
/// Access lines are written once they fill this.
const BATCH_BYTES: usize = 32 * 1024;
const ROOM_FOR_ACCESS_LINES: usize = 512 * 1024;
/// More than for access lines, so that those never crowd out a warning.
const ROOM: usize = 1024 * 1024;

#[derive(Clone)]
pub struct Output(Arc<Queue>);

struct Queue {
    state: Mutex<State>,
    due: Condvar,
    written: Condvar,
    dropped: IntCounter,
}

#[derive(Default)]
struct State {
    lines: Vec<u8>,
    is_due: bool,
    is_writing: bool,
}

impl Output {
    pub fn start() -> anyhow::Result<Self> {
        let dropped = IntCounter::new("keystead_log_lines_dropped_total", "Log lines that could not be written")?;
        let queue = Arc::new(Queue { state: Mutex::default(), due: Condvar::new(), written: Condvar::new(), dropped });
        let output = Self(queue.clone());
        std::thread::Builder::new().name("log".into()).spawn(move || queue.write_for_ever())?;
        Ok(output)
    }

    pub fn dropped_lines(&self) -> IntCounter {
        self.0.dropped.clone()
    }

    /// Queues `text` even if there is no room, and waits a short while for all that is queued to be written.
    pub fn finish(&self, text: &str) {
        let mut state = self.0.state();
        state.lines.extend_from_slice(text.as_bytes());
        self.0.wake(&mut state);
        let is_busy = |state: &mut State| state.is_writing || !state.lines.is_empty();
        drop(self.0.written.wait_timeout_while(state, LONGEST_FLUSH, is_busy));
    }
}

impl Queue {
    fn push(&self, line: &[u8], is_access: bool) {
        let mut state = self.state();
        if state.lines.len() >= if is_access { ROOM_FOR_ACCESS_LINES } else { ROOM } {
            return self.dropped.inc();
        }
        state.lines.extend_from_slice(line);
        if !is_access || state.lines.len() >= BATCH_BYTES {
            self.wake(&mut state);
        }
    }

    fn wake(&self, state: &mut State) {
        if !std::mem::replace(&mut state.is_due, true) {
            self.due.notify_one();
        }
    }

    fn write_for_ever(&self) {
        let mut lines = Vec::new();
        let mut reported = 0;
        loop {
            self.take_due(&mut lines);
            if io::stderr().write_all(&lines).is_err() {
                self.dropped.inc_by(lines.iter().filter(|byte| **byte == b'\n').count() as u64);
            } else if !lines.is_empty() && self.dropped.get() > reported {
                let count = self.dropped.get() - reported;
                reported += count;
                tracing::warn!(count, "log lines were dropped, since standard error did not take them");
            }
            lines.clear();
            lines.shrink_to(2 * BATCH_BYTES);
            self.state().is_writing = false;
            self.written.notify_all();
        }
    }

    /// Swaps the queued lines with an empty buffer, once they are due.
    fn take_due(&self, lines: &mut Vec<u8>) {
        let waited = self.due.wait_timeout_while(self.state(), LONGEST_WAIT, |state| !state.is_due);
        let (mut state, _) = waited.unwrap_or_else(PoisonError::into_inner);
        std::mem::swap(&mut state.lines, lines);
        state.is_due = false;
        state.is_writing = true;
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The formatter writes each line in one call, so a line is queued or dropped whole.
pub struct LineWriter<'a> {
    queue: &'a Queue,
    is_access: bool,
}

impl<'a> MakeWriter<'a> for Output {
    type Writer = LineWriter<'a>;

    fn make_writer(&'a self) -> LineWriter<'a> {
        LineWriter { queue: &self.0, is_access: false }
    }

    fn make_writer_for(&'a self, line: &Metadata) -> LineWriter<'a> {
        LineWriter { queue: &self.0, is_access: line.target() == super::ACCESS_TARGET }
    }
}

impl Write for LineWriter<'_> {
    fn write(&mut self, line: &[u8]) -> io::Result<usize> {
        self.queue.push(line, self.is_access);
        Ok(line.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
