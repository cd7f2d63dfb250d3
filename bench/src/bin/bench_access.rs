//! Measures the access context on loopback: `make bench-access`.
//!
//! The two optional arguments are the number of requests for each rate, and the size of the large tree.

use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use futures::{StreamExt, TryStreamExt, stream};
use keystead_e2e::{Installation, Process, Reply, SIGNING_KEY, User, free_port, http, run};
use serde_json::json;
use sqlx::postgres::PgPoolOptions;

/// Holds the database's URL when this program is started again to serve the bare route.
const BARE_DATABASE: &str = "KEYSTEAD_BENCH_BARE_DATABASE";
const PATH: &str = "/api/v1/me/access-context";
const CACHED_NODE: &str = "leaf-5-0";
const AT_ONCE: usize = 16;
/// More than there are requests at once, so that none shares a session with another.
const USERS: usize = 2 * AT_ONCE;
const CHANGES: usize = 50;
const ROUNDS: usize = 3;
const COLD_SAMPLES: usize = 100;

/// The yardstick: a process of its own with the same framework and pool, and one query by primary key.
async fn serve_bare(database_url: &str, address: &str) -> Result<()> {
    let pool = PgPoolOptions::new().max_connections(16).test_before_acquire(false).connect(database_url).await?;
    let name = async move || {
        let name = sqlx::query_scalar::<_, String>("SELECT name FROM modules WHERE code = $1").bind("m1");
        name.fetch_one(&pool).await.map_err(|_| axum::http::StatusCode::INTERNAL_SERVER_ERROR)
    };
    let routes = axum::Router::new().route("/", axum::routing::get(name));
    Ok(axum::serve(tokio::net::TcpListener::bind(address).await?, routes).await?)
}

/// A chain of 50 nodes with leaves at depths 5 and 50, ten modules licensed near the top, and `filler` further nodes, of
/// which every tenth has a licence.
fn tree(id: &str, filler: usize) -> String {
    format!(
        r#"SET keystead.workspace = '*';
        INSERT INTO modules (code, name, always_on, depends_on, node_types)
            SELECT 'm' || n, 'Module', n = 1, CASE WHEN n > 1 THEN ARRAY['m' || n / 2] ELSE '{{}}' END, '{{}}'
            FROM generate_series(1, 10) n ON CONFLICT DO NOTHING;
        INSERT INTO workspaces (id, name, status, created_at) VALUES ('{id}', '{id}', 'active', now());
        INSERT INTO members (workspace_id, user_id, role, created_at) SELECT '{id}', id, 'owner', now() FROM users;
        INSERT INTO nodes (workspace_id, id, parent_id, node_type) SELECT '{id}', *, 'site' FROM (
            SELECT '{id}', NULL
            UNION ALL SELECT 'c' || n, coalesce('c' || nullif(n - 1, 0), '{id}') FROM generate_series(1, 50) n
            UNION ALL SELECT 'leaf-' || depth || '-' || n, 'c' || depth - 1
                FROM unnest(ARRAY[5, 50]) depth, generate_series(0, {COLD_SAMPLES}) n
            UNION ALL SELECT 'f' || n, coalesce('f' || nullif(n / 8, 0), '{id}') FROM generate_series(1, {filler}) n) tree;
        INSERT INTO assignments (id, workspace_id, node_id, module_code, inherits, state, limits, created_at)
            SELECT concat('{id}', node, code), '{id}', node, code, true, 'active', '{{"seats": 50}}', now() FROM (
                SELECT 'c1' AS node, code FROM modules
                UNION ALL SELECT 'f' || n, 'm2' FROM generate_series(1, {filler}, 10) n) licensed;
        ANALYZE nodes, assignments"#
    )
}

struct Target {
    http: reqwest::Client,
    url: String,
    tokens: Vec<String>,
}

impl Target {
    async fn access_context(issuer: &str, users: &[User], workspace_id: &str) -> Result<Self> {
        let (http, mut tokens) = (http()?, Vec::new());
        for user in users {
            let login = http.post(format!("{issuer}/api/v1/auth/login?workspace_id={workspace_id}"));
            let reply = Reply::to(login.json(&json!({"email": user.email, "password": user.password}))).await?;
            tokens.push(reply.text("accessToken")?);
        }
        Ok(Self { http, url: format!("{issuer}{PATH}"), tokens })
    }

    async fn call(&self, number: usize, node: &str) -> Result<String> {
        let request = self.http.get(&self.url).query(&[("node", node)]);
        let reply = request.bearer_auth(&self.tokens[number % self.tokens.len()]).send().await?;
        Ok(reply.error_for_status()?.text().await?)
    }

