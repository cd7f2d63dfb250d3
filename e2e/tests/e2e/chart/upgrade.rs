use anyhow::Result;
use keystead_e2e::{Verifier, key_id, random_text};
use serde_json::json;

use super::{Running, Site, token};

const CRD: &str = "crd/oauthclients.keystead.dev";

#[tokio::test]
async fn an_upgrade_renews_the_crds_and_an_uninstall_keeps_every_key_and_blocks_no_namespace() -> Result<()> {
    let site = Site::new().await?;
    let cluster = &site.cluster;
    cluster.create_namespaces(&["shop", "blog"]).await?;
    let (release, values) = site.prepare("keystead").await?;
    release.deploy(&values).await?;
    let running = Running::start(&release).await?;
    let (client, first_token) = site.add_service("shop", "orders", json!({})).await?;
    site.add_service("blog", "posts", json!({})).await?;
    let master_key = cluster.secret("keystead", "keystead-master-key").await?;

    let current = cluster.get("keystead", CRD).await?["spec"].clone();
    let mut older = current["versions"].clone();
    older[0]["additionalPrinterColumns"] = json!([]);
    cluster.patch("keystead", CRD, json!({"spec": {"versions": older}})).await?;
    release.deploy(&values).await?;
    assert_eq!(cluster.get("keystead", CRD).await?["spec"], current);

    let finalizers = json!({"metadata": {"finalizers": ["example.com/other", "keystead.dev/cleanup"]}});
    cluster.patch("shop", "oauthclient/orders", finalizers).await?;
    // The operator is still running, as its pod may be for a moment.
    release.uninstall().await?;
    drop(running);
    assert_eq!(
        cluster.get("shop", "oauthclient/orders").await?["metadata"]["finalizers"],
        json!(["example.com/other"])
    );
    assert!(cluster.get("keystead", "signingkey/default").await?["metadata"]["finalizers"].is_null());
    cluster.delete_namespace("blog").await?;
    let kinds = "deployments,jobs,serviceaccounts,roles,clusterroles,clusterrolebindings";
    assert_eq!(
        cluster.kubectl(&["get", kinds, "-A", "--selector=app.kubernetes.io/name=keystead", "-oname"]).await?,
        ""
    );

    release.deploy(&values).await?;
    let _running = Running::start(&release).await?;
    assert_eq!(cluster.secret("keystead", "keystead-master-key").await?, master_key);
    assert_eq!(key_id(&token(&client).await?)?, key_id(&first_token)?);
    Ok(())
}

/// The steps of `docs/operations.md`.
#[tokio::test]
async fn the_master_key_changes_step_by_step_and_every_token_and_secret_stays_good() -> Result<()> {
    let site = Site::new().await?;
    let (release, mut values) = site.prepare("keystead").await?;
    release.deploy(&values).await?;
    let mut running = Running::start(&release).await?;
    let (client, first_token) = site.add_service("keystead", "orders", json!({})).await?;

    let next = json!({"stringData": {"second": random_text()? + &random_text()?}});
    site.cluster.patch("keystead", "secret/keystead-master-key", next).await?;
    for (key, previous) in [("master-key", "second"), ("second", "master-key"), ("second", "")] {
        values["masterKey"] = json!({"key": key, "previousKey": previous});
        release.deploy(&values).await?;
        // The old pods go on serving while the new ones start.
        running.operator.stop().await?;
        let operator = release.pod("deployment/keystead-operator").await?;
        operator.start().await?.stop().await?;
        assert_eq!(client.client_credentials().await?.status, 200);
        drop(running);
        running = Running::start(&release).await?;
        assert_eq!(key_id(&token(&client).await?)?, key_id(&first_token)?);
    }

    site.add_service("keystead", "invoices", json!({})).await?;
    Verifier::load(&running.idp.url).await?.verify(&first_token, &running.idp.url, &client.id).map(drop)
}
