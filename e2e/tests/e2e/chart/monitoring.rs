use std::fs;

use anyhow::{Context, Result, ensure};
use keystead_e2e::{checkout, eventually, http, run, tool};
use regex::Regex;
use serde_json::{Value, json};

use super::Running;

fn alerts() -> Result<String> {
    Ok(fs::read_to_string(checkout("charts/keystead/files/alerts.yaml"))?)
}

fn dashboard_queries() -> Result<Vec<String>> {
    let dashboard: Value = serde_json::from_slice(&fs::read(checkout("charts/keystead/files/dashboard.json"))?)?;
    let panels = dashboard["panels"].as_array().context("no panels")?;
    let targets = panels.iter().filter_map(|panel| panel["targets"].as_array()).flatten();
    targets.map(|target| Ok(target["expr"].as_str().context("no query")?.to_owned())).collect()
}

#[tokio::test]
async fn each_alert_fires_when_it_should_and_only_then() -> Result<()> {
    let cases = checkout("charts/keystead/tests/alerts.yaml");
    let mut promtool = tool("promtool")?;
    promtool.args(["test", "rules"]).arg(&cases);
    run(promtool).await?;

    let (cases, manual) = (fs::read_to_string(cases)?, fs::read_to_string(checkout("docs/monitoring.md"))?);
    for alert in Regex::new(r"- alert: (\w+)")?.captures_iter(&alerts()?) {
        assert!(cases.contains(&alert[1]) && manual.contains(&alert[1]), "{} lacks a test or a remedy", &alert[1]);
    }
    Ok(())
}

#[tokio::test]
async fn prometheus_can_read_each_query_of_the_dashboard() -> Result<()> {
    let as_rule = |(index, query): (usize, &String)| json!({"record": format!("panel{index}"), "expr": query.replace("$__rate_interval", "1m")});
    let rules: Vec<_> = dashboard_queries()?.iter().enumerate().map(as_rule).collect();
    let file = tempfile::NamedTempFile::new()?;
    fs::write(&file, json!({"groups": [{"name": "dashboard", "rules": rules}]}).to_string())?;
    let mut promtool = tool("promtool")?;
    promtool.args(["check", "rules"]).arg(file.path());
    assert!(run(promtool).await?.contains(&format!("{} rules found", rules.len())));
    Ok(())
}

/// Each metric that an alert or a panel names is one that these processes report, with the labels that it selects by.
pub async fn check_that_each_metric_exists(running: &Running<'_>) -> Result<()> {
    let queries = alerts()? + &dashboard_queries()?.concat();
    let (selector, matcher) = (Regex::new(r"(keystead_\w+)(?:\{([^}]*)\})?")?, Regex::new(r#"(\w+)[=!]~?=?""#)?);
    ensure!(selector.is_match(&queries), "no query names a metric");
    eventually("each metric is reported", async || {
        let mut reported = String::new();
        for service in [&running.idp, &running.operator] {
            reported += &http()?.get(format!("{}/metrics", service.ops_url)).send().await?.text().await?;
        }
        for named in selector.captures_iter(&queries) {
            let sample = reported.lines().find(|line| line.split(['{', ' ']).next() == Some(&named[1]));
            let sample = sample.with_context(|| format!("there is no {}", &named[1]))?;
            // Prometheus adds the namespace.
            let labels = matcher.captures_iter(named.get(2).map_or("", |labels| labels.as_str()));
            for label in labels.filter(|label| &label[1] != "namespace") {
                ensure!(sample.contains(&format!("{}=", &label[1])), "{sample} has no label {}", &label[1]);
            }
        }
        Ok(())
    })
    .await
}