    /// The milliseconds from changing a licence in the database until the cached answer shows it.
    async fn delay_of_change(&self, keystead: &Installation, seats: usize) -> Result<f64> {
        self.call(0, CACHED_NODE).await?;
        let change = format!(r#"UPDATE assignments SET limits = '{{"seats": {seats}}}' WHERE id = 'largec1m2'"#);
        let began = Instant::now();
        keystead.database.execute(&change).await?;
        while !self.call(0, CACHED_NODE).await?.contains(&format!(r#""seats":{seats}"#)) {
            ensure!(began.elapsed() < Duration::from_secs(10), "the change never showed");
        }
        Ok(began.elapsed().as_secs_f64() * 1e3)
    }

    async fn rate(&self, requests: usize) -> Result<f64> {
        let began = Instant::now();
        let calls = stream::iter(0..requests).map(|number| self.call(number, CACHED_NODE)).buffer_unordered(AT_ONCE);
        calls.try_for_each(async |_| Ok(())).await?;
        Ok(requests as f64 / began.elapsed().as_secs_f64())
    }
}

fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}

/// Each statement outside a transaction counts as one. A connection reports its count at the latest when it closes.
async fn transactions(keystead: &Installation) -> Result<f64> {
    tokio::time::sleep(Duration::from_secs(1)).await;
    let query = "SELECT xact_commit + xact_rollback AS count FROM pg_stat_database WHERE datname = current_database()";
    keystead.database.rows(query).await?[0]["count"].as_f64().context("no statistics")
}

#[tokio::main]
async fn main() -> Result<()> {
    if let Ok(database_url) = std::env::var(BARE_DATABASE) {
        return serve_bare(&database_url, &std::env::args().nth(1).context("no address")?).await;
    }
    let count = |position, default| std::env::args().nth(position).map_or(Ok(default), |text| text.parse::<usize>());
    let (requests, filler) = (count(1, 20_000)?, count(2, 50_000)?);

    let (keystead, folder) = (Installation::new().await?, tempfile::tempdir()?);
    std::fs::write(folder.path().join("key.yaml"), SIGNING_KEY)?;
    let mut apply = keystead.command(&["apply", "key.yaml", "--secrets-dir", "secrets"])?;
    apply.current_dir(&folder);
    run(apply).await?;
    let mut users = Vec::new();
    for number in 0..USERS {
        users.push(keystead.create_user(&format!("user{number}@example.com")).await?);
    }
    keystead.database.execute(&(tree("small", 0) + ";" + &tree("large", filler))).await?;

    let before = transactions(&keystead).await?;
    let mut idp = keystead.serve().await?;
    let small = Target::access_context(&idp.url, &users[..1], "small").await?;
    let large = Target::access_context(&idp.url, &users, "large").await?;
    large.rate(requests).await?;
    idp.stop().await?;
    let each = (transactions(&keystead).await? - before) / requests as f64;
    println!("database transactions for each cached request, start-up included: {each:.2}");
    idp.restart().await?;

    let address = format!("127.0.0.1:{}", free_port()?);
    let mut command = Command::new(std::env::current_exe()?);
    command.arg(&address).env(BARE_DATABASE, keystead.database.url());
    let bare = Target { http: large.http.clone(), url: format!("http://{address}/"), tokens: large.tokens.clone() };
    let mut bare_server = Process::spawn("the bare route", command)?;
    bare_server.wait_for_url(&bare.url).await?;
    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    for _ in 0..ROUNDS {
        ours.push(large.rate(requests).await?);
        theirs.push(bare.rate(requests).await?);
    }
    let (ours, theirs) = (median(ours), median(theirs));
    println!("cached access context: {ours:.0}/s; bare route: {theirs:.0}/s; ratio {:.2}", ours / theirs);

    // In turns, so that a busy moment of the machine falls on all alike.
    let mut cases = [(&small, 0, 5), (&large, filler, 5), (&large, filler, 50)].map(|case| (case, Vec::new()));
    for leaf in 1..=COLD_SAMPLES {
        for ((target, _, depth), samples) in &mut cases {
            let began = Instant::now();
            target.call(0, &format!("leaf-{depth}-{leaf}")).await?;
            samples.push(began.elapsed().as_secs_f64() * 1e3);
        }
    }
    for ((_, filler, depth), samples) in cases {
        let nodes = filler + 51 + 2 * (COLD_SAMPLES + 1);
        println!("not cached, depth {depth} in a tree of {nodes} nodes: median {:.2} ms", median(samples));
    }

    let replica = keystead.replica().await?;
    let other = Target { url: format!("{}{PATH}", replica.url), ..bare };
    let mut longest: f64 = 0.0;
    for seats in 1000..1000 + CHANGES {
        longest = longest.max(other.delay_of_change(&keystead, seats).await?);
    }
    println!("a changed licence shows on a second replica within {longest:.0} ms; the longest of {CHANGES}");
    Process::hide_logs();
    Ok(())
}
