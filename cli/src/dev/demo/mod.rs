//! What `keystead dev` adds to the shipped examples: a user, a page to sign in to, and a command to paste.

mod page;

use anyhow::Result;
use axum::Router;
use keystead_core::clock::Timestamp;
use keystead_core::events::Cause;
use keystead_core::issuer::paths;
use keystead_core::passwords::Hasher;
use keystead_core::users::{Email, User};
use keystead_operator::Resource;
use keystead_store::{Store, users};
use secrecy::ExposeSecret;
use tokio::sync::watch;

use super::address::Listeners;
use super::data_dir::DataDir;

const CLIENT: &str = "demo";
const SERVICE: &str = "dispatch";
const WORKSPACE: &str = "harbor";
const EMAIL: &str = "demo@harbor.example";

#[derive(Default)]
pub struct Demo {
    pub routes: Router,
    pub instructions: String,
}

/// Empty unless the folder holds the examples, so that nobody's own database gains a user.
pub async fn prepare(
    store: &Store,
    data: &DataDir,
    listeners: &Listeners,
    resources: watch::Receiver<Vec<Resource>>,
    now: Timestamp,
) -> Result<Demo> {
    let declared = resources.borrow().clone();
    if find(&declared, "OAuthClient", CLIENT).and(find(&declared, "Workspace", WORKSPACE)).is_none() {
        return Ok(Demo::default());
    }
    let (issuer, password) = (&listeners.issuer, data.kept_secret("demo-password")?);
    make_user(store, password.expose_secret(), now).await?;

    // The example client's redirect URIs are plain loopback addresses.
    let has_page = !issuer.is_https() && issuer.base_path().is_empty();
    let routes = if has_page { page::routes(listeners, resources)? } else { Router::new() };
    let start = issuer.url(if has_page { page::PATH } else { "/login" });
    let mut instructions =
        format!("\nSign in at {start}\n\n  Email      {EMAIL}\n  Password   {}\n", password.expose_secret());
    if let Some(service) = find(&declared, "OAuthClient", SERVICE) {
        let file = data.join(&format!("secrets/{}/{SERVICE}-oauth/client-secret", service.id.namespace));
        instructions += &format!(
            "\nGet a token as a service:\n\n  curl -u \"{SERVICE}:$(cat '{}')\" -d grant_type=client_credentials {}\n",
            file.display().to_string().replace('\'', r"'\''"),
            issuer.url(paths::TOKEN),
        );
    }
    Ok(Demo { routes, instructions })
}

fn find<'a>(resources: &'a [Resource], kind: &str, name: &str) -> Option<&'a Resource> {
    resources.iter().find(|resource| resource.id.kind == kind && resource.id.name == name)
}

/// Sets the password on every start, so that the printed one always works.
async fn make_user(store: &Store, password: &str, now: Timestamp) -> Result<()> {
    let (email, hash): (Email, _) = (EMAIL.parse()?, Hasher::default().hash(password)?);
    let mut tx = store.begin().await?;
    let user = match users::find_by_email(&mut tx, &email).await? {
        Some(user) => user,
        None => {
            let user = User::verified(&email, "Demo User", now);
            users::create(&mut tx, &Cause::new("cli", now), &user, "cli").await?;
            user
        }
    };
    users::set_password(&mut tx, &user.id, &hash, now).await?;
    Ok(tx.commit().await?)
}
