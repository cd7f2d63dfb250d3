//! Keycloak's admin API, called as the service account of a provider's client.

use anyhow::Context as _;
use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use keystead_core::federation::Rejection;
use keystead_core::passwords::Argon2Hash;
use keystead_core::providers::{OidcSettings, Provider};
use keystead_core::users::User;
use reqwest::{Method, RequestBuilder, StatusCode};
use secrecy::{ExposeSecret, SecretString};
use serde_json::{Value, json};
use url::form_urlencoded::byte_serialize;

use super::error::{FederationError, unreachable};
use super::oidc;
use crate::base::outbound::{OutboundError, Reply};
use crate::identity::IdentityService;

/// A realm's users, for as long as one access token lasts.
pub struct Users<'a> {
    service: &'a IdentityService,
    url: String,
    token: SecretString,
}

fn failed(error: OutboundError) -> FederationError {
    unreachable("its admin API, for which the client's service account needs the role manage-users,")(error)
}

impl<'a> Users<'a> {
    pub async fn open(
        service: &'a IdentityService,
        provider: &Provider,
        settings: &OidcSettings,
    ) -> Result<Self, FederationError> {
        let (base, realm) =
            settings.issuer.rsplit_once("/realms/").context("Keycloak's issuer must end in /realms/NAME")?;
        let discovery = oidc::discover(service, provider, settings).await?;
        let grant = vec![("grant_type", "client_credentials")];
        let tokens =
            oidc::request_tokens(service, provider, settings, &discovery, grant).await.map_err(
                |error| match error {
                    // It would refuse every other user's turn as well.
                    FederationError::Rejected(rejection) => FederationError::Unavailable(rejection.0),
                    other => other,
                },
            )?;
        let token = tokens["access_token"].as_str().unwrap_or_default().into();
        Ok(Self { service, url: format!("{base}/admin/realms/{realm}/users"), token })
    }

    /// Returns Keycloak's id. Our id is the user name there, by which a second try knows the user that the first made.
    pub async fn create(&self, user: &User, password: Option<Argon2Hash>) -> Result<String, FederationError> {
        let wanted = json!({
            "username": user.id,
            "email": user.email,
            "emailVerified": true,
            "enabled": true,
            "firstName": user.name,
            "lastName": user.first_surname,
            "credentials": password.map(credential).as_slice(),
        });
        let made = self.send(Method::POST, "", |request| request.json(&wanted)).await?;
        let was_there = made.status == StatusCode::CONFLICT;
        let lookup = match made.status {
            StatusCode::CONFLICT => ("username", &user.id),
            StatusCode::BAD_REQUEST => {
                return Err(Rejection::new("the realm's user profile does not admit the user").into());
            }
            // A realm may put the address in place of any user name.
            _ => made.successful().map(|_| ("email", &user.email)).map_err(failed)?,
        };
        let found = self.send(Method::GET, "", |request| request.query(&[lookup]).query(&[("exact", true)])).await?;
        let found: Vec<Value> = found.json().map_err(failed)?;
        // Our ids are no secret, and a realm may let anyone choose a user name.
        let is_own = |found: &Value| !was_there || (found["email"] == user.email && found["emailVerified"] == true);
        let own = match &found[..] {
            [only] if is_own(only) => only["id"].as_str(),
            _ => None,
        };
        Ok(own.ok_or_else(|| Rejection::new("Keycloak has another user with this address or user name"))?.to_owned())
    }

    pub async fn delete(&self, id: &str) -> Result<(), FederationError> {
        let path = format!("/{}", byte_serialize(id.as_bytes()).collect::<String>());
        let reply = self.send(Method::DELETE, &path, |request| request).await?;
        if reply.status != StatusCode::NOT_FOUND {
            return reply.successful().map(drop).map_err(failed);
        }
        // A proxy that hides the admin API answers so too.
        let listed = self.send(Method::GET, "", |request| request.query(&[("max", 1)])).await?;
        listed.successful().map(drop).map_err(failed)
    }

    async fn send(
        &self,
        method: Method,
        path: &str,
        prepare: impl FnOnce(RequestBuilder) -> RequestBuilder,
    ) -> Result<Reply, FederationError> {
        let prepare = |request: RequestBuilder| prepare(request.bearer_auth(self.token.expose_secret()));
        self.service.outbound.send(method, &format!("{}{path}", self.url), prepare).await.map_err(failed)
    }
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
