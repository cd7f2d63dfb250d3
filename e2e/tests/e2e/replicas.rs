//! Two replicas of the IdP on one database behave as one.

use std::collections::BTreeSet;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use futures::future::try_join_all;
use keystead_e2e::{Client, Installation, Service, Stack, Verifier, key_id};
use serde_json::json;

use crate::samples::add_client;

const CALLBACK: &str = "https://shop.example.com/callback";

const RESTLESS_KEY: &str = "
apiVersion: keystead.dev/v1alpha1
kind: SigningKey
metadata: {name: default, namespace: keystead}
spec:
  rotation: {every: 6s, publishAhead: 6s, overlap: 6s}
";

/// Starts a second replica, and returns it with the client as it talks to each.
async fn on_two_replicas(stack: &Stack, client: Client) -> Result<(Service, [Client; 2])> {
    let second = stack.keystead.replica().await?;
    let clients = [client.clone(), client.at(&second.url)];
    clients[1].wait_until_known().await?;
    Ok((second, clients))
}

#[tokio::test]
async fn a_verifier_that_reloads_only_on_a_timer_rejects_no_token_through_five_rotations() -> Result<()> {
    let timer = Duration::from_secs(2);
    let stack = Stack::start_with(Installation::new().await?, &[]).await?;
    stack.add_signing_key(RESTLESS_KEY).await?;
    let client = add_client(&stack, "keystead", "billing", json!({"grantTypes": ["client_credentials"]})).await?;
    let (second, clients) = on_two_replicas(&stack, client).await?;

    let mut jwks_sources = [&stack.idp.url, &second.url].into_iter().cycle();
    let (started, mut loaded) = (Instant::now(), Instant::now());
    let mut verifier = Verifier::load(&second.url).await?;
    let mut signers = [BTreeSet::new(), BTreeSet::new()];
    let mut tokens = Vec::new();
    while signers.iter().any(|keys| keys.len() < 6) {
        ensure!(started.elapsed() < Duration::from_secs(240), "the replicas signed only with {signers:?}");
        for (client, keys) in clients.iter().zip(&mut signers) {
            let token = client.client_credentials().await?.text("access_token")?;
            if loaded.elapsed() >= timer {
                loaded = Instant::now();
                verifier = Verifier::load(jwks_sources.next().unwrap()).await?;
            }
            verifier.verify(&token, stack.issuer(), &client.id)?;
            keys.insert(key_id(&token)?);
            tokens.push(token);
        }
        tokio::time::sleep(Duration::from_millis(50)).await;
    }

    // The tokens live longer than the overlap, so the keys that signed them must still be published.
    let verifier = Verifier::load(stack.issuer()).await?;
    for token in &tokens {
        verifier.verify(token, stack.issuer(), &clients[0].id)?;
    }
    Ok(())
}

#[tokio::test]
async fn fifty_concurrent_uses_of_one_code_yield_one_success() -> Result<()> {
    let stack = Stack::start().await?;
    let client = add_client(&stack, "keystead", "shop", json!({"redirectUris": [CALLBACK]})).await?;
    let (_second, clients) = on_two_replicas(&stack, client).await?;
    let user = stack.keystead.create_user("ada@example.com").await?;
    let code = clients[0].authorize(&user, CALLBACK).await?;

    let replies = try_join_all(clients.iter().cycle().take(50).map(|client| client.redeem(&code))).await?;

    let count = |outcome| replies.iter().filter(|reply| reply.refusal() == outcome).count();
    assert_eq!((count((200, "")), count((400, "invalid_grant"))), (1, 49), "{replies:?}");
    Ok(())
}

#[tokio::test]
async fn fifty_concurrent_refreshes_log_nobody_out() -> Result<()> {
    let stack = Stack::start().await?;
    let client = add_client(&stack, "keystead", "shop", json!({"redirectUris": [CALLBACK]})).await?;
    let (_second, clients) = on_two_replicas(&stack, client).await?;
    let user = stack.keystead.create_user("ada@example.com").await?;
    let token = clients[0].log_in(&user, CALLBACK).await?.text("refresh_token")?;

    let replies = try_join_all(clients.iter().cycle().take(50).map(|client| client.refresh(&token))).await?;

    let successor = replies[0].text("refresh_token")?;
    assert_ne!(successor, token);
    for reply in &replies {
        assert_eq!(reply.text("refresh_token")?, successor);
        assert_eq!(clients[1].get("/api/v1/users/me", &reply.text("access_token")?).await?.status, 200);
    }
    assert_eq!(clients[1].refresh(&successor).await?.status, 200);
    Ok(())
}
