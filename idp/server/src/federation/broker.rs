//! The `keycloak_broker` back end: an account that is finished here is made in Keycloak, with its password's hash.
//!
//! It is a job, not a step of registration, so nobody reaches Keycloak before proving their address, and an outage
//! there loses no one.

use std::sync::Arc;

use anyhow::Context as _;
use axum::http::{Method, StatusCode};
use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use chrono::TimeDelta;
use keystead_core::events::Cause;
use keystead_core::federation::{Identity, Rejection};
use keystead_core::passwords::Argon2Hash;
use keystead_core::providers::{OidcSettings, Provider, Vendor};
use keystead_core::users::User;
use keystead_store::{self as store, identities};
use serde_json::{Value, json};

use super::error::{FederationError, unreachable};
use super::oidc;
use super::settings::Backend;
use crate::App;
use crate::fault::Fault;
use crate::outbound::Reply;

const RETRY_AFTER: TimeDelta = TimeDelta::minutes(1);

/// The platform's one Keycloak provider. With two, nobody could say which should get the passwords.
pub(super) fn broker(app: &App) -> Option<Arc<Provider>> {
    if app.settings.federation.auth_backend != Backend::KeycloakBroker {
        return None;
    }
    let is_keycloak = |provider: &Provider| provider.oidc().is_some_and(|oidc| oidc.vendor == Vendor::Keycloak);
    let mut found = app.catalog.providers_where(|provider| provider.workspace_id.is_none() && is_keycloak(provider));
    found.pop().filter(|_| found.is_empty())
}

pub async fn hand_over(app: App) -> Result<(), Fault> {
    let Some(provider) = broker(&app) else { return Ok(()) };
    let spared = Vec::from_iter(app.settings.federation.break_glass_accounts.iter().map(ToString::to_string));
    loop {
        let now = app.now();
        let claimed =
            store::broker::claim(&mut *app.store.conn().await?, &provider.id, &spared, now, now + RETRY_AFTER).await?;
        let Some((user_id, hash)) = claimed else { return Ok(()) };
        match move_user(&app, &provider, &user_id, &hash).await {
            Ok(()) => {}
            Err(FederationError::Fault(fault)) => return Err(fault),
            Err(error) => {
                tracing::warn!(user_id, cause = error.cause(), "the user cannot be made in Keycloak yet");
                if matches!(error, FederationError::Unavailable(_)) {
                    return Ok(());
                }
            }
        }
    }
}

async fn move_user(app: &App, provider: &Provider, user_id: &str, hash: &str) -> Result<(), FederationError> {
    let settings = provider.oidc().context("the broker does not speak OpenID Connect")?;
    let user = store::users::find(&mut *app.store.conn().await?, user_id).await?.context("the user is gone")?;
    let password = Argon2Hash::read(hash).map(credential);
    let subject = create(app, provider, settings, &user, password.as_slice()).await?;

    let identity = Identity { issuer: settings.issuer.clone(), subject, ..Identity::default() };
    let mut tx = app.store.begin().await?;
    let linked = identities::lock(&mut tx, provider, &identity).await?;
    Rejection::unless(
        linked.is_none_or(|linked| linked.id == user.id),
        "Keycloak's user is linked to another account",
    )?;
    identities::link(&mut tx, &Cause::new("system", app.now()), provider, &identity, user_id).await?;
    store::broker::complete(&mut tx, user_id, password.is_some()).await?;
    Ok(tx.commit().await?)
}

/// Returns Keycloak's id. Our id is the user name there, by which a second try knows the user that the first one made.
async fn create(
    app: &App,
    provider: &Provider,
    settings: &OidcSettings,
    user: &User,
    credentials: &[Value],
) -> Result<String, FederationError> {
    let (base, realm) =
        settings.issuer.rsplit_once("/realms/").context("Keycloak's issuer must end in /realms/NAME")?;
    let (url, discovery) =
        (format!("{base}/admin/realms/{realm}/users"), oidc::discover(app, provider, settings).await?);
    let tokens =
        oidc::request_tokens(app, provider, settings, &discovery, vec![("grant_type", "client_credentials")]).await?;
    let token = tokens["access_token"].as_str().unwrap_or_default();
    let wanted = json!({
        "username": user.id,
        "email": user.email,
        "emailVerified": true,
        "enabled": true,
        "firstName": user.name,
        "lastName": user.first_surname,
        "credentials": credentials,
    });
    let failed = unreachable("its admin API, for which the client's service account needs the role manage-users,");
    let made = app
        .outbound
        .send(Method::POST, &url, |request| request.bearer_auth(token).json(&wanted))
        .await
        .map_err(&failed)?;
    let lookup = match made.status {
        StatusCode::CONFLICT => ("username", &user.id),
        StatusCode::BAD_REQUEST => {
            return Err(Rejection::new("the realm's user profile does not admit the user").into());
        }
        // A realm may put the address in place of any user name.
        _ => made.successful().map(|_| ("email", &user.email)).map_err(&failed)?,
    };
    let found = app
        .outbound
        .send(Method::GET, &url, |request| request.bearer_auth(token).query(&[lookup]).query(&[("exact", true)]));
    let found: Vec<Value> = found.await.and_then(Reply::json).map_err(&failed)?;
    let own = Some(&found).filter(|found| found.len() == 1).and_then(|found| found[0]["id"].as_str());
    Ok(own.ok_or_else(|| Rejection::new("Keycloak has another user with this address"))?.to_owned())
}

/// As Keycloak's own argon2 provider stores it.
fn credential(hash: Argon2Hash) -> Value {
    let secret = json!({"value": BASE64_STANDARD.encode(&hash.digest), "salt": BASE64_STANDARD.encode(&hash.salt)});
    let parameters = json!({
        "type": ["id"],
        "version": ["1.3"],
        "hashLength": [hash.digest.len().to_string()],
        "memory": [hash.memory_kib.to_string()],
        "parallelism": [hash.lanes.to_string()],
    });
    let data = json!({"algorithm": "argon2", "hashIterations": hash.passes, "additionalParameters": parameters});
    json!({"type": "password", "secretData": secret.to_string(), "credentialData": data.to_string()})
}
