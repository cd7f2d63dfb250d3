//! What someone sees after `make run`.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};
use keystead_e2e::{Process, Verifier, checkout, free_port, keystead, node, run};
use serde_json::{Value, json};
use tempfile::TempDir;

async fn start(folder: &Path, address: &str) -> Result<Process> {
    let mut command = keystead()?;
    command.current_dir(folder).args(["dev", "--listen", address, "--manifests"]).arg(checkout("manifests/examples"));
    let mut dev = Process::spawn("keystead dev", command)?;
    dev.wait_for_log("Ctrl-C").await?;
    Ok(dev)
}

/// Runs the printed line in a shell, and returns the access token.
async fn paste(line: &str, folder: &Path) -> Result<String> {
    let mut shell = Command::new("sh");
    shell.current_dir(folder).env("no_proxy", "127.0.0.1").args(["-c", line]);
    let reply: Value = serde_json::from_str(&run(shell).await?)?;
    Ok(reply["access_token"].as_str().with_context(|| reply.to_string())?.into())
}

#[tokio::test]
async fn the_printed_page_user_and_curl_line_still_work_after_a_restart() -> Result<()> {
    let (folder, address) = (TempDir::new()?, format!("127.0.0.1:{}", free_port()?));
    let issuer = format!("http://{address}");
    let mut dev = start(folder.path(), &address).await?;
    let user = json!({
        "email": dev.wait_for_log(r"Email +(\S+)").await?,
        "password": dev.wait_for_log(r"Password +(\S+)").await?,
    });
    let visit = json!({"url": dev.wait_for_log(r"Sign in at (\S+)").await?, "user": user});
    let curl = dev.wait_for_log("curl .*").await?;
    let token = paste(&curl, folder.path()).await?;

    assert!(dev.stop().await?.success());
    let mut dev = start(folder.path(), &address).await?;

    assert_eq!(node("demo.js", visit).await?["east-depot"], json!(["customs", "shipments", "tracking"]));
    let verifier = Verifier::load(&issuer).await?;
    for token in [token, paste(&curl, folder.path()).await?] {
        assert_eq!(verifier.verify(&token, &issuer, "shipments-api")?["client_id"], "dispatch");
    }
    assert!(dev.stop().await?.success());
    Ok(())
}
