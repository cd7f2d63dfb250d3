//! SMTP against aiosmtpd, and `keystead doctor` among services that work.

use std::fs;

use anyhow::{Result, ensure};
use keystead_e2e::{
    Installation, Nats, Process, SIGNING_KEY, eventually, free_port, http, python_server, random_text, run,
};
use serde_json::json;

/// Returns the server, and the part of its URL between the scheme and the query.
async fn smtp_server(keystead: &mut Installation, tls: Option<&str>) -> Result<(Process, String)> {
    let (port, password) = (free_port()?, random_text()?);
    let settings = json!({"port": port, "password": password, "folder": keystead.folder(), "tls": tls});
    let mut server = python_server("mail_server.py", settings)?;
    server.wait_for_log("(listening)").await?;
    keystead.set("KEYSTEAD_MAIL_FROM", "id@example.com");
    Ok((server, format!("keystead:{password}@localhost:{port}")))
}

/// What doctor prints, whether or not it finds a fault.
async fn doctor(keystead: &Installation) -> Result<String> {
    Ok(run(keystead.command(&["doctor"])?).await.unwrap_or_else(|error| format!("{error:#}")))
}

#[tokio::test]
async fn mail_goes_over_tls_and_starttls_once_the_servers_certificate_is_trusted() -> Result<()> {
    for (tls, scheme, query) in [("implicit", "smtps", ""), ("starttls", "smtp", "?tls=required")] {
        let mut keystead = Installation::new().await?;
        let (_server, address) = smtp_server(&mut keystead, Some(tls)).await?;
        keystead.set("KEYSTEAD_SMTP_URL", &format!("{scheme}://{address}{query}"));
        let report = doctor(&keystead).await?;
        assert!(report.contains("FAULT    mail") && report.contains("certificate"), "{report}");

        keystead.set("SSL_CERT_FILE", &keystead.folder().join("certificate.pem").display().to_string());
        let idp = keystead.serve().await?;
        let ask = json!({"email": keystead.create_user("ada@example.com").await?.email});
        http()?.post(format!("{}/api/v1/auth/magic-link", idp.url)).json(&ask).send().await?.error_for_status()?;
        let path = keystead.folder().join("0001.json");
        assert!(eventually("the message arrives", async || Ok(fs::read_to_string(&path)?)).await?.contains("token="));
    }
    Ok(())
}

#[tokio::test]
async fn doctor_passes_smtp_and_nats_that_work_but_no_wrong_password_or_missing_starttls() -> Result<()> {
    let (mut keystead, nats) = (Installation::new().await?, Nats::start().await?);
    let (_server, address) = smtp_server(&mut keystead, None).await?;
    let _idp = keystead.serve().await?;
    keystead.apply(SIGNING_KEY).await?;
    keystead.set("KEYSTEAD_SMTP_URL", &format!("smtp://{address}"));
    keystead.set("KEYSTEAD_NATS_URL", &nats.url);
    assert!(doctor(&keystead).await?.contains("warning  NATS"));

    nats.add_stream("IDENTITY", &["identity.>"]).await?;
    let report = run(keystead.command(&["doctor"])?).await?;
    assert!(report.contains("ok       mail") && report.contains("the stream IDENTITY takes the events"), "{report}");

    for url in [format!("smtp://{}", address.replace('@', "x@")), format!("smtp://{address}?tls=required")] {
        keystead.set("KEYSTEAD_SMTP_URL", &url);
        assert!(doctor(&keystead).await?.contains("FAULT    mail"), "{url}");
    }
    Ok(())
}

#[tokio::test]
async fn messages_that_a_relay_bars_are_kept_and_hold_up_no_other() -> Result<()> {
    let mut keystead = Installation::new().await?;
    let (_server, address) = smtp_server(&mut keystead, None).await?;
    keystead.set("KEYSTEAD_SMTP_URL", &format!("smtp://{address}"));
    let idp = keystead.serve().await?;
    // At one a round, these would take longer than the wait below.
    let invitations = "INSERT INTO workspaces (id, name, status, created_at) VALUES ('w', 'W', 'active', now());
        INSERT INTO invited_members SELECT 'w', 'barred' || n || '@example.com', 'member', true, now()
        FROM generate_series(1, 150) n";
    keystead.database.execute(invitations).await?;

    eventually("each has been tried", async || {
        ensure!(keystead.database.rows("SELECT FROM mail_queue WHERE attempts > 0").await?.len() == 150);
        Ok(())
    })
    .await?;
    assert!(idp.log().contains("answered 550") && !idp.log().contains("rejected for good"));
    Ok(())
}

#[tokio::test]
async fn a_550_about_the_sender_keeps_the_message_and_shows_but_one_about_the_mailbox_drops_it() -> Result<()> {
    let mut keystead = Installation::new().await?;
    let (_server, address) = smtp_server(&mut keystead, None).await?;
    keystead.set("KEYSTEAD_SMTP_URL", &format!("smtp://{address}"));
    let mut idp = keystead.serve().await?;
    let magic_link = format!("{}/api/v1/auth/magic-link", idp.url);
    let ask = async |email| {
        let body = json!({"email": keystead.create_user(email).await?.email});
        anyhow::Ok(http()?.post(&magic_link).json(&body).send().await?.error_for_status()?)
    };
    let refusal = |command| keystead.folder().join(format!("refuse-{command}"));
    let hurry =
        async || keystead.database.execute("UPDATE mail_queue SET due_at = now() WHERE due_at < now() + '90s'").await;
    let commands = [("MAIL", "the sender"), ("RCPT", "the recipient"), ("DATA", "the message")];
    commands.iter().try_for_each(|(command, _)| fs::write(refusal(*command), ""))?;
    ask("ada@example.com").await?;

    for (command, step) in commands {
        let cause = format!("the SMTP server answered 550 to {step}");
        idp.wait_for_log(&format!("tried again.*{cause}")).await?;
        eventually("the attempt is over", async || {
            let waiting = keystead.database.rows("SELECT last_failure FROM mail_queue").await?;
            ensure!(waiting == [json!({"last_failure": cause})], "{waiting:?}");
            Ok(())
        })
        .await?;
        let report = doctor(&keystead).await?;
        assert!(
            report.contains(&format!("warning  mail queue  messages wait for another attempt: {cause}")),
            "{report}"
        );
        assert_eq!(report.contains("refuses id@example.com"), command == "MAIL", "{report}");
        fs::remove_file(refusal(command))?;
        hurry().await?;
    }
    let path = keystead.folder().join("0001.json");
    assert!(eventually("the message arrives", async || Ok(fs::read_to_string(&path)?)).await?.contains("token="));
    assert!(idp.metric(r#"keystead_mail_attempts_total{outcome="postponed"}"#).await? >= 3.0);
    assert!(!idp.log().contains("rejected for good"));

    ask("unknown@example.com").await?;
    idp.wait_for_log("rejected for good.*550 to the recipient").await.map(drop)
}
