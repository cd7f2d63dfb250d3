//! Signing by a local server that answers like Vault's Transit engine, and takes a database connection to do so.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex, OnceLock};

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use axum::routing::post;
use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use keystead_core::keys::{Algorithm, KeyService, KeyTimes, PrivateKey, RemoteKey, StoredKey};
use keystead_store::Store;
use serde_json::Value;
use strum::IntoEnumIterator;
use tokio::net::TcpListener;
use tokio::sync::Barrier;

use super::*;
use crate::harness::eventually;

struct Service {
    key: PrivateKey,
    store: OnceLock<Store>,
    is_down: AtomicBool,
    /// Runs while the caller waits for a signature.
    statement: Mutex<&'static str>,
    /// Callers wait here for each other.
    company: Mutex<Option<Arc<Barrier>>>,
    logout_tokens: AtomicUsize,
}

async fn sign(State(service): State<Arc<Service>>, Json(wish): Json<Value>) -> Result<Json<Value>, StatusCode> {
    if service.is_down.load(SeqCst) {
        return Err(StatusCode::BAD_REQUEST);
    }
    let company = service.company.lock().unwrap().clone();
    if let Some(company) = company {
        company.wait().await;
    }
    let statement = *service.statement.lock().unwrap();
    sqlx::raw_sql(statement).execute(&mut *service.store.get().unwrap().conn().await.unwrap()).await.unwrap();
    let signature = service.key.sign(&BASE64_STANDARD.decode(wish["input"].as_str().unwrap()).unwrap()).unwrap();
    Ok(Json(json!({"data": {"signature": format!("vault:v1:{}", BASE64_STANDARD.encode(signature))}})))
}

/// A scene whose only key is in the service, which also takes the logout tokens of `web`.
async fn with_key_service() -> (Scene, Arc<Service>) {
    let service = Arc::new(Service {
        key: PrivateKey::generate(Algorithm::EdDSA).unwrap(),
        store: OnceLock::new(),
        is_down: AtomicBool::new(false),
        statement: Mutex::new("SELECT 1"),
        company: Mutex::default(),
        logout_tokens: AtomicUsize::new(0),
    });
    let count = async |State(service): State<Arc<Service>>| {
        service.logout_tokens.fetch_add(1, SeqCst);
    };
    let routes = axum::Router::new().route("/v1/transit/sign/key", post(sign)).route("/logout", post(count));
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    tokio::spawn(axum::serve(listener, routes.with_state(service.clone())).into_future());

    let scene = scene(&[&format!("--vault-url={url}"), "--vault-token=throwaway"]).await;
    let idp = &scene.idp;
    service.store.set(idp.store.clone()).unwrap();
    let public_key = service.key.verifying_key().unwrap();
    let remote = RemoteKey { service: KeyService::VaultTransit, reference: "key".into(), public_key };
    let kid = service.key.public_key().thumbprint();
    let now = idp.clock.now();
    let stored = StoredKey {
        algorithm: Algorithm::EdDSA,
        public_key: service.key.public_key(),
        sealed_private_key: PrivateKey::from_remote(remote).unwrap().seal(idp.vault.sealer(), &kid).unwrap(),
        kid,
        times: KeyTimes { published_at: now, signs_from: Some(now), signs_until: None, expires_at: None },
        publish_ahead: chrono::TimeDelta::hours(1),
        lineage_started_at: now,
        owner: None,
    };
    let logout = json!({"backchannelLogoutUri": format!("{url}/logout")});
    idp.sql(&format!("DELETE FROM signing_keys; UPDATE clients SET settings = settings || '{logout}'")).await;
    keystead_store::keys::put(&mut idp.store.conn().await.unwrap(), &stored).await.unwrap();
    idp.caught_up().await;
    (scene, service)
}

fn signs(way: &Way) -> bool {
    !matches!(way, Way::UseToken | Way::UseKey | Way::UseKeyToken | Way::Introspect | Way::IntrospectRefreshToken)
}

#[tokio::test]
async fn nothing_holds_a_connection_while_it_signs() {
    let (scene, service) = with_key_service().await;
    let idp = &scene.idp;
    let mut ada = Holder::new(&scene).await;
    let mut requests = vec![(Way::Code, ada.code("openid").await)];
    for way in Way::iter().filter(signs) {
        requests.push((way, ada.prepare(way).await));
    }
    // With one connection left, the service signs only for a caller that does not hold it.
    let mut held = all_connections(idp).await;
    held.pop();
    for (way, request) in requests {
        assert_eq!(request.reply().await.status, 200, "{way:?}");
    }
    idp.delete("/api/v1/auth/logout").bearer_auth(ada.login.string("accessToken")).reply().await.expect(204);
    eventually("the client is told of the logout", async || service.logout_tokens.load(SeqCst) > 0).await;
}

#[tokio::test]
async fn a_failed_signature_spends_nothing() {
    let (scene, service) = with_key_service().await;
    let mut ada = Holder::new(&scene).await;
    for way in Way::iter().filter(signs) {
        let request = ada.prepare(way).await;
        service.is_down.store(true, SeqCst);
        assert_eq!(request.try_clone().unwrap().reply().await.status, 503, "{way:?}");
        service.is_down.store(false, SeqCst);
        // A refresh token that had been spent would be past its grace.
        scene.idp.clock.advance(chrono::TimeDelta::seconds(31));
        assert_eq!(request.reply().await.status, 200, "{way:?}");
    }
}

#[tokio::test]
async fn of_two_requests_that_are_signed_for_one_code_one_gets_tokens() {
    let (scene, service) = with_key_service().await;
    let mut ada = Holder::new(&scene).await;
    // The second use of a code suggests theft, and revokes what the first got. A device may just have polled twice.
    for (way, stays_active) in [(Way::Code, false), (Way::DeviceCode, true)] {
        let request = ada.prepare(way).await;
        *service.company.lock().unwrap() = Some(Arc::new(Barrier::new(2)));
        let mut replies: [Reply; 2] = tokio::join!(request.try_clone().unwrap().reply(), request.reply()).into();
        replies.sort_by_key(|reply| reply.status);
        let [winner, loser] = replies;
        loser.expect_error(400, "invalid_grant");
        assert_eq!(passes(introspect(&scene.idp, winner.expect(200).string("access_token"))).await, stays_active);
    }
}

#[tokio::test]
async fn what_is_taken_away_during_the_signature_gives_no_tokens() {
    let (scene, service) = with_key_service().await;
    let logout = "UPDATE sessions SET ended_at = now()";
    let revocation = "INSERT INTO client_revocations VALUES ('web', 1)";
    for (way, statement) in [(Way::Code, logout), (Way::Refresh, logout), (Way::Code, revocation)] {
        let request = Holder::new(&scene).await.prepare(way).await;
        *service.statement.lock().unwrap() = statement;
        request.reply().await.expect_error(400, "invalid_grant");
        *service.statement.lock().unwrap() = "SELECT 1";
    }
}
