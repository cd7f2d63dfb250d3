//! An account's life in Chromium, with mail through a real SMTP server.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use keystead_e2e::{Installation, Process, SIGNING_KEY, Upstream, free_port, http, node, python_server, random_text};
use serde_json::json;

/// Runs `keystead dev` with the client `web` and `more`. Passkeys need a host name, so the issuer is on `localhost`.
async fn dev(keystead: &mut Installation, folder: &Path, redirect_uri: &str, more: &str) -> Result<Process> {
    let client = format!(
        "apiVersion: keystead.dev/v1alpha1\nkind: OAuthClient\nmetadata: {{name: web, namespace: keystead}}\n\
         spec: {{redirectUris: ['{redirect_uri}']}}\n"
    );
    fs::create_dir(folder.join("manifests"))?;
    fs::write(folder.join("manifests/all.yaml"), format!("{SIGNING_KEY}---\n{client}{more}"))?;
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
    let settings = json!({"port": port, "password": password, "folder": inbox.path(), "greylists": true});
    let mut smtp = python_server("mail_server.py", settings)?;
    smtp.wait_for_log("(listening)").await?;

    let mut keystead = Installation::new().await?;
    keystead.set("KEYSTEAD_SMTP_URL", &format!("smtp://keystead:{password}@127.0.0.1:{port}"));
    keystead.set("KEYSTEAD_MAIL_FROM", "Example <id@example.com>");
    keystead.set("KEYSTEAD_TERMS_FILE", "terms.txt");
    fs::write(folder.path().join("terms.txt"), "# Use\n\nKeep your password to yourself.\n")?;
    let redirect_uri = format!("http://127.0.0.1:{}/callback", free_port()?);
    let mut dev = dev(&mut keystead, folder.path(), &redirect_uri, "").await?;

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
    let mut dev = dev(&mut keystead, folder.path(), "https://shop.example/callback", "").await?;
    sign_up(&keystead, "ada@example.com").await?;
    let link = dev.wait_for_log(r"(http://localhost:\d+/verify\?token=[\w-]+)").await?;
    let path = fs::read_dir(folder.path().join("data/mail"))?.next().context("there is no file")??.path();
    assert_eq!(path.extension(), Some("eml".as_ref()));
    assert!(fs::read_to_string(path)?.contains(&format!("\r\n{link}\r\n")));
    assert_eq!(http()?.get(link).send().await?.status(), 200);
    Ok(())
}

/// A device, an invitation, and agencies that have and that ask for a workspace, for the user `usr_ada`.
const BELONGINGS: &str = "
    INSERT INTO workspaces (id, name, status, created_at)
    VALUES ('harbor', 'Harbor <b>Logistics</b>', 'active', now()), ('mercy', 'Mercy Clinic', 'active', now());
    INSERT INTO nodes (workspace_id, id, node_type) SELECT id, id, 'root' FROM workspaces;
    INSERT INTO members (workspace_id, user_id, role, created_at) VALUES ('harbor', 'usr_ada', 'owner', now());
    INSERT INTO member_invitations (id, workspace_id, email, role, invited_by, expires_at)
    VALUES ('inv_1', 'mercy', 'ada@example.com', 'member', 'system', now() + interval '1 day');
    INSERT INTO agencies VALUES ('agc_1', 'Ledger <b>Partners</b>', now()), ('agc_2', 'Northern Audit', now());
    INSERT INTO grants VALUES ('grt_1', 'agc_1', 'harbor', NULL, 'read', now()),
                              ('grt_2', 'agc_2', 'harbor', 'read', 'manage', now());
    INSERT INTO devices (id, user_id, name, public_key, fingerprint, trusted, created_at, last_seen_at)
    VALUES ('dev_1', 'usr_ada', 'Depot <b>tablet</b>', '', '', true, now(), now())";

