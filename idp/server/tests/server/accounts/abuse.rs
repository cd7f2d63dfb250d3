use chrono::TimeDelta;
use serde_json::{Value, json};
use simple_dns::rdata::{A, AAAA, CNAME, MX, RData};
use simple_dns::{CLASS, Name, Packet, QTYPE, RCODE, ResourceRecord, TYPE};
use tokio::net::UdpSocket;
use tokio_util::task::AbortOnDropHandle;

use super::service::Service;
use super::{ADA, NEW_PASSWORD, OPEN, Scene, says};
use crate::harness::{Call, PASSWORD, Reply};

const BEHIND_PROXY: &str = "--trusted-proxies=127.0.0.1";

async fn from(scene: &Scene, address: &str, path: &str, body: Value) -> Reply {
    scene.post(&format!("/api/v1/auth/{path}")).header("x-forwarded-for", address).json(&body).reply().await
}

#[tokio::test]
async fn one_network_gets_twenty_attempts_of_each_kind_in_a_quarter_of_an_hour() {
    let (scene, _) = Scene::with_ada(&[OPEN, BEHIND_PROXY]).await;
    let login = json!({ "email": ADA, "password": PASSWORD });
    for path in ["signup", "resend-verification", "forgot-password", "login"] {
        let attempt = async |n: usize| {
            let body = json!({ "email": format!("u{n}@example.com"), "password": "x", "name": "X" });
            from(&scene, &format!("2001:db8::{n}"), path, body).await
        };
        for n in 0..20 {
            if n == 19 {
                from(&scene, "2001:db8::ffff", "login", login.clone()).await.expect(200);
            }
            assert_ne!(attempt(n).await.status, 429, "{path} {n}");
        }
        let refusal = attempt(20).await.expect_error(429, "RATE_LIMITED");
        assert!((1..=900).contains(&refusal.header("retry-after").parse::<i32>().unwrap()));
    }
    from(&scene, "2001:db8::1:2", "login", login.clone()).await.expect_error(429, "RATE_LIMITED");
    from(&scene, "2001:db8:0:1::1", "login", login.clone()).await.expect(200);
    assert_eq!(scene.reasons("request.refused").await.last().unwrap(), "rate_limited");
    assert_eq!(scene.reasons("user.login_failed").await.last().unwrap(), "rate_limited");
    scene.clock.advance(TimeDelta::minutes(15));
    from(&scene, "2001:db8::1:2", "login", login).await.expect(200);
}

#[tokio::test]
async fn a_network_that_goes_on_past_its_limit_soon_causes_no_more_events() {
    let (scene, _) = Scene::with_ada(&["--ip-limit=2"]).await;
    scene.add_user("bo@example.com").await;
    for _ in 0..2 {
        for email in [ADA, "bo@example.com"].repeat(4) {
            scene.auth("forgot-password", json!({ "email": email })).await;
            scene.login_with(email, "wrong").await;
        }
        scene.clock.advance(TimeDelta::minutes(15));
    }
    assert_eq!(scene.reasons("request.refused").await, ["rate_limited"; 4]);
    assert_eq!(
        scene.reasons("user.login_failed").await,
        ["invalid_credentials", "invalid_credentials", "rate_limited", "rate_limited"].repeat(2)
    );
}

#[tokio::test]
async fn magic_links_are_ten_an_hour_whatever_an_untrusted_header_says() {
    let scene = Scene::new(&[]).await;
    let ask = async |n| from(&scene, &format!("192.0.2.{n}"), "magic-link", json!({ "email": ADA })).await.status;
    let statuses = futures::future::join_all((0..12).map(ask)).await;
    assert_eq!(statuses.iter().filter(|status| **status == 202).count(), 10, "{statuses:?}");
    scene.clock.advance(TimeDelta::hours(1));
    assert_eq!(ask(0).await, 202);
}

#[tokio::test]
async fn many_networks_together_cannot_flood_one_mailbox() {
    let (scene, _) = Scene::with_ada(&[BEHIND_PROXY]).await;
    let ask =
        async |n| from(&scene, &format!("192.0.2.{n}"), "forgot-password", json!({ "email": ADA })).await.expect(202);
    futures::future::join_all((0..12).map(ask)).await;
    assert_eq!(scene.mail_to(ADA).await.len(), 10);
    assert_eq!(scene.reasons("request.refused").await, ["too_much_mail"; 2]);
}

