use std::fs;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use keystead_e2e::{Database, Process, claims, eventually, http, run, run_with_input};
use serde_json::{Value, json};
use sqlx::{Connection, PgConnection};

use crate::project::{Outcome, Project, service};

const DEV: &str = "dev --listen 127.0.0.1:0 --ops-listen 127.0.0.1:0";

/// The process, and its URL.
async fn start(command: Command) -> Result<(Process, String)> {
    let mut dev = Process::spawn("dev", command)?;
    let url = dev.wait_for_log(r"(?s)running at (\S+).*Ctrl-C").await?;
    Ok((dev, url))
}

/// Follows the project's folder, without a private PostgreSQL.
async fn start_on(database: &Database, project: &Project) -> Result<(Process, String)> {
    let mut command = project.command(&format!("{DEV} --manifests identity"));
    command.env("KEYSTEAD_DATABASE_URL", database.url());
    start(command).await
}

async fn token_status(url: &str, id: &str, secret: &str) -> Result<u16> {
    let request = http()?.post(format!("{url}/oidc/token")).basic_auth(id, Some(secret));
    Ok(request.form(&[("grant_type", "client_credentials")]).send().await?.status().as_u16())
}

async fn login_status(url: &str, email: &str, password: &str) -> Result<u16> {
    let request = http()?.post(format!("{url}/api/v1/auth/login")).json(&json!({"email": email, "password": password}));
    Ok(request.send().await?.status().as_u16())
}

async fn jwks(url: &str) -> Result<Value> {
    Ok(http()?.get(format!("{url}/.well-known/jwks.json")).send().await?.json().await?)
}

#[tokio::test]
async fn with_no_settings_the_examples_are_ready_and_what_is_printed_works() -> Result<()> {
    let project = Project::new();
    let (mut dev, url) = start(project.command(DEV)).await?;
    assert!(dev.log().contains("11 of 11 resources ready"), "{}", dev.log());

    let password = dev.wait_for_log(r"Password +(\S+)").await?;
    assert_eq!(login_status(&url, "demo@harbor.example", &password).await?, 200);
    let mut curl = Command::new("sh");
    curl.args(["-c", &dev.wait_for_log("curl .*").await?]).env("no_proxy", "*");
    let answer: Value = serde_json::from_str(&run(curl).await?)?;
    assert_eq!(claims(answer["access_token"].as_str().context("no token")?)?["scope"], "shipments:read");

    project.run(DEV).is(1, "another `keystead dev` is using .keystead");
    assert_eq!(project.read(".keystead/.gitignore")?, "*\n");
    assert!(dev.stop().await?.success());
    assert!(!project.path(".keystead/postgres/postmaster.pid").exists());
    Ok(())
}

#[tokio::test]
async fn the_private_database_stops_with_a_killed_parent_and_keeps_its_data() -> Result<()> {
    let project = Project::new();
    let data = format!("{}/data", "too-long-for-a-socket-".repeat(8));
    let arguments = format!("{DEV} --manifests identity --data-dir {data}");
    let create = format!("user create --email ada@example.com --password-stdin --data-dir {data}");
    let (mut dev, url) = start(project.command(&arguments)).await?;
    assert!(run_with_input(project.command(&create), "a long password 4 ada").await?.starts_with("usr_"));
    let keys = jwks(&url).await?;
    assert_eq!(keys["keys"][0]["alg"], "RS256");

    let instance: Value = serde_json::from_str(&project.read(&format!("{data}/.instance"))?)?;
    let database_url = instance["database_url"].as_str().context("no URL")?;
    let mut connection = PgConnection::connect(database_url).await?;
    let facts = "SELECT current_setting('is_superuser'), current_setting('listen_addresses')";
    assert_eq!(
        sqlx::query_as::<_, (String, String)>(facts).fetch_one(&mut connection).await?,
        ("off".into(), "".into())
    );
    assert!(PgConnection::connect(&database_url.replace("user=keystead", "user=postgres")).await.is_err());

    dev.kill()?;
    eventually("PostgreSQL stops", async || {
        ensure!(!project.path(&format!("{data}/postgres/postmaster.pid")).exists(), "it still runs");
        Ok(())
    })
    .await?;
    let refusal = run_with_input(project.command(&create), "a long password 4 ada").await.unwrap_err();
    assert!(refusal.to_string().contains("no `keystead dev` is ready"), "{refusal}");

    let (mut dev, url) = start(project.command(&arguments)).await?;
    assert_eq!(jwks(&url).await?, keys);
    assert_eq!(login_status(&url, "ada@example.com", "a long password 4 ada").await?, 200);
    assert!(!dev.log().contains("Password"), "a folder without the examples gets no demo");
    assert_eq!(http()?.get(format!("{url}/demo")).send().await?.status(), 404);
    dev.stop().await?;
    Ok(())
}

