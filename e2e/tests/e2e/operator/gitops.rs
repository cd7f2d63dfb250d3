//! What tools that apply a repository rely on.

use std::fs;

use anyhow::{Context, Result, ensure};
use keystead_e2e::{Installation, Stack, Upstream, checkout, eventually, run, run_with_input, tool};
use serde_json::{Value, json};

use super::scene::*;

/// The shipped examples and a provider, one document each, with whatever is depended on first.
fn examples(upstream_issuer: &str) -> Result<Vec<String>> {
    let mut documents = Vec::new();
    for file in ["signing-key", "workspace", "licensing", "clients"] {
        let text = fs::read_to_string(checkout(&format!("manifests/examples/{file}.yaml")))?;
        documents
            .extend(text.split("\n---\n").filter(|document| !document.contains("kind: Namespace")).map(str::to_owned));
    }
    let oidc = json!({"issuer": upstream_issuer, "clientId": "keystead", "clientSecretFrom": {"name": "upstream", "key": "value"}});
    documents.extend([
        input("keystead/upstream", "the upstream's secret"),
        manifest(
            "SSOProvider",
            "keystead/staff",
            json!({"workspace": "harbor", "domains": ["harbor.example"], "oidc": oidc}),
        ),
        service("keystead/pinned", json!({"accessToken": {"algorithm": "RS256"}})),
    ]);
    Ok(documents)
}

async fn stack_and_upstream() -> Result<(Stack, Upstream)> {
    let stack = empty_stack(Installation::new().await?).await?;
    stack.cluster.create_namespaces(&["portal"]).await?;
    let upstream = Upstream::start(&format!("{}/sso/callback", stack.issuer()), json!({})).await?;
    Ok((stack, upstream))
}

async fn wait_until_all_ready(stack: &Stack) -> Result<()> {
    // Not their category, which kubectl looks up in a cache that may predate the CRDs.
    let kinds = "signingkeys,workspaces,modules,modulelicenses,ssoproviders,oauthclients";
    let wait = ["wait", kinds, "--all", "--all-namespaces", "--for=condition=Ready", "--timeout=120s"];
    stack.cluster.kubectl(&wait).await.map(drop)
}

/// Changes with every write to a resource or Secret, even one that the API server finds empty, and to a declared row.
async fn writes(stack: &Stack) -> Result<Value> {
    let metrics = stack.cluster.kubectl(&["get", "--raw", "/metrics"]).await?;
    let requests: Vec<_> = metrics
        .lines()
        .filter(|line| line.starts_with("apiserver_request_total{"))
        .filter(|line| {
            ["group=\"keystead.dev\"", "resource=\"secrets\"", "group=\"events.k8s.io\""]
                .iter()
                .any(|what| line.contains(what))
        })
        .filter(|line| ["POST", "PUT", "PATCH", "DELETE"].iter().any(|verb| line.contains(&format!("verb=\"{verb}\""))))
        .collect();
    ensure!(!requests.is_empty(), "the API server counts no writes");
    let tables = "declarations key_rings signing_keys clients client_secrets providers workspaces workspace_domains \
                  nodes invited_members modules assignments cluster_issuers vault";
    let mut versions: Vec<_> =
        tables.split(' ').map(|table| format!("SELECT '{table}', xmin::text FROM {table}")).collect();
    // By content, since the IdP's relay marks events as handled in its own time.
    versions.push("SELECT 'events', concat_ws(' ', position, id, name, data) FROM events".into());
    Ok(json!([requests, rows(stack, &format!("{} ORDER BY 1, 2", versions.join(" UNION ALL "))).await?]))
}

#[tokio::test]
async fn settled_resources_cause_no_write_even_across_a_restart() -> Result<()> {
    let (mut stack, upstream) = stack_and_upstream().await?;
    let documents = examples(&upstream.issuer)?;
    let (secrets, resources): (Vec<_>, Vec<_>) =
        documents.into_iter().partition(|document| document.contains("stringData"));
    stack.cluster.apply(&secrets.concat()).await?;
    stack.cluster.apply_ready(&resources.join("\n---\n")).await?;
    wait_for_rows(&stack, "SELECT count(*) FROM cluster_issuers", json!([{"count": 1}])).await?;
    wait_for_metric(&stack, "keystead_operator_resources{kind=\"SSOProvider\",state=\"ready\"}", 1.0).await?;
    let (client, before) = (stack.client("keystead", "dispatch").await?, writes(&stack).await?);

    replace_operator(&mut stack).await?;
    wait_for_metric(&stack, "keystead_operator_reconciles_total", resources.len() as f64).await?;
    eventually("the operator is idle", async || {
        ensure!(stack.operator.metric("keystead_operator_resources").await? == resources.len() as f64);
        ensure!(stack.operator.metric("keystead_operator_queue_depth").await? == 0.0);
        Ok(())
    })
    .await?;
    assert!(stack.operator.stop().await?.success());
    assert_eq!(writes(&stack).await?, before);
    assert_eq!(stack.client("keystead", "dispatch").await?.secret, client.secret);
    Ok(())
}

