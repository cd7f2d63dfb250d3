//! Signing keys: rotation on request, revocation, import, deletion and a change of master key.

use anyhow::{Result, ensure};
use aws_lc_rs::signature::{ECDSA_P256_SHA256_FIXED_SIGNING, EcdsaKeyPair, KeyPair};
use base64::prelude::{BASE64_STANDARD, BASE64_URL_SAFE_NO_PAD, Engine};
use keystead_e2e::{
    Client, Database, Installation, Reply, Stack, Verifier, eventually, http, key_id, random_text, run,
};
use serde_json::json;

use super::scene::*;

async fn wait_until_signed_by(client: &Client, kid: &str) -> Result<String> {
    eventually(&format!("{kid} signs"), async || {
        let token = token(client).await?;
        ensure!(key_id(&token)? == kid, "another key does");
        Ok(token)
    })
    .await
}

async fn verify(stack: &Stack, token: &str) -> Result<()> {
    Verifier::load(&stack.idp.url).await?.verify(token, stack.issuer(), "shop.web").map(drop)
}

#[tokio::test]
async fn rotate_promotes_the_standby_and_revoke_takes_a_key_out_at_once() -> Result<()> {
    let stack = stack().await?;
    let client = add_service(&stack, "shop", "web", json!({})).await?;
    let (first, old_token) = (key_ids(&stack).await?, token(&client).await?);
    annotate(&stack, "keystead", "signingkey/default", "rotate", "1".into()).await?;
    let new_token = wait_until_signed_by(&client, &first[1]).await?;
    verify(&stack, &old_token).await?;

    let second = key_ids(&stack).await?;
    assert_eq!((&second[0], &second[2]), (&first[1], &first[0]));
    eventually("the status shows each key's phase", async || {
        let status = stack.cluster.get("keystead", "signingkey/default").await?["status"].take();
        for (index, phase) in ["Signing", "Standby", "Retiring"].into_iter().enumerate() {
            ensure!(
                status["keys"][index]["kid"] == second[index] && status["keys"][index]["phase"] == phase,
                "{status}"
            );
        }
        ensure!(status["keys"][2]["expiresAt"].is_string() && status["nextRotation"].is_string(), "{status}");
        Ok(())
    })
    .await?;
    wait_for_metric(&stack, "keystead_signing_key_next_rotation_seconds{algorithm=\"ES256\"}", 89.0 * 86_400.0).await?;
    wait_for_metric(&stack, "keystead_signing_key_age_seconds{algorithm=\"ES256\"}", 0.0).await?;

    let revocation = json!({"spec": {"revoke": [second[0]], "rotation": {"publishAhead": "1h"}}});
    stack.cluster.patch("keystead", "signingkey/default", revocation).await?;
    wait_until_signed_by(&client, &second[1]).await?;
    assert!(verify(&stack, &new_token).await.is_err());
    wait_for_event(&stack, "keystead", "default", "KeyRevoked").await
}

#[tokio::test]
async fn an_imported_key_keeps_its_id_and_signs_first() -> Result<()> {
    let stack = empty_stack(Installation::new().await?).await?;
    let client = add_service(&stack, "shop", "web", json!({})).await?;
    let spec = json!({"algorithm": "ES256", "importFrom": {"name": "old", "key": "value", "kid": "legacy-1"}});
    stack.cluster.apply(&manifest("SigningKey", "default", spec)).await?;
    expect_reason(&stack, "keystead", "signingkey/default", "SecretNotFound", &["Secret old"]).await?;
    stack.cluster.apply(&input("keystead/old", "not a key")).await?;
    expect_reason(&stack, "keystead", "signingkey/default", "SecretInvalid", &["key value", "PEM"]).await?;
    assert!(rows(&stack, "SELECT FROM signing_keys").await?.is_empty());

    let pair = EcdsaKeyPair::generate(&ECDSA_P256_SHA256_FIXED_SIGNING)?;
    let pem = pem::encode(&pem::Pem::new("PRIVATE KEY", pair.to_pkcs8v1()?.as_ref()));
    stack.cluster.apply(&input("keystead/old", &BASE64_STANDARD.encode(pem))).await?;
    verify(&stack, &wait_until_signed_by(&client, "legacy-1").await?).await?;
    let jwks = Reply::to(http()?.get(format!("{}/.well-known/jwks.json", stack.idp.url))).await?;
    assert_eq!(jwks.body["keys"][0]["x"], BASE64_URL_SAFE_NO_PAD.encode(&pair.public_key().as_ref()[1..33]));

    stack.cluster.delete("keystead", "secret/old").await?;
    stack.cluster.patch("keystead", "signingkey/default", json!({"spec": {"rotation": {"overlap": "2h"}}})).await?;
    stack.cluster.wait_ready("keystead", "signingkey/default").await
}