#[tokio::test]
async fn edits_take_effect_and_a_broken_file_prunes_nothing() -> Result<()> {
    let (project, database) = (Project::new(), Database::create().await?);
    project.write("identity/a.yaml", &service("a", ""));
    project.write("identity/b.yaml", &service("b", ""));
    let (mut dev, url) = start_on(&database, &project).await?;
    assert!(!project.path(".keystead/postgres").exists());
    let secret = |name: &str| project.read(&format!(".keystead/secrets/shop/{name}-oauth/client-secret"));
    let answers = async |name: &str, secret: &str, status| {
        eventually(&format!("{name} gets {status}"), async || {
            ensure!(token_status(&url, &format!("shop.{name}"), secret).await? == status, "not yet");
            Ok(())
        })
        .await
    };
    let (a, b) = (secret("a")?, secret("b")?);

    project.write("identity/a.yaml", "");
    dev.wait_for_log("a.yaml: warning: the file is empty").await?;
    project.write("identity/a.yaml", &service("a", "scopes: [unclosed"));
    dev.wait_for_log(r"a.yaml:\d+: error: not valid YAML").await?;
    fs::remove_file(project.path("identity/b.yaml"))?;
    project.write("identity/c.yaml", &service("c", ""));
    dev.wait_for_log(r"\+ OAuthClient shop/c").await?;
    answers("c", &secret("c")?, 200).await?;
    assert_eq!((token_status(&url, "shop.a", &a).await?, token_status(&url, "shop.b", &b).await?), (200, 200));

    project.write("identity/a.yaml", &service("a", ""));
    answers("b", &b, 401).await?;
    assert_eq!(secret("a")?, a);

    fs::remove_dir_all(project.path(".keystead/secrets/shop/a-oauth"))?;
    let replaced = eventually("the Secret is put back", async || secret("a")).await?;
    answers("a", &replaced, 200).await?;

    fs::rename(project.path("identity"), project.path("moved"))?;
    dev.wait_for_log("identity: error: cannot be read").await?;
    assert_eq!(token_status(&url, "shop.a", &replaced).await?, 200);
    Ok(())
}

#[tokio::test]
async fn keys_rotate_on_schedule_with_no_edit() -> Result<()> {
    let (project, database) = (Project::new(), Database::create().await?);
    let spec = "{algorithm: ES256, rotation: {every: 2s, publishAhead: 1s, overlap: 1s}}";
    let key =
        format!("{{apiVersion: keystead.dev/v1alpha1, kind: SigningKey, metadata: {{name: fast}}, spec: {spec}}}");
    project.write("identity/key.yaml", &key);
    let (_dev, url) = start_on(&database, &project).await?;
    let first = jwks(&url).await?.to_string();
    assert!(!first.contains("RS256"), "the folder has a key, so it gets no default one");
    eventually("a key signs that was not published at first", async || {
        ensure!(!first.contains(&jwks(&url).await?["keys"][0]["kid"].to_string()), "not yet");
        Ok(())
    })
    .await
}

#[tokio::test]
async fn a_start_with_a_broken_key_file_keeps_the_keys_and_applies_the_rest() -> Result<()> {
    let (project, database) = (Project::new(), Database::create().await?);
    let key = |spec| {
        format!("{{apiVersion: keystead.dev/v1alpha1, kind: SigningKey, metadata: {{name: default}}, spec: {spec}}}")
    };
    project.write("identity/all.yaml", &key("{algorithm: ES256}"));
    let (dev, url) = start_on(&database, &project).await?;
    let keys = jwks(&url).await?;
    drop(dev);

    project.write("identity/all.yaml", &format!("{}\n---\n{}", key("{algoritm: ES256}"), service("a", "")));
    let (dev, url) = start_on(&database, &project).await?;
    assert!(dev.log().contains("did you mean `algorithm`?"), "{}", dev.log());
    assert_eq!(jwks(&url).await?, keys);
    let secret = project.read(".keystead/secrets/shop/a-oauth/client-secret")?;
    assert_eq!(token_status(&url, "shop.a", &secret).await?, 200);
    Ok(())
}

#[test]
fn a_wrong_setting_is_named() {
    let project = Project::new();
    project.run("dev --manifests missing").is(1, "--manifests: there is no folder missing");
    let taken = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    Outcome::of(project.command("dev --listen").arg(taken.local_addr().unwrap().to_string())).is(1, "cannot listen on");
}