#[tokio::test]
async fn examples_applied_in_reverse_name_what_they_wait_for_and_all_become_ready() -> Result<()> {
    let (stack, upstream) = stack_and_upstream().await?;
    let mut waits = Vec::new();
    for document in examples(&upstream.issuer)?.iter().rev() {
        stack.cluster.apply(document).await?;
        if document.contains("stringData") {
            continue;
        }
        let ready = eventually("it has a condition", async || {
            let found =
                run_with_input(stack.cluster.command(&["get", "--output=json", "--filename=-"])?, document).await?;
            let found: Value = serde_json::from_str(&found)?;
            let conditions = found["items"][0]["status"]["conditions"].as_array().context("it has none")?;
            Ok(conditions
                .iter()
                .map(|condition| (condition["type"].clone(), condition["message"].clone()))
                .collect::<Vec<_>>())
        });
        waits.extend(ready.await?.into_iter().filter(|(type_, _)| type_ == "Reconciling").map(|(_, message)| message));
    }
    waits.dedup();
    let expected = ["a SigningKey with the algorithm RS256", "Workspace harbor", "Module tracking", "Module shipments"];
    assert_eq!(waits, expected.map(|what| Value::from(format!("waiting for {what}"))));

    wait_until_all_ready(&stack).await?;
    token(&stack.client("keystead", "pinned").await?).await.map(drop)
}

#[tokio::test]
async fn flux_finds_everything_healthy_and_its_second_apply_changes_nothing() -> Result<()> {
    let (stack, upstream) = stack_and_upstream().await?;
    let (folder, documents) = (tempfile::tempdir()?, examples(&upstream.issuer)?);
    for (number, document) in documents.iter().enumerate() {
        fs::write(folder.path().join(format!("{number}.yaml")), document)?;
    }
    for outcome in [" created", " unchanged"] {
        let mut flux = tool("flux-apply")?;
        flux.arg(folder.path()).env("KUBECONFIG", stack.cluster.kubeconfig());
        let changes = run(flux).await?;
        assert_eq!(changes.lines().filter(|line| line.ends_with(outcome)).count(), documents.len(), "{changes}");
        // The health wait passes a resource that has no status yet, so only the second is sure to see the conditions.
        wait_until_all_ready(&stack).await?;
    }
    Ok(())
}

#[tokio::test]
async fn a_failure_after_a_step_that_succeeded_stays_visible() -> Result<()> {
    let stack = stack().await?;
    set_right(&stack, "secrets", "create", false).await?;
    stack.cluster.apply(&service("shop/web", json!({}))).await?;
    expect_reason(&stack, "shop", "oauthclient/web", "ReconcileFailed", &["Secret web-oauth", "forbidden"]).await?;
    wait_for_rows(&stack, "SELECT id FROM clients", json!([{"id": "shop.web"}])).await?;
    let first = stack.cluster.get("shop", "oauthclient/web").await?;

    wait_for_metric(&stack, "keystead_operator_reconciles_total{kind=\"OAuthClient\",result=\"error\"}", 4.0).await?;
    assert_eq!(stack.cluster.get("shop", "oauthclient/web").await?, first);
    assert_eq!(first["status"]["observedGeneration"], 1);

    set_right(&stack, "secrets", "create", true).await?;
    token(&stack.client("shop", "web").await?).await.map(drop)
}

#[tokio::test]
async fn a_suspended_resource_is_left_alone_until_it_is_resumed() -> Result<()> {
    let stack = stack().await?;
    add_service(&stack, "shop", "web", json!({"displayName": "Before"})).await?;
    let edit = json!({"metadata": {"annotations": {"keystead.dev/suspend": "true"}}, "spec": {"displayName": "After"}});
    stack.cluster.patch("shop", "oauthclient/web", edit).await?;
    wait_for_metric(&stack, "keystead_operator_resources{kind=\"OAuthClient\",state=\"suspended\"}", 1.0).await?;
    let name = "SELECT settings ->> 'displayName' AS name FROM clients";
    assert_eq!(rows(&stack, name).await?, [json!({"name": "Before"})]);

    annotate(&stack, "shop", "oauthclient/web", "suspend", Value::Null).await?;
    wait_for_rows(&stack, name, json!([{"name": "After"}])).await
}
