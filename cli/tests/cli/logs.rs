//! The log of a running provider.

use std::process::Stdio;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use keystead_e2e::{Installation, free_port, http, wait_for_url};
use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;
use serde_json::{Value, json};
use tokio::process::{Child, Command};
use tokio::time::timeout;

const PATIENCE: Duration = Duration::from_secs(120);

#[tokio::test]
async fn an_access_line_is_json_like_the_others_and_is_written_while_idle_and_at_the_end() -> Result<()> {
    let keystead = Installation::new().await?;
    let mut idp = keystead.serve().await?;
    let jwks = format!("{}/.well-known/jwks.json", idp.url);
    http()?.get(&jwks).header("x-request-id", "first").send().await?;
    idp.wait_for_log("first").await?;
    http()?.get(&jwks).header("x-request-id", "last").send().await?;
    assert!(idp.stop().await?.success());

    let lines = idp.log().lines().map(serde_json::from_str).collect::<Result<Vec<Value>, _>>()?;
    let times = lines.iter().map(|line| line["timestamp"].as_str().unwrap());
    assert!(
        times
            .map(|time| (time.len(), time.parse::<chrono::DateTime<chrono::Utc>>()))
            .all(|it| matches!(it, (27, Ok(_))))
    );
    for id in ["first", "last"] {
        let line = lines.iter().find(|line| line["request_id"] == id).unwrap();
        let expected = json!({
            "timestamp": line["timestamp"], "level": "INFO", "target": "keystead::access", "request_id": id,
            "method": "GET", "route": "/.well-known/jwks.json", "status": 200, "micros": line["micros"].as_u64().unwrap(),
        });
        assert_eq!(*line, expected);
    }
    Ok(())
}

/// A provider that logs to a pipe which nobody reads, and has answered so many requests that it drops lines.
/// Returns it with the number of those requests.
async fn overflowing(keystead: &Installation) -> Result<(Child, u64)> {
    let ops = format!("127.0.0.1:{}", free_port()?);
    let mut command = Command::from(keystead.command(&["serve"])?);
    command.env("KEYSTEAD_LISTEN", format!("127.0.0.1:{}", keystead.port)).env("KEYSTEAD_OPS_LISTEN", &ops);
    let idp = command.stderr(Stdio::piped()).kill_on_drop(true).spawn()?;
    wait_for_url(&format!("http://{ops}/readyz")).await?;

    let http = http()?;
    let get = async |url: String| timeout(PATIENCE, http.get(url).send()).await?.context("no answer");
    for requests in 1..=20_000 {
        get(format!("{}/.well-known/jwks.json", keystead.issuer())).await?.error_for_status()?;
        if requests % 250 == 0 {
            let metrics = get(format!("http://{ops}/metrics")).await?.text().await?;
            let dropped = metrics.lines().find_map(|line| line.strip_prefix("keystead_log_lines_dropped_total "));
            if dropped.context("the metric is missing")? != "0" {
                get(format!("http://{ops}/readyz")).await?.error_for_status()?;
                return Ok((idp, requests));
            }
        }
    }
    bail!("no line was dropped, so the queue has no bound")
}

fn terminate(idp: &Child) -> Result<()> {
    Ok(kill(Pid::from_raw(idp.id().context("it has ended")?.try_into()?), Signal::SIGTERM)?)
}

#[tokio::test]
async fn a_log_that_nobody_reads_holds_up_no_request_probe_or_stop() -> Result<()> {
    let keystead = Installation::new().await?;
    let (mut idp, _) = overflowing(&keystead).await?;
    terminate(&idp)?;
    assert!(timeout(PATIENCE, idp.wait()).await??.success());
    Ok(())
}

#[tokio::test]
async fn a_reader_that_comes_back_gets_whole_lines_and_learns_how_many_are_missing() -> Result<()> {
    let keystead = Installation::new().await?;
    let (idp, requests) = overflowing(&keystead).await?;
    terminate(&idp)?;
    let log = String::from_utf8(timeout(PATIENCE, idp.wait_with_output()).await??.stderr)?;

    let lines = log.lines().map(serde_json::from_str).collect::<Result<Vec<Value>, _>>()?;
    let written = lines.iter().filter(|line| line["target"] == "keystead::access").count() as u64;
    let reports = lines.iter().filter(|line| line["target"] == "keystead::logs::output");
    assert_eq!(written + reports.filter_map(|line| line["count"].as_u64()).sum::<u64>(), requests);
    assert!(lines.iter().any(|line| line["message"] == "stopping"), "access lines crowded out another");
    Ok(())
}
