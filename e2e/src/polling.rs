//! Waiting for something without guessing how long it takes.

use std::time::{Duration, Instant};

use anyhow::{Context, Result};

use crate::http;

/// Generous, because it only costs time when a test fails, and the machine may be busy.
pub(crate) const TIMEOUT: Duration = Duration::from_secs(120);

/// Repeats `attempt` until it succeeds. After two minutes it fails with `what` and the last error.
pub async fn eventually<T>(what: &str, mut attempt: impl AsyncFnMut() -> Result<T>) -> Result<T> {
    let started = Instant::now();
    loop {
        match attempt().await {
            Err(_) if started.elapsed() < TIMEOUT => pause(started).await,
            outcome => return outcome.with_context(|| format!("gave up waiting until {what}")),
        }
    }
}

/// Waits until `url` answers with a success.
pub async fn wait_for_url(url: &str) -> Result<()> {
    let http = http()?;
    eventually(&format!("{url} answers"), async || Ok(http.get(url).send().await?.error_for_status().map(drop)?)).await
}

/// Short at first, and longer as the wait goes on, so that polling does not starve what it waits for.
pub(crate) async fn pause(waiting_since: Instant) {
    tokio::time::sleep((waiting_since.elapsed() / 4).clamp(Duration::from_millis(25), Duration::from_millis(500)))
        .await;
}
