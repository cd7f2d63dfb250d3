//! A byte that is not ASCII in a header neither hides the rest of it nor passes for its absence.

use crate::harness::{Call, Idp, PASSWORD, Party};

#[tokio::test]
async fn an_unreadable_hop_does_not_make_the_caller_count_as_the_proxy() {
    let idp = Idp::with_flags(&["--trusted-proxies=127.0.0.1", "--internal-allow=127.0.0.0/8,192.0.2.1"]).await;
    let id = idp.add_user("ada@example.com").await;
    let service = Party::service(&idp, "billing", None).await;
    let cases: [(&[&[u8]], u16); 5] = [
        (&["é, 203.0.113.9".as_bytes()], 403),
        (&[b"\xff,203.0.113.9"], 403),
        (&[b"192.0.2.1", b"\xff, 203.0.113.9"], 403),
        (&[b"\xff", b"203.0.113.9"], 403),
        (&["203.0.113.9, é, 192.0.2.1".as_bytes()], 200),
    ];
    for (lines, status) in cases {
        let request = idp.get(&format!("/api/v1/internal/users/{id}")).bearer_auth(&service.token);
        let request = lines.iter().fold(request, |request, line| request.header("x-forwarded-for", *line));
        request.reply().await.expect(status);
    }

    let login = serde_json::json!({ "email": "ada@example.com", "password": PASSWORD });
    let request = idp.post("/api/v1/auth/login").header("x-forwarded-for", "é, 203.0.113.9".as_bytes());
    let tokens = request.json(&login).reply().await.expect(200);
    let sessions = idp.get("/api/v1/me/sessions").bearer_auth(tokens.string("accessToken")).reply().await;
    assert_eq!(sessions["items"][0]["ip"], "203.0.113.9");
}

#[tokio::test]
async fn an_unreadable_origin_is_not_our_own() {
    let idp = Idp::start().await;
    idp.add_user("ada@example.com").await;
    let mut browser = idp.browser();
    let (action, mut form) = browser.open("/login").await.form(&["password"]);
    form.extend([("email".into(), "ada@example.com".into()), ("password".into(), PASSWORD.into())]);
    for name in ["origin", "sec-fetch-site"] {
        browser.send(idp.post(&action).header(name, "https://é.example".as_bytes()).form(&form)).await.expect(403);
    }
    browser.send(idp.post(&action).form(&form)).await.expect(200);
}

#[tokio::test]
async fn the_readable_items_of_a_list_still_count() {
    let idp = Idp::start().await;
    let page = idp.get("/login").header("accept-language", "é, es".as_bytes()).reply().await;
    assert!(page.text.contains("Iniciar sesión"));
    let keys = || idp.get("/.well-known/jwks.json");
    let tags = format!("\"é\", {}", keys().reply().await.header("etag"));
    keys().header("if-none-match", tags.as_bytes()).reply().await.expect(304);
}