#[tokio::test]
async fn five_wrong_passwords_lock_any_address_alike_for_longer_each_time() {
    let (scene, _) = Scene::with_ada(&["--ip-limit=100"]).await;
    for email in ["nobody@example.com", ADA] {
        let guesses = futures::future::join_all((0..7).map(|_| scene.login_with(email, "wrong"))).await;
        assert_eq!(guesses.iter().filter(|reply| reply.status == 401).count(), 5);
        scene.login(email).await.expect_error(429, "ACCOUNT_LOCKED");
    }
    scene.clock.advance(TimeDelta::minutes(1));
    scene.login_with(ADA, "wrong").await.expect(401);
    scene.clock.advance(TimeDelta::minutes(1));
    scene.login(ADA).await.expect_error(429, "ACCOUNT_LOCKED");
    scene.clock.advance(TimeDelta::minutes(1));
    scene.login(ADA).await.expect(200);
    scene.login_with(ADA, "wrong").await.expect(401);
    scene.login(ADA).await.expect(200);
}

#[tokio::test]
async fn past_the_risk_threshold_a_password_alone_is_refused_and_a_magic_link_still_works() {
    let (scene, _) = Scene::with_ada(&[OPEN, BEHIND_PROXY, "--risk-threshold=70"]).await;
    let login = json!({ "email": ADA, "password": PASSWORD });
    from(&scene, "192.0.2.1", "login", login.clone()).await.expect(200);
    from(&scene, "192.0.2.77", "login", login.clone()).await.expect(200);
    from(&scene, "198.51.100.1", "login", login).await.expect_error(403, "RISK_TOO_HIGH");
    scene.auth("magic-link", json!({ "email": ADA })).await;
    scene.redeem(ADA, "").await.expect(200);

    for (n, expected) in [202, 202, 202, 403].into_iter().enumerate() {
        scene.signup(&format!("u{n}@example.com"), PASSWORD).await.expect(expected);
    }
    assert_eq!(scene.reasons("request.refused").await, ["risk_too_high"]);
}

/// A resolver for names under `.example`, which answers by a name's first label.
async fn resolve(socket: UdpSocket) {
    let mut buffer = [0; 512];
    while let Ok((len, peer)) = socket.recv_from(&mut buffer).await {
        let query = Packet::parse(&buffer[..len]).unwrap();
        let (question, mut reply) = (query.questions[0].clone(), query.into_reply());
        let exchange = |name| RData::MX(MX { preference: 0, exchange: Name::new_unchecked(name) });
        let mut answer = |data| reply.answers.push(ResourceRecord::new(question.qname.clone(), CLASS::IN, 60, data));
        match (question.qname.to_string().trim_end_matches(".example"), question.qtype) {
            ("mail", QTYPE::TYPE(TYPE::MX)) => answer(exchange("mx.mail.example")),
            ("null", QTYPE::TYPE(TYPE::MX)) => answer(exchange("")),
            ("bare" | "null", QTYPE::TYPE(TYPE::A)) => answer(RData::A(A { address: 0xc000_0201 })),
            ("six", QTYPE::TYPE(TYPE::AAAA)) => answer(RData::AAAA(AAAA { address: 0x2001_0db8 << 96 })),
            ("alias", _) => answer(RData::CNAME(CNAME(Name::new_unchecked("mail.example")))),
            ("dangling", _) => answer(RData::CNAME(CNAME(Name::new_unchecked("missing.example")))),
            ("missing", _) => *reply.rcode_mut() = RCODE::NameError,
            ("broken", _) => *reply.rcode_mut() = RCODE::ServerFailure,
            ("limited", _) => *reply.rcode_mut() = RCODE::Refused,
            ("silent", _) => continue,
            _ => {}
        }
        socket.send_to(&reply.build_bytes_vec().unwrap(), peer).await.unwrap();
    }
}

#[tokio::test]
async fn disposable_domains_and_those_without_mail_are_refused_but_a_failing_resolver_stops_nobody() {
    let socket = UdpSocket::bind("127.0.0.1:0").await.unwrap();
    let list = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&list, "\u{feff}Trash.example # throwaway\r\n\r\n").unwrap();
    let resolver = format!("--dns-server={}", socket.local_addr().unwrap());
    let domains = format!("--disposable-domains-file={}", list.path().display());
    let _resolver = AbortOnDropHandle::new(tokio::spawn(resolve(socket)));
    let scene = Scene::new(&[OPEN, "--check-mx", &resolver, &domains]).await;

    let signup = async |name| scene.signup(&format!("a@{name}.example"), PASSWORD).await;
    for name in ["mail", "bare", "broken", "limited", "silent"] {
        signup(name).await.expect(202);
    }
    for name in ["null", "missing", "empty"] {
        signup(name).await.expect_error(400, "NO_MAIL_SERVER");
    }
    signup("x.trash").await.expect_error(400, "DISPOSABLE_DOMAIN");
    assert_eq!(scene.reasons("request.refused").await[2..], ["no_mail_server", "disposable_domain"]);
}

