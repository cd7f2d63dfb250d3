use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use keystead_e2e::{ATTACH_VARIABLE, Pod, Release, checkout, claims, eventually, http, random_text, run};
use nix::sys::signal::Signal;
use serde_json::json;

use super::{Running, Site, may, monitoring};
use crate::samples::loopback_url;

#[tokio::test]
async fn the_installed_deployments_pass_the_scenarios_report_their_metrics_and_drain() -> Result<()> {
    let site = Site::new().await?;
    let (release, mut values) = site.prepare("keystead").await?;
    values["namespacePolicy"] = json!({"rules": [{"namespaces": ["shop"], "scopes": ["orders:*"]}]});
    // A sink, so that there is an outbox to measure. Nothing listens there.
    let webhook = json!({"url": loopback_url("/events")?, "secret": format!("whsec_{}", random_text()?)});
    let metadata = json!({"name": "webhook", "namespace": "keystead"});
    let secret = json!({"apiVersion": "v1", "kind": "Secret", "metadata": metadata, "stringData": webhook});
    site.cluster.apply(&secret.to_string()).await?;
    values["idp"]["secretSettings"] = json!({
        "KEYSTEAD_WEBHOOK_URLS": {"secret": "webhook", "key": "url"},
        "KEYSTEAD_WEBHOOK_SECRET": {"secret": "webhook", "key": "secret"},
    });
    release.deploy(&values).await?;
    let mut running = Running::start(&release).await?;

    run_scenarios(&site, &running).await?;
    let scheduled = json!({"scopes": ["orders:read"], "secret": {"rotation": {"every": "30d"}}});
    let (client, token) = site.add_service("shop", "orders", scheduled).await?;
    assert_eq!(claims(&token)?["scope"], "orders:read");
    monitoring::check_that_each_metric_exists(&running).await?;
    for words in ["get secrets --namespace=keystead", "list oauthclients --namespace=shop"] {
        assert!(!may(&site.cluster, "keystead:keystead", words).await?, "the IdP may {words}");
    }

    // Until the listener closes, every request succeeds, and the pod has long been unready by then.
    let (stopped, readiness) = (Instant::now(), format!("{}/readyz", running.idp.ops_url));
    running.idp.signal(Signal::SIGTERM)?;
    eventually("the IdP is unready", async || {
        ensure!(http()?.get(&readiness).send().await?.status() == 503, "it is ready");
        Ok(())
    })
    .await?;
    for _ in 0..600 {
        let Ok(reply) = client.client_credentials().await else { break };
        assert_eq!(reply.status, 200);
        tokio::time::sleep(Duration::from_millis(100)).await;
    }
    assert!(stopped.elapsed() >= Duration::from_secs(10), "it stopped serving after {:?}", stopped.elapsed());
    assert!(running.idp.exit().await?.success());
    assert_eq!(running.idp_pod.spec()["terminationGracePeriodSeconds"], 40);
    Ok(())
}

/// Runs other tests of this program, as `scripts/e2e-kind` does.
async fn run_scenarios(site: &Site, running: &Running<'_>) -> Result<()> {
    let list = std::fs::read_to_string(checkout("e2e/scenarios.txt"))?;
    let scenarios: Vec<_> = list.lines().filter(|line| !line.starts_with('#')).collect();
    let installed = json!({
        "kubeconfig": site.control_plane.kubeconfig(),
        "databaseUrl": site.database.url(),
        "issuer": running.idp.url,
        "idpLog": running.idp.log_path(),
        "operatorLog": running.operator.log_path(),
    });
    for scenario in scenarios {
        let mut test = Command::new(std::env::current_exe()?);
        test.args(["--exact", scenario]).env(ATTACH_VARIABLE, installed.to_string());
        ensure!(run(test).await?.contains(" 1 passed"), "e2e/scenarios.txt names {scenario}, which is no test");
    }
    ensure!(running.idp.metric("keystead_logins_total").await? > 0.0, "the scenarios used another IdP");
    Ok(())
}

#[tokio::test]
async fn with_a_list_of_namespaces_it_works_with_no_right_elsewhere_and_nothing_cluster_wide() -> Result<()> {
    let site = Site::new().await?;
    site.cluster.create_namespaces(&["shop", "blog"]).await?;
    let (release, mut values) = site.prepare("identity").await?;
    values["watchNamespaces"] = json!(["shop"]);
    values["crds"] = json!({"upgrade": false});
    release.deploy(&values).await?;
    let running = Running::start(&release).await?;

    site.add_service("shop", "orders", json!({})).await?;
    assert!(may(&site.cluster, "identity:keystead-operator", "get secrets --namespace=shop").await?);
    assert!(!may(&site.cluster, "identity:keystead-operator", "get secrets --namespace=blog").await?);
    let roles = ["get", "clusterroles,clusterrolebindings", "--selector=app.kubernetes.io/name=keystead", "-oname"];
    assert_eq!(site.cluster.kubectl(&roles).await?, "");

    running.stop().await?;
    release.uninstall().await?;
    site.cluster.delete_namespace("shop").await
}

#[tokio::test]
async fn the_default_values_and_the_kustomization_give_pods_that_a_restricted_namespace_admits() -> Result<()> {
    let site = Site::new().await?;
    let release = Release::prepare(&site.cluster, "trial").await?;
    let notes = release.deploy(&json!({})).await?;

    assert!(notes.contains("kubectl -n trial port-forward service/keystead 8082:80"), "{notes}");
    for workload in ["deployment/keystead", "deployment/keystead-operator", "statefulset/keystead-postgres"] {
        release.pod(workload).await?;
    }
    let passwords = site.cluster.secret("trial", "keystead-postgres").await?;
    assert!(passwords["password"].len() >= 32 && passwords["password"] != passwords["superuser-password"]);

    let mut privileged = site.cluster.get("trial", "deployment/keystead").await?;
    privileged["spec"]["template"]["spec"]["securityContext"] = json!({});
    let refusal = Pod::of(&site.cluster, &privileged).await.err().context("the namespace admits any pod")?;
    assert!(refusal.to_string().contains("violates PodSecurity"), "{refusal}");

    let kustomization = checkout("manifests/install").display().to_string();
    site.cluster.kubectl(&["apply", "--server-side", "--force-conflicts", "--kustomize", &kustomization]).await?;
    Pod::of(&site.cluster, &site.cluster.get("keystead", "job/keystead-prepare").await?).await?.run().await?;
    assert!(site.cluster.secret("keystead", "keystead-master-key").await?.contains_key("master-key"));
    for workload in ["deployment/keystead", "deployment/keystead-operator"] {
        Pod::of(&site.cluster, &site.cluster.get("keystead", workload).await?).await?;
    }
    site.cluster.kubectl(&["create", "--filename", &format!("{kustomization}/uninstall.yaml")]).await?;
    Pod::of(&site.cluster, &site.cluster.get("keystead", "job/keystead-uninstall").await?).await?.run().await
}
