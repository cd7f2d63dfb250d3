//! `keystead doctor`, `break-glass` and `completions`.

use keystead_e2e::{Installation, SIGNING_KEY, free_port, http};

use crate::project::{Outcome, Project};

fn run(keystead: &Installation, arguments: &[&str]) -> Outcome {
    let mut command = Project::new().command(&arguments.join(" "));
    command.envs(["KEYSTEAD_ISSUER", "KEYSTEAD_MASTER_KEY"].map(|name| (name, keystead.setting(name))));
    Outcome::of(command.env("KEYSTEAD_DATABASE_URL", keystead.database.url()).current_dir(std::env::temp_dir()))
}

#[test]
fn doctor_names_every_missing_setting_in_one_run() {
    let outcome = Project::new().run("doctor").is(1, "KEYSTEAD_DATABASE_URL is not set");
    outcome.is(1, "KEYSTEAD_ISSUER is not set").is(1, "skipped  migrations").is(1, "set KEYSTEAD_SMTP_URL");
    Project::new().run("doctor --terms-file=missing.txt").is(1, "FAULT    settings");
}

#[tokio::test]
async fn doctor_leads_from_an_empty_database_to_a_sound_installation() -> anyhow::Result<()> {
    let keystead = Installation::new().await?;
    let doctor = |flags: &[&str]| run(&keystead, &[&["doctor"], flags].concat());
    let other_key = "--master-key=another-key-with-32-characters-0123456789";
    doctor(&[]).is(1, "run `keystead migrate`");
    run(&keystead, &["migrate"]).is(0, "up to date");
    doctor(&[other_key]).is(1, "apply a SigningKey").is(1, "check that `keystead serve` runs");

    let project = Project::new();
    project.write("key.yaml", SIGNING_KEY);
    let (manifest, secrets) = (project.path("key.yaml"), project.path("secrets"));
    run(&keystead, &["apply", manifest.to_str().unwrap(), "--secrets-dir", secrets.to_str().unwrap()]).is(0, "");
    let _server = keystead.serve().await?;
    doctor(&[]).is(0, "ok       keys").is(0, "ok       issuer").is(0, "KEYSTEAD_FIRST_ADMIN_EMAIL");
    doctor(&[other_key]).is(1, "sealed under another master key");
    doctor(&[&format!("--issuer=http://localhost:{}", keystead.port)]).is(1, "the same KEYSTEAD_ISSUER");

    let closed = free_port()?;
    let (smtp, nats) =
        (format!("--smtp-url=smtp://127.0.0.1:{closed}"), format!("--nats-url=nats://127.0.0.1:{closed}"));
    doctor(&[&smtp, &nats, "--mail-from=id@example.com"]).is(1, "FAULT    mail").is(1, "FAULT    NATS");
    Ok(())
}

#[tokio::test]
async fn the_log_and_doctor_say_that_a_proxy_is_not_trusted() -> anyhow::Result<()> {
    let mut keystead = Installation::new().await?;
    let mut server = keystead.serve().await?;
    let doctor = |flags: &[&str]| run(&keystead, &[&["doctor"], flags].concat());
    let https = format!("--issuer=https://127.0.0.1:{}", keystead.port);
    doctor(&[]).is(1, "ok       proxies");
    doctor(&[&https]).is(1, "warning  proxies     A proxy is not trusted: the issuer is https");

    let login = http()?.post(format!("{}/api/v1/auth/login", server.url)).header("x-forwarded-for", "203.0.113.9");
    let reply = login.json(&serde_json::json!({ "email": "ada@example.com", "password": "wrong" })).send().await?;
    assert_eq!(reply.status(), 401);
    server.wait_for_log("A proxy is not trusted: 127.0.0.1 sends").await?;
    doctor(&[]).is(1, "warning  proxies     A proxy is not trusted: 127.0.0.1 sends");
    doctor(&[&https, "--trusted-proxies=127.0.0.0/8"]).is(1, "ok       proxies");

    keystead.set("KEYSTEAD_ISSUER", "https://id.example.com");
    keystead.replica().await?.wait_for_log("A proxy is not trusted: the issuer is https").await?;
    Ok(())
}

#[tokio::test]
async fn break_glass_needs_a_reason_and_an_admin() -> anyhow::Result<()> {
    let keystead = Installation::new().await?;
    keystead.create_user("ada@example.com").await?;
    let break_glass = |flags: &[&str]| run(&keystead, &[&["break-glass", "--email=ada@example.com"], flags].concat());
    break_glass(&[]).is(2, "--reason");
    break_glass(&["--reason="]).is(2, "say why");
    break_glass(&["--reason=drill"]).is(1, "is no active platform admin");
    Ok(())
}

#[test]
fn bash_completes_commands_with_the_printed_script() {
    let script = Project::new().run("completions bash").is(0, "").stdout;
    let project = Project::new();
    project.write("keystead.bash", &script);
    let ask = "source keystead.bash; COMP_WORDS=(keystead doc) COMP_CWORD=1; _keystead keystead doc keystead; echo $COMPREPLY";
    let completed = Outcome::of(std::process::Command::new("bash").args(["-c", ask]).current_dir(project.path("")));
    assert_eq!(completed.stdout, "doctor\n");
    project.run("completions zsh").is(0, "#compdef keystead");
}
