//! NUL and invalid UTF-8. The API's and the console's routes come from the server's own lists.

use reqwest::Method;
use serde_json::{Value, json};

use super::bodies::scim_token;
use super::{Wire, assert_reply};
use crate::admin::at_console;
use crate::federation::{Scene, assert_page, person, with};
use crate::harness::{Call, Idp, PASSWORD, Party, Reply};

const RULE: &str = "text must be UTF-8, with no NUL character";
const ENCODED: [&str; 2] = ["%00", "%ff"];
const ENDPOINTS: &str = "/oidc/token /oidc/par /oidc/introspect /oidc/revoke /oidc/userinfo";
const SCIM: &str = "/scim/v2/Users /scim/v2/Groups /scim/v2/.search /scim/v2/Users/.search";
const FORMS: &str = "/login /login/passkey /login/second-factor /register /verify /legal/{name} /oidc/authorize \
    /oidc/logout /device /me/profile /me/password /me/email /me/sessions/revoke /me/devices/revoke \
    /me/identities/unlink /me/invitations /me/grants /me/export /me/delete /me/factors /me/factors/remove \
    /me/recovery-codes /sso/route /sso/link /sso/link/mail /sso/choose /sso/saml/{provider}/acs";

/// Method, path template, and whether it takes a body.
fn operations() -> Vec<(Method, String, bool)> {
    let api = serde_json::to_value(keystead_server::api::openapi()).unwrap();
    let mut found = Vec::new();
    for (path, item) in api["paths"].as_object().unwrap() {
        for (method, operation) in item.as_object().unwrap() {
            found.push((method.to_uppercase().parse().unwrap(), path.clone(), operation["requestBody"].is_object()));
        }
    }
    assert!(found.len() > 100, "only {} routes were found", found.len());
    found
}

fn fill(template: &str, value: &str) -> String {
    Vec::from_iter(template.split('/').map(|segment| if segment.starts_with('{') { value } else { segment })).join("/")
}

fn is_refusal(reply: &Reply) -> bool {
    reply.status == 400 && reply.text.contains(RULE)
}

