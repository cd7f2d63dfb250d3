//! The time that a request may take. The provider runs on the test's runtime, so the test can move its timers.

use std::sync::mpsc::{Sender, channel};
use std::time::Duration;

use tokio::task::JoinHandle;

use super::bodies::scim_token;
use super::{TIMEOUT, Wire, assert_reply};
use crate::harness::{Call, Idp};

/// The runtime's timers, which stand still except when told to advance.
pub struct StoppedTimers {
    /// Paused time leaps ahead whenever the runtime is idle, but not while a blocking task runs.
    brake: JoinHandle<bool>,
    _release: Sender<()>,
}

impl StoppedTimers {
    pub fn stop() -> Self {
        let (release, released) = channel::<()>();
        let brake = tokio::task::spawn_blocking(move || released.recv_timeout(TIMEOUT).is_ok());
        tokio::time::pause();
        Self { brake, _release: release }
    }

    /// Returns once the provider has had its turn to act on the timers that ran out.
    pub async fn advance(&self, idp: &Idp, millis: u64) {
        tokio::time::advance(Duration::from_millis(millis)).await;
        idp.get("/healthz").reply().await.expect(200);
    }

    pub fn assert_held(self) {
        assert!(!self.brake.is_finished(), "the test waited so long that time ran on by itself");
    }
}

#[tokio::test]
async fn a_request_may_take_30_seconds_however_patient_the_provider_is_with_its_body() {
    let idp = Idp::with_flags(&["--slow-client-timeout=1h"]).await;
    let timers = StoppedTimers::stop();
    let head = "POST /oidc/token HTTP/1.1\r\nconnection: close\r\nexpect: 100-continue\r\n\
        content-type: application/x-www-form-urlencoded\r\ncontent-length: 2\r\n\r\n";
    let begin = async || Wire::to(&idp).await.send(head).await.past("100 Continue\r\n\r\n").await;
    let (in_time, late) = (begin().await, begin().await);

    timers.advance(&idp, 29_900).await;
    assert_reply(&in_time.send("a=").await.rest().await, 401, "invalid_client");
    timers.advance(&idp, 200).await;
    let refusal = late.rest().await;
    assert_reply(&refusal, 503, "the request took over 30 seconds");
    assert!(refusal.contains("retry-after: 5"), "{refusal}");
    timers.assert_held();
}

#[tokio::test]
async fn a_request_that_takes_too_long_is_refused_in_the_format_of_its_route() {
    let idp = Idp::with_flags(&["--slow-client-timeout=1h"]).await;
    let bearer = format!("authorization: Bearer {}\r\n", scim_token(&idp).await);
    let timers = StoppedTimers::stop();
    let mut waiting = Vec::new();
    for (path, kind, credentials, words) in [
        ("/oidc/token", "x-www-form-urlencoded", "", r#""error":"temporarily_unavailable""#),
        ("/oidc/revoke", "x-www-form-urlencoded", "", r#""error":"temporarily_unavailable""#),
        ("/scim/v2/Users", "scim+json", bearer.as_str(), "urn:ietf:params:scim:api:messages:2.0:Error"),
        ("/api/v1/auth/login", "json", "", r#""error":"UNAVAILABLE""#),
        ("/login", "x-www-form-urlencoded", "", "Something went wrong"),
        ("/oidc/authorize", "x-www-form-urlencoded", "accept-language: es\r\n", r#"<html lang="es""#),
        ("/admin/invitations", "x-www-form-urlencoded", "", "Something went wrong"),
    ] {
        let head = format!(
            "POST {path} HTTP/1.1\r\nconnection: close\r\nexpect: 100-continue\r\n{credentials}\
             content-type: application/{kind}\r\ncontent-length: 2\r\n\r\n"
        );
        waiting.push((Wire::to(&idp).await.send(head).await.past("100 Continue\r\n\r\n").await, words));
    }

    timers.advance(&idp, 30_100).await;
    for (wire, words) in waiting {
        assert_reply(&wire.rest().await, 503, words);
    }
    timers.assert_held();
}