#[tokio::test]
async fn a_deleted_key_signs_until_another_can_and_leaves_after_its_tokens() -> Result<()> {
    let stack = stack().await?;
    stack.cluster.patch("keystead", "signingkey/default", json!({"spec": {"rotation": {"overlap": "1s"}}})).await?;
    let client = add_service(&stack, "shop", "web", json!({"accessToken": {"lifetime": "4s"}})).await?;
    stack.cluster.wait_ready("keystead", "signingkey/default").await?;
    let old = key_ids(&stack).await?.remove(0);
    stack.cluster.delete("keystead", "signingkey/default").await?;
    assert!(rows(&stack, "SELECT FROM signing_keys WHERE signs_until IS NOT NULL").await?.is_empty());
    wait_until_signed_by(&client, &old).await?;

    stack.cluster.apply_ready(&signing_key("next", "EdDSA")).await?;
    wait_for_rows(&stack, "SELECT DISTINCT algorithm FROM signing_keys", json!([{"algorithm": "EdDSA"}])).await?;
    let outlasted = format!(
        "SELECT removed.occurred_at >= (retired.data ->> 'signsUntil')::timestamptz + interval '4s' AS outlasted
         FROM events removed JOIN events retired USING (subject)
         WHERE subject = '{old}' AND removed.name = 'key.removed' AND retired.name = 'key.retired'"
    );
    assert_eq!(rows(&stack, &outlasted).await?, [json!({"outlasted": true})]);
    assert!(stack.cluster.secret("keystead", "keystead-keys-es256").await.is_err());
    assert_ne!(key_id(&token(&client).await?)?, old);
    Ok(())
}

#[tokio::test]
async fn a_new_master_key_reseals_everything_and_a_wrong_one_changes_nothing() -> Result<()> {
    let mut stack = stack().await?;
    let client = add_service(&stack, "shop", "web", json!({})).await?;
    let (keys, issued) = (key_ids(&stack).await?, token(&client).await?);
    let sealed = async |stack: &Stack| {
        let secret = stack.cluster.get("keystead", "secret/keystead-keys-es256").await?["data"].take();
        anyhow::Ok((secret, rows(stack, "SELECT sealed_private_key FROM signing_keys ORDER BY kid").await?))
    };
    let (before, previous) = (sealed(&stack).await?, stack.keystead.setting("KEYSTEAD_MASTER_KEY").to_owned());
    stack.operator.stop().await?;
    stack.idp.stop().await?;

    stack.keystead.set("KEYSTEAD_MASTER_KEY", &(random_text()? + &random_text()?));
    let mut wrong = stack.keystead.command(&["operator"])?;
    wrong.env("KUBECONFIG", stack.cluster.kubeconfig());
    let refusal = run(wrong).await.unwrap_err().to_string();
    assert!(refusal.contains("another master key") && refusal.contains("KEYSTEAD_MASTER_KEY_PREVIOUS"), "{refusal}");
    assert_eq!(sealed(&stack).await?, before);

    let mut changing = stack.keystead.command(&["operator"])?;
    changing.env("KUBECONFIG", stack.cluster.kubeconfig()).env("KEYSTEAD_MASTER_KEY_PREVIOUS", previous);
    changing.env("KEYSTEAD_OPS_LISTEN", "127.0.0.1:0");
    let mut changing = keystead_e2e::Process::spawn("the operator with both keys", changing)?;
    changing.wait_for_log("update Secret keystead-keys-es256").await?;
    changing.stop().await?;

    // The new key alone opens the database and, once that is gone, the Secret.
    for database in [None, Some(Database::create().await?)] {
        if let Some(empty) = database {
            stack.keystead.database = empty;
        }
        stack.idp = stack.keystead.serve().await?;
        start_operator(&mut stack).await?;
        wait_until_signed_by(&client, &keys[0]).await?;
        verify(&stack, &issued).await?;
        stack.operator.stop().await?;
        stack.idp.stop().await?;
    }
    Ok(())
}