#[tokio::test]
async fn no_path_or_query_takes_them_and_each_refuses_in_its_own_format() {
    let idp = Idp::under_path("/id", &[]).await;
    let listed = |paths: &str| Vec::from_iter(paths.split(' ').map(|path| (Method::POST, path.to_owned())));
    let console = keystead_server::console::paths().into_iter().map(|path| (Method::GET, path.to_owned()));
    let families = [
        (operations().into_iter().map(|(method, path, _)| (method, path)).collect(), r#""error":"BAD_REQUEST""#),
        (listed(ENDPOINTS), r#""error":"invalid_request""#),
        (listed(&format!("{SCIM} /scim/v2/Users/{{id}} /scim/v2/Schemas/{{id}}")), r#""status":"400""#),
        (listed(FORMS).into_iter().chain(console).collect(), "<html"),
    ];
    for (routes, format) in families {
        for ((method, template), bad) in routes.iter().flat_map(|route| ENCODED.map(|bad| (route, bad))) {
            let in_path = template.contains('{').then(|| fill(template, bad));
            for target in in_path.into_iter().chain([format!("{}?after={bad}", fill(template, "a"))]) {
                let reply = idp.request(method.clone(), &target).reply().await;
                assert!(is_refusal(&reply) && reply.text.contains(format), "{method} {target}: {}", reply.text);
                assert!(!reply.header("x-request-id").is_empty());
            }
        }
    }
}

#[tokio::test]
async fn no_json_body_takes_them() {
    let idp = Idp::start().await;
    let (admin, mut owner) = (Party::admin(&idp).await, Party::user(&idp, "owner").await);
    let (workspace, agency) = (owner.found("workspaces").await, owner.found("agencies").await);
    owner.switch(&format!("workspace_id={workspace}")).await.expect(200);
    let (service, directory) = (Party::service(&idp, "billing", None).await, scim_token(&idp).await);

    let api = operations().into_iter().filter(|(.., has_body)| *has_body).map(|(method, path, _)| (method, path));
    let scim = SCIM.split(' ').map(|path| (Method::POST, path.to_owned()));
    let changes = [Method::PUT, Method::PATCH].map(|method| (method, "/scim/v2/Users/{id}".to_owned()));
    let bodies: [&[u8]; 4] = [br#"{"a":["\u0000"]}"#, br#"{"\u0000":1}"#, b"{\"a\":\"\xff\"}", br#"{"a":"\ud800"}"#];
    let mut unreached = Vec::new();
    for (method, template) in api.chain(scim).chain(changes) {
        let path = fill(
            &template.replace("settings/{name}", "settings/brand_name"),
            if template.contains("/agencies/") { &agency } else { &workspace },
        );
        let send = |token: &str, body: &'static [u8]| {
            let request = idp.request(method.clone(), &path).bearer_auth(token);
            request.header("content-type", "application/json").body(body).reply()
        };
        let mut is_reached = false;
        for token in [&owner.token, &admin.token, &service.token, &directory] {
            let reply = send(token, bodies[0]).await;
            assert!((400..500).contains(&reply.status), "{method} {template}: {}", reply.text);
            if is_refusal(&reply) {
                is_reached = true;
                for body in &bodies[1..] {
                    send(token, body).await.expect(400);
                }
                break;
            }
        }
        unreached.extend((!is_reached).then(|| format!("{method} {template}")));
    }
    assert_eq!(unreached, [""; 0], "no caller got as far as the body");
}

#[tokio::test]
async fn no_form_takes_them() {
    let idp = Idp::start().await;
    let admin = Party::admin(&idp).await;
    idp.add_workspace("harbor", &[]).await;
    let mut browser = at_console(&admin).await;
    let console = keystead_server::console::paths();
    let mut missed = Vec::new();
    for template in ENDPOINTS.split(' ').chain(FORMS.split(' ')).chain(console) {
        for body in [&b"a=%00"[..], b"%ff=a", b"a=\0", b"a=\xff"] {
            let request =
                idp.post(&fill(template, "harbor")).header("content-type", "application/x-www-form-urlencoded");
            let reply = browser.send(request.body(body)).await;
            let is_read_only = reply.status == 405 && template.starts_with("/admin");
            missed.extend((!is_refusal(&reply) && !is_read_only).then(|| format!("{template}: {}", reply.status)));
        }
    }
    assert_eq!(missed, [""; 0]);
}

#[tokio::test]
async fn a_header_with_nul_is_refused_and_one_that_is_not_utf8_is_not_kept() {
    let idp = Idp::start().await;
    let user = Party::user(&idp, "ada").await;
    let body = json!({"email": user.email, "password": PASSWORD}).to_string();
    let start = format!("POST /api/v1/auth/login HTTP/1.1\r\nconnection: close\r\ncontent-length: {}\r\n", body.len());
    for header in ["user-agent: ", "x-request-id: ", "x-forwarded-for: ", "accept-language: ", "cookie: id-browser="] {
        for (byte, status) in [(0, 400), (0xff, 200)] {
            let end = format!("a\r\ncontent-type: application/json\r\n\r\n{body}");
            let request = [start.as_bytes(), header.as_bytes(), &[byte], end.as_bytes()].concat();
            assert_reply(&Wire::to(&idp).await.send(request).await.rest().await, status, "");
        }
    }
    assert!(!user.get("/me/sessions").await.expect(200).text.contains(['\u{fffd}', '\u{ff}']));
    let session = idp.get("/api/v1/users/me").header("cookie", &b"id-session=\xff"[..]);
    session.reply().await.expect(401);
}

#[tokio::test]
async fn nul_within_a_second_encoding_is_refused_too() {
    let scene = Scene::start().await;
    let idp = &scene.idp;
    scene.declare("okta", |_| {}).await;
    for claim in ["sub", "email", "name", "groups"] {
        let claims = with(person("u1", "ada@mercy.example"), json!({claim: "a\0"}));
        assert_page(&scene.attempt("okta", claims).await, 400, RULE);
    }
    assert_eq!(idp.events("user.created").await, [Value::Null; 0]);

    let form = [("grant_type", "client_credentials")];
    for (id, secret) in [("a\0", "b"), ("a%00", "b%ff")] {
        idp.post("/oidc/token").basic_auth(id, Some(secret)).form(&form).reply().await.expect(401);
    }
    let search = idp.get("/scim/v2/Users").query(&[("filter", r#"userName eq "\u0000""#)]);
    assert_page(&search.bearer_auth(scim_token(idp).await).reply().await, 400, "no NUL character");
}
