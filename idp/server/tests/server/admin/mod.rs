//! The admin API and the console.

mod access;
mod audit;
mod console;
mod entrance;
mod platform;
mod sessions;
mod users;

use serde_json::Value;
use tokio::net::TcpListener;

use crate::harness::{Browser, Idp, Party, Reply};

/// With a mail server that never answers, which is enough for invitations to be made.
async fn with_mail(flags: &[&str]) -> (Idp, TcpListener) {
    let smtp = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("--smtp-url=smtp://{}", smtp.local_addr().unwrap());
    (Idp::with_flags(&[&[url.as_str(), "--mail-from=id@example.com"], flags].concat()).await, smtp)
}

/// A browser in which the user has signed in with two factors.
pub async fn at_console<'a>(party: &Party<'a>) -> Browser<'a> {
    let mut browser = party.idp.browser();
    browser.sign_in_at("/login", &party.email).await.expect(200);
    party.idp.sql(&format!("UPDATE sessions SET amr = '{{pwd,otp,mfa}}' WHERE user_id = '{}'", party.id)).await;
    browser
}

/// Posts to the console as one of its own forms would.
pub async fn press(idp: &Idp, browser: &mut Browser<'_>, path: &str, fields: &[(&str, &str)]) -> Reply {
    let (_, hidden) = browser.open("/login").await.form(&["password"]);
    let own = [("csrf", hidden["csrf"].as_str()), ("return_to", "/admin/workspaces")];
    browser.send(idp.post(path).form(&[&own, fields].concat())).await
}

/// Every method and path under `/api/v1/admin`, without the prefix of the API.
fn admin_operations() -> Vec<(String, String)> {
    let api: Value = serde_json::to_value(keystead_server::api::openapi()).unwrap();
    let paths = api["paths"].as_object().unwrap().iter().filter(|(path, _)| path.starts_with("/api/v1/admin"));
    let operations = paths.flat_map(|(path, item)| {
        item.as_object().unwrap().keys().map(|method| (method.to_uppercase(), path["/api/v1".len()..].to_owned()))
    });
    operations.collect()
}

async fn declare_key(idp: &Idp) {
    idp.sql(
        r#"INSERT INTO key_rings VALUES ('ES256', 'SigningKey/keystead/default', false, 1, '{"everySeconds": 86400}');
           UPDATE signing_keys SET owner = 'SigningKey/keystead/default'"#,
    )
    .await;
}

#[track_caller]
fn says(page: &Reply, words: &str) {
    assert!(page.text.contains(words), "{} does not say {words:?}: {}", page.url, page.text);
}
