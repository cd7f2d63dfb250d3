use std::process::Command;

use anyhow::{Context, Result};
use keystead_e2e::{Database, Stack, checkout, run};
use serde_json::json;

use crate::samples::{MERCY, add_client};

const CALLBACK: &str = "https://shop.example.com/callback";

/// Runs the block of `docs/operations.md` that calls `program`.
async fn as_documented(program: &str, database: &Database, folder: &tempfile::TempDir) -> Result<()> {
    let page = std::fs::read_to_string(checkout("docs/operations.md"))?;
    let mut blocks = page.split("```sh\n").skip(1).filter_map(|rest| rest.split("```").next());
    let block = blocks.find(|block| block.contains(program)).context("the page has no such command")?;
    let mut shell = Command::new("bash");
    shell.args(["-euo", "pipefail", "-c", block]).env("DATABASE_URL", database.url()).current_dir(folder);
    run(shell).await.map(drop)
}

#[tokio::test]
async fn the_documented_dump_and_restore_keep_users_sessions_and_workspaces_without_a_superuser() -> Result<()> {
    let mut stack = Stack::start().await?;
    stack.cluster.apply_ready(MERCY).await?;
    let client = add_client(&stack, "keystead", "storefront", json!({"redirectUris": [CALLBACK]})).await?;
    let user = stack.keystead.create_user("lead@mercy.example").await?;
    let refresh_token = client.log_in(&user, CALLBACK).await?.text("refresh_token")?;
    stack.operator.stop().await?;
    stack.idp.stop().await?;

    let (folder, restored) = (tempfile::tempdir()?, Database::create().await?);
    as_documented("pg_dump", &stack.keystead.database, &folder).await?;
    as_documented("pg_restore", &restored, &folder).await?;
    stack.keystead.database = restored;
    let _idp = stack.keystead.serve().await?;

    let access_token = client.refresh(&refresh_token).await?.text("access_token")?;
    assert_eq!(
        client.get("/api/v1/me/access-context?node=north-icu", &access_token).await?.body["workspaceId"],
        "mercy"
    );
    assert_eq!(client.log_in(&user, CALLBACK).await?.status, 200);
    let workspaces = "SELECT id, row_security_active('workspaces') AS isolated FROM workspaces";
    assert_eq!(stack.keystead.database.rows(workspaces).await?, [json!({"id": "mercy", "isolated": true})]);
    Ok(())
}
