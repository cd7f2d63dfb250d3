//! The page that `keystead dev` offers to a new user.

use anyhow::Result;
use keystead_e2e::{Process, keystead, node};
use serde_json::json;

#[tokio::test]
async fn the_demo_signs_in_and_shows_tokens_and_the_modules_of_each_node() -> Result<()> {
    let data = tempfile::tempdir()?;
    let mut command = keystead()?;
    command.args(["dev", "--listen=127.0.0.1:0", "--ops-listen=127.0.0.1:0", "--data-dir"]).arg(data.path());
    let mut dev = Process::spawn("dev", command)?;
    let (url, password) = (dev.wait_for_log(r"Sign in at (\S+)").await?, dev.wait_for_log(r"Password +(\S+)\n").await?);

    let user = json!({"email": "demo@harbor.example", "password": password});
    let modules = node("demo.js", json!({"url": url, "user": user})).await?;
    let (usual, all) = (["shipments", "tracking"], ["customs", "shipments", "tracking"]);
    let expected =
        json!({"harbor": usual, "inland": usual, "coast": all, "east-depot": all, "west-depot": ["shipments"]});
    assert_eq!(modules, expected);
    dev.stop().await?;
    Ok(())
}
