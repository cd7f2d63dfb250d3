//! Measures the operator against a real API server on loopback: `make bench-operator`.
//!
//! The two optional arguments are the numbers of clients for the second and the third measurement.

use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use base64::prelude::{BASE64_STANDARD, Engine};
use futures::{StreamExt, TryStreamExt, stream};
use keystead_e2e::{Client, Process, Reply, Stack};
use serde_json::{Value, json};

const LATENCY_SAMPLES: usize = 50;
const APPLIES_AT_ONCE: usize = 8;
const POLL: Duration = Duration::from_millis(2);
const LONGEST_WAIT: Duration = Duration::from_secs(1800);
const READY: &str = "keystead_operator_resources{kind=\"OAuthClient\",state=\"ready\"}";

/// The API server without kubectl, whose start alone takes longer than what is measured.
struct Api {
    http: reqwest::Client,
    url: String,
    token: String,
}

impl Api {
    fn of(stack: &Stack) -> Result<Self> {
        let config: Value = serde_json::from_slice(&std::fs::read(stack.control_plane.kubeconfig())?)?;
        let text = |pointer| {
            config.pointer(pointer).and_then(Value::as_str).map(str::to_owned).context("an unexpected kubeconfig")
        };
        let roots = reqwest::Certificate::from_pem_bundle(&std::fs::read(stack.control_plane.certificate())?)?;
        let http = reqwest::Client::builder().no_proxy().tls_certs_only(roots).build()?;
        Ok(Self { http, url: text("/clusters/0/cluster/server")?, token: text("/users/0/user/token")? })
    }

    async fn create_client(&self, number: usize) -> Result<()> {
        let client = json!({
            "apiVersion": "keystead.dev/v1alpha1",
            "kind": "OAuthClient",
            "metadata": {"name": format!("app-{number}")},
            "spec": {"grantTypes": ["client_credentials"], "secret": {"rotation": {"every": "30d"}}},
        });
        let url = format!("{}/apis/keystead.dev/v1alpha1/namespaces/bench/oauthclients", self.url);
        self.http.post(url).bearer_auth(&self.token).json(&client).send().await?.error_for_status()?.bytes().await?;
        Ok(())
    }

    async fn client_secret(&self, number: usize) -> Result<String> {
        let url = format!("{}/api/v1/namespaces/bench/secrets/app-{number}-oauth", self.url);
        let secret = Reply::to(self.http.get(url).bearer_auth(&self.token)).await?.body;
        Ok(String::from_utf8(
            BASE64_STANDARD.decode(secret["data"]["client-secret"].as_str().context("no Secret yet")?)?,
        )?)
    }

    /// Adds the clients with these numbers, and returns how long it took until all were Ready.
    async fn grow(&self, stack: &Stack, numbers: std::ops::Range<usize>) -> Result<Duration> {
        let (began, total) = (Instant::now(), numbers.end);
        stream::iter(numbers)
            .map(|number| self.create_client(number))
            .buffer_unordered(APPLIES_AT_ONCE)
            .try_collect::<()>()
            .await?;
        wait_for_metric(stack, READY, |ready| ready >= total as f64).await?;
        Ok(began.elapsed())
    }
}

async fn poll<T>(every: Duration, mut attempt: impl AsyncFnMut() -> Result<T>) -> Result<T> {
    let began = Instant::now();
    loop {
        match attempt().await {
            Err(_) if began.elapsed() < LONGEST_WAIT => tokio::time::sleep(every).await,
            outcome => return outcome,
        }
    }
}

async fn wait_for_metric(stack: &Stack, name: &str, reached: impl Fn(f64) -> bool) -> Result<()> {
    poll(Duration::from_millis(100), async || {
        ensure!(reached(stack.operator.metric(name).await?), "{name} never got there");
        Ok(())
    })
    .await
}

async fn report_memory(stack: &Stack, when: &str) -> Result<()> {
    wait_for_metric(stack, "keystead_operator_queue_depth", |depth| depth == 0.0).await?;
    let status = std::fs::read_to_string(format!("/proc/{}/status", stack.operator.id()))?;
    let megabytes = |field: &str| {
        let kibibytes =
            status.lines().find_map(|line| line.strip_prefix(field)?.split_whitespace().next()?.parse::<f64>().ok());
        kibibytes.map(|size| size * 1024.0 / 1e6).with_context(|| format!("no {field}"))
    };
    let (resident, peak, heap) = (megabytes("VmRSS:")?, megabytes("VmHWM:")?, megabytes("RssAnon:")?);
    println!(
        "memory {when}: {resident:.0} MB resident, of which {heap:.0} MB is not the program's file; peak {peak:.0} MB"
    );
    Ok(())
}

#[tokio::main]
async fn main() -> Result<()> {
    let count = |position, default| std::env::args().nth(position).map_or(Ok(default), |text| text.parse::<usize>());
    let (batch, total) = (count(1, 1_000)?, count(2, 10_000)?);
    let stack = &mut Stack::start().await?;
    stack.cluster.create_namespaces(&["bench"]).await?;
    let api = Api::of(stack)?;

    let mut latencies = Vec::new();
    let mut client =
        Client::from_secret([("client-id".into(), String::new()), ("issuer".into(), stack.issuer().into())].into())?;
    for number in 0..LATENCY_SAMPLES {
        let began = Instant::now();
        api.create_client(number).await?;
        client.id = format!("bench.app-{number}");
        client.password = Some(poll(POLL, async || api.client_secret(number).await).await?);
        poll(POLL, async || client.client_credentials().await?.text("access_token")).await?;
        latencies.push(began.elapsed());
    }
    latencies.sort();
    let (median, slowest) = (latencies[LATENCY_SAMPLES / 2], latencies[LATENCY_SAMPLES - 1]);
    println!(
        "from apply to a working token, {LATENCY_SAMPLES} clients in turn: median {median:.0?}, slowest {slowest:.0?}"
    );

    let so_far = LATENCY_SAMPLES + batch;
    println!(
        "from the first apply until {batch} clients are Ready: {:.1?}",
        api.grow(stack, LATENCY_SAMPLES..so_far).await?
    );

    let total = total.max(so_far);
    api.grow(stack, so_far..total).await?;
    report_memory(stack, &format!("with {total} clients")).await?;
    stack.operator.stop().await?;
    stack.operator.restart().await?;
    wait_for_metric(stack, "keystead_operator_reconciles_total", |passes| passes > total as f64).await?;
    report_memory(stack, "after a restart").await?;
    Process::hide_logs();
    Ok(())
}