#[tokio::test]
async fn the_mail_check_follows_aliases_and_takes_an_ipv6_address_but_no_name_that_cannot_exist() {
    let socket = UdpSocket::bind("127.0.0.1:0").await.unwrap();
    let resolver = format!("--dns-server={}", socket.local_addr().unwrap());
    let _resolver = AbortOnDropHandle::new(tokio::spawn(resolve(socket)));
    let scene = Scene::new(&[OPEN, "--check-mx", &resolver]).await;

    let signup = async |domain: &str| scene.signup(&format!("a@{domain}"), PASSWORD).await;
    for domain in ["alias.example", "six.example"] {
        signup(domain).await.expect(202);
    }
    for domain in ["dangling.example", "mail.localhost", &format!("{}.example", "a".repeat(64))] {
        signup(domain).await.expect_error(400, "NO_MAIL_SERVER");
    }
}

#[tokio::test]
async fn turnstile_lets_only_a_verified_token_past_and_nobody_while_it_is_down() {
    let turnstile = Service::start(|request| {
        let verdict = match (request.form("secret").as_str(), request.form("response").as_str()) {
            ("0xsecret", "good") => json!({ "success": true, "error-codes": [] }),
            ("0xsecret", "spent") => json!({ "success": false, "error-codes": ["timeout-or-duplicate"] }),
            _ => json!({ "success": false, "error-codes": ["invalid-input-response"] }),
        };
        (200, verdict.to_string())
    })
    .await;
    let url = format!("--turnstile-url={}/turnstile/v0/siteverify", turnstile.url);
    let scene = Scene::new(&[OPEN, "--turnstile-site-key=0xsite", "--turnstile-secret=0xsecret", &url]).await;
    let ask = async |token| scene.auth("magic-link", json!({ "email": ADA, "turnstileToken": token })).await;
    for token in ["", "spent", "forged"] {
        ask(token).await.expect_error(403, "CAPTCHA_FAILED");
    }
    let too_long = json!({ "email": ADA, "turnstileToken": "x".repeat(2049) });
    scene.auth("magic-link", too_long).await.expect_error(403, "CAPTCHA_FAILED");
    let asked = turnstile.take(|_| true);
    assert_eq!((asked.len(), asked[0].form("remoteip").as_str()), (2, "127.0.0.1"));
    for (status, code) in [(500, "internal-error"), (400, "invalid-input-secret"), (429, "")] {
        turnstile.fail_once(status, json!({ "success": false, "error-codes": [code] }));
        ask("good").await.expect(503);
    }

    let mut browser = scene.browser();
    let page = browser.open("/register").await;
    says(&page, r#"data-sitekey="0xsite""#);
    assert!(page.header("content-security-policy").contains("script-src https://challenges.cloudflare.com 'self'"));
    let (action, mut form) = page.form(&[]);
    let fields = [("name", "Ada"), ("email", ADA), ("password", PASSWORD), ("cf-turnstile-response", "good")];
    form.extend(fields.map(|(name, value)| (name.into(), value.into())));
    says(&browser.send(scene.post(&action).form(&form)).await, "Check your mail");
}

#[tokio::test]
async fn a_breached_password_is_refused_by_its_hashs_prefix_alone() {
    let padded = |line: &str| (0..999).map(|n| format!("{n:035X}:0\r\n")).collect::<String>() + line;
    // As `sha1sum` gives them. The second is there only as padding.
    let range = Service::start(move |request| match request.path.as_str() {
        _ if !request.headers.contains_key("user-agent") => (403, String::new()),
        "/range/0C18A" => (200, padded("022FD5920A37AF6B515C20D66EDC05536CD:12")),
        _ => (200, padded("8B14DC23E765AAB7BE77780E9D97536DDEC:0")),
    })
    .await;
    let scene = Scene::new(&[OPEN, &format!("--breach-api-url={}/range/", range.url)]).await;
    says(&scene.signup(ADA, PASSWORD).await.expect_error(400, "VALIDATION_FAILED"), "data breach");
    assert_eq!(range.next().await.headers["add-padding"], "true");
    scene.signup(ADA, NEW_PASSWORD).await.expect(202);
    assert_eq!(range.next().await.path, "/range/B280B");
    for status in [429, 503] {
        range.fail_once(status, json!({ "statusCode": status }));
        scene.signup(ADA, PASSWORD).await.expect(202);
    }
}
