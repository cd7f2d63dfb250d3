//! Outside programs that are driven by the scripts in `e2e/node` and `e2e/python`.

use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};

use crate::programs::cache;
use crate::{Process, checkout, free_port, random_text, run};

/// Runs a script of `e2e/node` to its end. It reads `input` and answers through `script.js`.
///
/// The script trusts the certificates in the file that the input's `certificateAuthority` names, if it has one.
pub async fn node(script: &str, input: Value) -> Result<Value> {
    answer(node_command(script, &input)?).await
}

/// Starts a script of `e2e/node` that keeps running.
pub fn node_server(script: &str, input: Value) -> Result<Process> {
    Process::spawn(script, node_command(script, &input)?)
}

/// Runs a script of `e2e/python`. It finds `input` in `SCRIPT_INPUT` and prints its answer as one line of JSON.
pub async fn python(script: &str, input: Value) -> Result<Value> {
    answer(python_command(script, &input)?).await
}

/// Starts a script of `e2e/python` that keeps running.
pub fn python_server(script: &str, input: Value) -> Result<Process> {
    Process::spawn(script, python_command(script, &input)?)
}

/// The fuzzer for OpenAPI documents.
pub fn schemathesis() -> Result<Command> {
    let program = cache()?.join("schemathesis/bin/schemathesis");
    ensure!(program.exists(), "schemathesis is missing: run `scripts/install schemathesis`");
    Ok(Command::new(program))
}

fn python_command(script: &str, input: &Value) -> Result<Command> {
    let interpreter = cache()?.join("python/bin/python");
    ensure!(interpreter.exists(), "the Python packages are missing: run `scripts/install python-packages`");
    let mut command = Command::new(interpreter);
    command.arg(checkout("e2e/python").join(script)).env("SCRIPT_INPUT", input.to_string());
    Ok(command)
}

fn node_command(script: &str, input: &Value) -> Result<Command> {
    let folder = checkout("e2e/node");
    ensure!(folder.join("node_modules").exists(), "the npm packages are missing: run `scripts/install node-packages`");
    let mut command = Command::new("node");
    command.arg(folder.join(script)).env("SCRIPT_INPUT", input.to_string());
    command.envs(input["certificateAuthority"].as_str().map(|path| ("NODE_EXTRA_CA_CERTS", path)));
    Ok(command)
}

async fn answer(command: Command) -> Result<Value> {
    let output = run(command).await?;
    let line = output.lines().last().context("the script gave no answer")?;
    serde_json::from_str(line).with_context(|| format!("the script's last line is no JSON:\n{output}"))
}

/// npm's `oidc-provider`, with one client. Its login page has the field `account` and the button "Continue".
pub struct Upstream {
    pub issuer: String,
    pub client_id: String,
    pub client_secret: String,
    pub process: Process,
}

impl Upstream {
    /// `accounts` maps each account's id to its claims.
    pub async fn start(redirect_uri: &str, accounts: Value) -> Result<Self> {
        let issuer = format!("http://127.0.0.1:{}", free_port()?);
        let (client_id, client_secret) = ("keystead".to_owned(), random_text()?);
        let client = json!({"client_id": client_id, "client_secret": client_secret, "redirect_uris": [redirect_uri]});
        let mut process =
            node_server("upstream.js", json!({"issuer": issuer, "client": client, "accounts": accounts}))?;
        process.wait_for_url(&format!("{issuer}/.well-known/openid-configuration")).await?;
        Ok(Self { issuer, client_id, client_secret, process })
    }
}