#[tokio::test]
async fn the_pages_that_settings_bring_about_work_and_passkeys_do_over_json() -> Result<()> {
    let (folder, mut keystead) = (tempfile::tempdir()?, Installation::new().await?);
    let (issuer, services) = (format!("http://localhost:{}", keystead.port), free_port()?);
    for (name, value) in [
        ("REGISTRATION_MODE", "waitlist"),
        ("MFA_POLICY", "required"),
        ("PASSWORD_MAX_AGE", "1s"),
        ("SMS_GATEWAY_URL", &format!("http://127.0.0.1:{services}/sms")),
        ("TURNSTILE_URL", &format!("http://127.0.0.1:{services}/siteverify")),
        ("TURNSTILE_SITE_KEY", "site"),
        ("TURNSTILE_SECRET", "secret"),
    ] {
        keystead.set(&format!("KEYSTEAD_{name}"), value);
    }
    let accounts = json!({"u-1": {"email": "ada@example.com", "email_verified": true, "name": "Ada"}});
    let upstream = Upstream::start(&format!("{issuer}/sso/callback"), accounts).await?;
    let provider = format!(
        "---
apiVersion: v1
kind: Secret
metadata: {{name: corp, namespace: keystead, labels: {{keystead.dev/role: input}}}}
stringData: {{secret: '{}'}}
---
apiVersion: keystead.dev/v1alpha1
kind: SSOProvider
metadata: {{name: corp, namespace: keystead}}
spec: {{displayName: Corp, oidc: {{issuer: '{}', clientId: keystead, clientSecretFrom: {{name: corp, key: secret}}}}}}",
        upstream.client_secret, upstream.issuer
    );
    let redirect_uri = format!("http://127.0.0.1:{}/callback", free_port()?);
    let _dev = dev(&mut keystead, folder.path(), &redirect_uri, &provider).await?;
    let (ada, bo) = (keystead.create_user("ada@example.com").await?, keystead.create_user("bo@example.com").await?);
    keystead.database.execute(&BELONGINGS.replace("usr_ada", &ada.id)).await?;

    let mail = folder.path().join("data/mail");
    let input =
        json!({"issuer": issuer, "user": ada.json(), "redirectUri": redirect_uri, "mail": mail, "port": services});
    node("detours.js", input).await?;
    let answers = keystead
        .database
        .rows("SELECT id, scope FROM grants UNION SELECT id, NULL FROM devices WHERE revoked_at IS NULL ORDER BY 1")
        .await?;
    assert_eq!(answers, [json!({"id": "grt_1", "scope": "read"}), json!({"id": "grt_2", "scope": "read"})]);

    let methods = node("passkeys.js", json!({"issuer": issuer, "user": bo.json()})).await?;
    assert_eq!(
        methods,
        json!({"enrolment": "pwd hwk mfa", "second": "pwd hwk mfa", "alone": "hwk mfa", "replay": 401})
    );
    Ok(())
}

#[tokio::test]
async fn an_unexpected_login_asks_first_and_an_enforced_link_is_confirmed_by_mail() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let mut keystead = Installation::new().await?;
    let issuer = format!("http://localhost:{}", keystead.port);
    let accounts = json!({"ada": {"email": "ada@mercy.example", "email_verified": true, "name": "Ada"}});
    let upstream = Upstream::start(&format!("{issuer}/sso/callback/keystead.staff"), accounts).await?;
    let resources = format!(
        "---
apiVersion: v1
kind: Secret
metadata: {{name: staff, namespace: keystead, labels: {{keystead.dev/role: input}}}}
stringData: {{secret: '{}'}}
---
apiVersion: keystead.dev/v1alpha1
kind: Workspace
metadata: {{name: mercy, namespace: keystead}}
spec: {{domains: [mercy.example]}}
---
apiVersion: keystead.dev/v1alpha1
kind: SSOProvider
metadata: {{name: staff, namespace: keystead}}
spec:
  displayName: Mercy
  workspace: mercy
  domains: [mercy.example]
  enforce: true
  oidc: {{issuer: '{}', clientId: keystead, clientSecretFrom: {{name: staff, key: secret}}}}",
        upstream.client_secret, upstream.issuer
    );
    let _dev = dev(&mut keystead, folder.path(), "http://127.0.0.1/callback", &resources).await?;
    let ada = keystead.create_user("ada@mercy.example").await?;
    let cy = keystead.create_user("cy@example.com").await?;
    let belongings = format!(
        "INSERT INTO workspaces (id, name, status, created_at) VALUES ('harbor', 'Harbor', 'active', now());
         INSERT INTO members (workspace_id, user_id, role, created_at) VALUES ('harbor', '{}', 'owner', now());
         INSERT INTO identities (provider_id, issuer, subject, user_id, workspace_id, email, created_at, last_login_at,
                                 origin, suspended_at)
         VALUES ('keystead.staff', 'issuer', 'cy', '{}', 'mercy', 'cy@mercy.example', now(), now(), 'user', now())",
        ada.id, cy.id
    );
    keystead.database.execute(&belongings).await?;

    node("linking.js", json!({"issuer": issuer, "user": cy.json(), "mail": folder.path().join("data/mail")})).await?;
    let links = keystead.database.rows("SELECT user_id, origin FROM identities WHERE subject = 'ada'").await?;
    assert_eq!(links, [json!({"user_id": ada.id, "origin": "user"})]);
    Ok(())
}

#[tokio::test]
async fn replicas_share_one_networks_limit() -> Result<()> {
    let mut keystead = Installation::new().await?;
    keystead.set("KEYSTEAD_IP_LIMIT", "4");
    let replicas = [keystead.serve().await?, keystead.replica().await?];
    let mut statuses = Vec::new();
    for (n, replica) in replicas.iter().cycle().take(6).enumerate() {
        let login = json!({"email": format!("u{n}@example.com"), "password": "wrong"});
        statuses.push(http()?.post(format!("{}/api/v1/auth/login", replica.url)).json(&login).send().await?.status());
    }
    assert_eq!(statuses, [401, 401, 401, 401, 429, 429]);
    Ok(())
}
