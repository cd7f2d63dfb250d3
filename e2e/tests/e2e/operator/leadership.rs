//! Several operators, and leaders that die.

use std::cell::Cell;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use keystead_e2e::{Client, Cluster, ControlPlane, Installation, Service, Stack, Verifier, eventually};
use nix::sys::signal::Signal;
use serde_json::json;

use super::scene::*;

async fn wait_until_leading(operator: &Service) -> Result<()> {
    eventually("it leads", async || {
        ensure!(operator.metric("keystead_operator_leader").await? == 1.0, "it does not");
        Ok(())
    })
    .await
}

#[tokio::test]
async fn two_operators_that_start_at_once_make_one_set_of_keys_and_never_both_lead() -> Result<()> {
    let (keystead, control_plane) = (Installation::new().await?, ControlPlane::start(&[]).await?);
    let cluster = Cluster::connect(control_plane.kubeconfig())?;
    cluster.install_keystead().await?;
    cluster.apply(&signing_key("default", "RS256")).await?;
    let (mut leader, mut standby) = tokio::try_join!(keystead.operator(&cluster), keystead.operator(&cluster))?;
    cluster.wait_ready("keystead", "signingkey/default").await?;
    if standby.metric("keystead_operator_leader").await? == 1.0 {
        std::mem::swap(&mut leader, &mut standby);
    }
    assert_eq!(standby.metric("keystead_operator_leader").await?, 0.0);
    let keys = "SELECT kid, revision FROM signing_keys JOIN key_rings USING (algorithm) ORDER BY 1";
    let before = keystead.database.rows(keys).await?;
    assert_eq!((before.len(), &before[0]["revision"]), (2, &json!(1)));

    // A leader that hangs loses the Lease, and gives up when it wakes.
    leader.signal(Signal::SIGSTOP)?;
    wait_until_leading(&standby).await?;
    leader.signal(Signal::SIGCONT)?;
    assert!(!leader.exit().await?.success() && leader.log().contains("the Lease was lost"));
    assert_eq!(keystead.database.rows(keys).await?, before);
    Ok(())
}

/// Asks for a token with whatever the Secret shows, and verifies it, until `done`. Returns how often.
async fn application(stack: &Stack, done: &Cell<bool>) -> Result<usize> {
    for count in 0..10_000 {
        if done.get() {
            return Ok(count);
        }
        let verifier = Verifier::load(&stack.idp.url).await?;
        let client = Client::from_secret(stack.cluster.secret("shop", "web-oauth").await?)?;
        verifier.verify(&client.client_credentials().await?.text("access_token")?, stack.issuer(), "shop.web")?;
        tokio::time::sleep(Duration::from_millis(200)).await;
    }
    anyhow::bail!("the rotations never ended")
}

/// Starts a rotation that gets as far as `obstacle`, kills the leader there, and lets the next one go on.
async fn interrupt(
    stack: &Stack,
    leader: &mut Service,
    namespace: &str,
    object: &str,
    obstacle: Obstacle,
) -> Result<()> {
    obstacle.raise(stack).await?;
    annotate(stack, namespace, object, "rotate", format!("{obstacle:?}").into()).await?;
    stack.cluster.wait_for_reason(namespace, object, "ReconcileFailed").await?;
    leader.kill()?;
    obstacle.clear(stack).await?;
    // Spares the wait for its expiry, which the test above covers.
    stack.cluster.delete("keystead", "lease/keystead-operator").await?;
    leader.restart().await?;
    stack.cluster.wait_ready(namespace, object).await
}

#[tokio::test]
async fn a_leader_killed_at_each_step_of_a_rotation_fails_no_request() -> Result<()> {
    let mut stack = stack().await?;
    let original = add_service(&stack, "shop", "web", json!({})).await?;
    token(&original).await?;
    stack.operator.stop().await?;
    let (mut leader, done) = (stack.keystead.operator(&stack.cluster).await?, Cell::new(false));
    let rotations = async {
        let mut client = original.clone();
        let recorded = Obstacle::Insert("events", "NEW.name = 'client.secret_rotated'");
        for obstacle in [Obstacle::Insert("client_secrets", "true"), Obstacle::SecretUpdate, recorded] {
            interrupt(&stack, &mut leader, "shop", "oauthclient/web", obstacle)
                .await
                .context(format!("{obstacle:?}"))?;
            client = next_secret(&stack, "web", &client).await?;
        }
        for obstacle in [Obstacle::Insert("signing_keys", "true"), Obstacle::SecretUpdate] {
            let standby = key_ids(&stack).await?.remove(1);
            interrupt(&stack, &mut leader, "keystead", "signingkey/default", obstacle)
                .await
                .context(format!("{obstacle:?}"))?;
            eventually("the standby signs", async || {
                ensure!(key_ids(&stack).await?[0] == standby, "it does not");
                Ok(())
            })
            .await?;
        }
        done.set(true);
        Ok(())
    };
    let (requests, ()) = tokio::try_join!(application(&stack, &done), rotations)?;
    assert!(requests >= 5);

    // Each request rotated once, and a pod that never restarted still works.
    let counts = "SELECT (SELECT count(*) FROM client_secrets) AS secrets, (SELECT count(*) FROM signing_keys) AS keys";
    assert_eq!(rows(&stack, counts).await?, [json!({"secrets": 4, "keys": 4})]);
    assert_eq!(original.client_credentials().await?.status, 200);
    Ok(())
}
