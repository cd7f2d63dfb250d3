//! An account's life in Chromium, with mail through a real SMTP server.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use keystead_e2e::{Installation, Process, SIGNING_KEY, free_port, http, node, python_server, random_text};
use serde_json::json;

/// Runs `keystead dev` with the client `web`. Passkeys need a host name, so the issuer is on `localhost`.
async fn dev(keystead: &mut Installation, folder: &Path, redirect_uri: &str) -> Result<Process> {
    let client = format!(
        "apiVersion: keystead.dev/v1alpha1\nkind: OAuthClient\nmetadata: {{name: web, namespace: keystead}}\n\
         spec: {{redirectUris: ['{redirect_uri}']}}\n"
    );
    fs::create_dir(folder.join("manifests"))?;
    fs::write(folder.join("manifests/all.yaml"), format!("{SIGNING_KEY}---\n{client}"))?;
    keystead.set("KEYSTEAD_ISSUER", &format!("http://localhost:{}", keystead.port));
    keystead.set("KEYSTEAD_LISTEN", &format!("127.0.0.1:{}", keystead.port));
    let mut command =
        keystead.command(&["dev", "--ops-listen=127.0.0.1:0", "--manifests=manifests", "--data-dir=data"])?;
    command.current_dir(folder);
    let mut process = Process::spawn("dev", command)?;
    process.wait_for_log("(Keystead is running)").await?;
    Ok(process)
}

async fn sign_up(keystead: &Installation, email: &str) -> Result<()> {
    let signup = json!({"email": email, "password": random_text()?, "name": "Ada"});
    http()?.post(format!("{}/api/v1/auth/signup", keystead.issuer())).json(&signup).send().await?.error_for_status()?;
    Ok(())
}

#[tokio::test]
async fn every_way_in_returns_to_the_application_and_says_truly_how() -> Result<()> {
    let (folder, inbox) = (tempfile::tempdir()?, tempfile::tempdir()?);
    let (port, password) = (free_port()?, random_text()?);
    let mut smtp =
        python_server("mail_server.py", json!({"port": port, "password": password, "folder": inbox.path()}))?;
    smtp.wait_for_log("(listening)").await?;

    let mut keystead = Installation::new().await?;
    keystead.set("KEYSTEAD_SMTP_URL", &format!("smtp://keystead:{password}@127.0.0.1:{port}"));
    keystead.set("KEYSTEAD_MAIL_FROM", "Example <id@example.com>");
    keystead.set("KEYSTEAD_TERMS_FILE", "terms.txt");
    fs::write(folder.path().join("terms.txt"), "# Use\n\nKeep your password to yourself.\n")?;
    let redirect_uri = format!("http://127.0.0.1:{}/callback", free_port()?);
    let mut dev = dev(&mut keystead, folder.path(), &redirect_uri).await?;

    let read = |key: &str| fs::read_to_string(folder.path().join("data/secrets/keystead/web-oauth").join(key));
    let secret =
        json!({"issuer": read("issuer")?, "client-id": read("client-id")?, "client-secret": read("client-secret")?});
    let reached =
        node("accounts.js", json!({"secret": secret, "redirectUri": redirect_uri, "inbox": inbox.path()})).await?;
    let expected = json!({
        "registration": "email, urn:keystead:acr:1fa",
        "magic link": "email, urn:keystead:acr:1fa",
        "totp": "pwd otp mfa, urn:keystead:acr:mfa",
        "reset with a recovery code": "email recovery mfa, urn:keystead:acr:mfa",
        "passkey as second factor": "pwd hwk mfa, urn:keystead:acr:mfa",
        "passkey alone": "hwk mfa, urn:keystead:acr:mfa",
    });
    assert_eq!(reached, expected);

    sign_up(&keystead, "unknown@example.com").await?;
    dev.wait_for_log("(rejected for good).*answered 550").await?;
    assert!(dev.log().contains("answered 451") && !dev.log().contains("token="), "{}", dev.log());
    Ok(())
}

#[tokio::test]
async fn dev_lets_anyone_register_and_puts_the_link_in_a_file_and_the_log() -> Result<()> {
    let (folder, mut keystead) = (tempfile::tempdir()?, Installation::new().await?);
    let mut dev = dev(&mut keystead, folder.path(), "https://shop.example/callback").await?;
    sign_up(&keystead, "ada@example.com").await?;
    let link = dev.wait_for_log(r"(http://localhost:\d+/verify\?token=[\w-]+)").await?;
    let path = fs::read_dir(folder.path().join("data/mail"))?.next().context("there is no file")??.path();
    assert_eq!(path.extension(), Some("eml".as_ref()));
    assert!(fs::read_to_string(path)?.contains(&format!("\r\n{link}\r\n")));
    assert_eq!(http()?.get(link).send().await?.status(), 200);
    Ok(())
}
