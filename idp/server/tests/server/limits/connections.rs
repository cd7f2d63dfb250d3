use std::time::{Duration, Instant};

use tokio::io::AsyncWriteExt;

use super::{TIMEOUT, Wire, assert_reply};
use crate::harness::{Call, Idp, eventually};

const START: &str = "GET /healthz HTTP/1.1\r\nconnection: close\r\n";

#[tokio::test]
async fn a_head_may_have_64_kib_and_100_headers() {
    let idp = Idp::start().await;
    let ask = async |head: String| Wire::to(&idp).await.send(head).await.rest().await;
    let of_size = |size: usize| format!("{START}a: {}\r\n\r\n", "x".repeat(size - START.len() - "a: \r\n\r\n".len()));
    let with_headers = |count: usize| format!("{START}{}\r\n", "a: b\r\n".repeat(count - 1));
    assert_reply(&ask(of_size(64 * 1024)).await, 200, "ok");
    assert_reply(&ask(with_headers(100)).await, 200, "ok");
    let long_target = format!("GET /{} HTTP/1.1\r\n\r\n", "x".repeat(64 * 1024));
    for head in [of_size(64 * 1024 + 1), of_size(1 << 20), with_headers(101), long_target] {
        assert_reply(&ask(head).await, 431, "64 KiB, or of 100 headers");
    }
}

#[tokio::test]
async fn headers_that_trickle_in_are_cut_off_although_bytes_keep_coming() {
    let idp = Idp::with_flags(&["--slow-client-timeout=2s"]).await;
    let (wire, began) = (Wire::to(&idp).await.after_a_request().await, Instant::now());
    let mut wire = wire.send(format!("{START}a: ")).await;
    while tokio::time::timeout(Duration::from_millis(100), wire.0.peek(&mut [0])).await.is_err() {
        assert!(began.elapsed() < TIMEOUT);
        wire = wire.send("x").await;
    }
    assert!(began.elapsed() >= Duration::from_secs(2));
    assert_reply(&wire.rest().await, 408, "the headers took longer than 2s");
}

#[tokio::test]
async fn a_body_that_stops_short_is_refused_in_the_routes_own_format() {
    let idp = Idp::with_flags(&["--slow-client-timeout=1s"]).await;
    for (path, status, code) in [("/api/v1/auth/login", 408, "TOO_SLOW"), ("/oidc/token", 400, "invalid_request")] {
        let head = format!("POST {path} HTTP/1.1\r\ncontent-type: application/json\r\ncontent-length: 9\r\n\r\n{{");
        let reply = Wire::to(&idp).await.send(head).await.rest().await;
        assert_reply(&reply, status, "the body took longer than 1s");
        assert!(reply.contains(code), "{reply}");
    }
}

#[tokio::test]
async fn a_client_that_never_reads_is_dropped() {
    let idp = Idp::with_flags(&["--slow-client-timeout=1s"]).await;
    let mut wire = Wire::to(&idp).await.send("GET /api/v1/openapi.json HTTP/1.1\r\n\r\n".repeat(300)).await;
    let dropped = async {
        while wire.0.write_all(b"\r\n").await.is_ok() {
            tokio::time::sleep(Duration::from_millis(100)).await;
        }
    };
    tokio::time::timeout(TIMEOUT, dropped).await.expect("still open");
}

#[tokio::test]
async fn an_idle_connection_outlasts_the_time_for_headers_and_is_closed_without_a_word() {
    let idp = Idp::with_flags(&["--slow-client-timeout=1s", "--keep-alive-timeout=4s"]).await;
    let began = Instant::now();
    let (unused, used) = (Wire::to(&idp).await, Wire::to(&idp).await.after_a_request().await);
    for wire in [used, unused] {
        assert_eq!(wire.rest().await, "");
        assert!(began.elapsed() >= Duration::from_secs(4));
    }
}

#[tokio::test]
async fn one_connection_too_many_is_told_the_limit_and_idle_ones_make_room() {
    let idp = Idp::with_flags(&["--max-connections=2", "--slow-client-timeout=1h"]).await;
    let (first, second) = (Wire::to(&idp).await.send(START).await, Wire::to(&idp).await.send(START).await);
    let refusal = Wire::to(&idp).await.send(format!("{START}\r\n")).await.rest().await;
    assert_reply(&refusal, 503, "limit of 2 connections");
    assert!(refusal.contains("retry-after: 5"));
    idp.get(&format!("{}/healthz", idp.ops_url)).reply().await.expect(200);

    assert_reply(&second.send("\r\n").await.rest().await, 200, "ok");
    eventually("a connection is let in, and closed for resting", async || Wire::to(&idp).await.rest().await.is_empty())
        .await;
    assert_reply(&first.send("\r\n").await.rest().await, 200, "ok");
}
