//! The release archive. It is packed from the binary that the tests have built, to spare a second compilation.

use std::process::Command;

use anyhow::Result;
use keystead_e2e::{Process, checkout, http, run};

use crate::project::Project;

#[tokio::test]
async fn the_unpacked_binary_runs_dev_outside_the_checkout() -> Result<()> {
    let project = Project::new();
    let mut pack = Command::new(checkout("scripts/dist"));
    pack.arg(env!("CARGO_BIN_EXE_keystead")).arg(project.path("dist")).env("COMPRESSION", "1");
    let archive = run(pack).await?;
    let mut unpack = Command::new("sh");
    let script = r#"cd dist && sha256sum --check "$1.sha256" && tar -xzf "$1" --strip-components=1 -C .."#;
    unpack.current_dir(project.path("")).args(["-c", script, "unpack", archive.trim()]);
    run(unpack).await?;

    let mut dev = Command::new(project.path("keystead"));
    dev.current_dir(project.path("identity")).env_clear().envs(std::env::vars().filter(is_basic));
    dev.args(["dev", "--listen", "127.0.0.1:0", "--ops-listen", "127.0.0.1:0"]);
    let mut dev = Process::spawn("dev", dev)?;
    let url = dev.wait_for_log(r"(?s)running at (\S+).*Ctrl-C").await?;

    let (ready, all) = (dev.wait_for_log(r"(\d+) of \d+ resources").await?, dev.wait_for_log(r"of (\d+) res").await?);
    assert!(ready == all && all != "0", "{}", dev.log());
    let login = http()?.get(format!("{url}/login")).send().await?.error_for_status()?.text().await?;
    assert!(login.contains(r#"name="password""#), "{login}");
    assert!(project.read("LICENSE")?.contains("Apache License"));
    assert!(dev.stop().await?.success());
    Ok(())
}

fn is_basic((name, _): &(String, String)) -> bool {
    ["HOME", "PATH", "XDG_CACHE_HOME"].contains(&name.as_str())
}
