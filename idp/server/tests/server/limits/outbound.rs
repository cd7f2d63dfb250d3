//! Replies to the provider's own calls, by way of a client whose keys it must fetch.

use keystead_core::clients::{Authentication, GrantType};
use reqwest::RequestBuilder;
use serde_json::{Value, json};
use tokio::net::TcpListener;
use tokio::task::JoinHandle;

use super::deadlines::StoppedTimers;
use super::{TIMEOUT, Wire};
use crate::federation::{Scene, assert_page};
use crate::harness::{Call, Reply};

const UNFETCHED: &str = "cannot be fetched";

/// A new client's request for a token, and the listener at which the provider will ask for its keys.
struct Errand(RequestBuilder, TcpListener);

impl Errand {
    async fn of(scene: &Scene, id: &str, jti: Value) -> Self {
        let (idp, listener) = (&scene.idp, TcpListener::bind("127.0.0.1:0").await.unwrap());
        let uri = format!("http://{}/keys", listener.local_addr().unwrap());
        idp.add_client(id, |client| {
            client.settings.grant_types = vec![GrantType::ClientCredentials];
            client.settings.scopes = "orders:read".into();
            client.settings.authentication = Authentication::JwksUri { uri };
        })
        .await;
        let assertion = scene.upstream.token(json!({"iss": id, "sub": id, "aud": idp.issuer, "jti": jti}));
        let form = [
            ("grant_type", "client_credentials"),
            ("client_assertion_type", "urn:ietf:params:oauth:client-assertion-type:jwt-bearer"),
            ("client_assertion", assertion.as_str()),
        ];
        Self(idp.post("/oidc/token").form(&form), listener)
    }

    /// The provider's call, read and not answered yet, and what the client will get.
    async fn begin(self) -> (Wire, JoinHandle<Reply>) {
        let Self(request, listener) = self;
        let outcome = tokio::spawn(request.reply());
        let (stream, _) = tokio::time::timeout(TIMEOUT, listener.accept()).await.expect("no call").unwrap();
        (Wire(stream).past("\r\n\r\n").await, outcome)
    }
}

/// A reply with the key that signs the assertions, in a body of `size` bytes.
async fn keys_reply(scene: &Scene, size: usize) -> String {
    let keys = scene.idp.get(&format!("{}/keys", scene.upstream.issuer)).reply().await.expect(200).text;
    format!("HTTP/1.1 200 OK\r\ncontent-length: {size}\r\n\r\n{keys}{}", " ".repeat(size - keys.len()))
}

#[tokio::test]
async fn a_reply_may_have_1_mib() {
    let scene = Scene::start().await;
    for (id, size, status, words) in [("full", 1 << 20, 200, "access_token"), ("over", (1 << 20) + 1, 401, UNFETCHED)] {
        let keys = keys_reply(&scene, size).await;
        let (call, outcome) = Errand::of(&scene, id, json!("once")).await.begin().await;
        let _open = call.send(keys).await;
        assert_page(&outcome.await.unwrap(), status, words);
    }
}

#[tokio::test]
async fn a_reply_may_take_10_seconds() {
    let scene = Scene::start().await;
    let keys = keys_reply(&scene, 1024).await;
    // A missing jti is noticed after the signature and before the database, whose own timers leap as well.
    let first = Errand::of(&scene, "first", Value::Null).await;
    let second = Errand::of(&scene, "second", Value::Null).await;
    let timers = StoppedTimers::stop();
    let ((call, in_time), (_unanswered, late)) = (first.begin().await, second.begin().await);

    timers.advance(&scene.idp, 9_900).await;
    let _open = call.send(keys).await;
    assert_page(&in_time.await.unwrap(), 401, "it needs a jti");
    timers.advance(&scene.idp, 200).await;
    assert_page(&late.await.unwrap(), 401, UNFETCHED);
    timers.assert_held();
}
