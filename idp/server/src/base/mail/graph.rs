//! Microsoft Graph's `sendMail`, as an application. MIME is the only form in which it takes both text and HTML.

use anyhow::bail;
use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use chrono::TimeDelta;
use keystead_core::clock::Timestamp;
use lettre::message::Mailbox;
use reqwest::{Method, StatusCode};
use secrecy::{ExposeSecret, SecretString};
use serde_json::Value;
use tokio::sync::Mutex;
use url::Url;

use super::MailSettings;
use super::sender::SendError;
use crate::base::Base;
use crate::base::settings::{secret, under};

const RENEWED_AHEAD: TimeDelta = TimeDelta::minutes(5);

pub struct Graph {
    url: Url,
    token_url: String,
    client_id: String,
    client_secret: SecretString,
    token: Mutex<Option<(SecretString, Timestamp)>>,
}

impl Graph {
    pub fn new(settings: &MailSettings) -> anyhow::Result<Option<Self>> {
        let file = settings.graph_client_secret_file.as_deref();
        let client_secret = secret("KEYSTEAD_GRAPH_CLIENT_SECRET", &settings.graph_client_secret, file)?;
        match (&settings.graph_tenant_id, &settings.graph_client_id, client_secret) {
            (None, None, None) => Ok(None),
            (Some(tenant), Some(client_id), Some(client_secret)) => Ok(Some(Self {
                url: settings.graph_url.clone(),
                token_url: under(&settings.graph_login_url, &[tenant, "oauth2", "v2.0", "token"]),
                client_id: client_id.clone(),
                client_secret,
                token: Mutex::default(),
            })),
            _ => {
                bail!("set all of KEYSTEAD_GRAPH_TENANT_ID, KEYSTEAD_GRAPH_CLIENT_ID and KEYSTEAD_GRAPH_CLIENT_SECRET")
            }
        }
    }

    pub async fn send(&self, base: &Base, from: &Mailbox, message: &lettre::Message) -> Result<(), SendError> {
        let token = self.token(base).await?;
        let url = under(&self.url, &["v1.0", "users", from.email.as_ref(), "sendMail"]);
        let sending = base.services.send(Method::POST, &url, |request| {
            let body = BASE64_STANDARD.encode(message.formatted());
            request.bearer_auth(token.expose_secret()).header("content-type", "text/plain").body(body)
        });
        let reply = sending.await?;
        if reply.status.is_success() {
            return Ok(());
        }
        if reply.status == StatusCode::UNAUTHORIZED {
            *self.token.lock().await = None;
        }
        let answer: Value = serde_json::from_slice(&reply.body).unwrap_or_default();
        let error = SendError::answered("Microsoft Graph", &reply, &answer["error"]["code"]);
        Err(match (reply.status, answer["error"]["code"].as_str()) {
            (StatusCode::BAD_REQUEST, Some("ErrorInvalidRecipients")) => error.for_good(),
            (StatusCode::BAD_REQUEST, _) => error.for_this_message(),
            _ => error,
        })
    }

    async fn token(&self, base: &Base) -> Result<SecretString, SendError> {
        let mut held = self.token.lock().await;
        if let Some((token, _)) = held.as_ref().filter(|(_, renew_at)| base.now() < *renew_at) {
            return Ok(token.clone());
        }
        let form = [
            ("grant_type", "client_credentials"),
            ("client_id", &self.client_id),
            ("client_secret", self.client_secret.expose_secret()),
            ("scope", &under(&self.url, &[".default"])),
        ];
        let reply = base.services.send(Method::POST, &self.token_url, |request| request.form(&form)).await?;
        let answer: Value = serde_json::from_slice(&reply.body).unwrap_or_default();
        let Some(token) = answer["access_token"].as_str().map(SecretString::from) else {
            return Err(SendError::answered("Microsoft's token endpoint", &reply, &answer["error"]));
        };
        let lifetime = TimeDelta::seconds(answer["expires_in"].as_i64().unwrap_or_default().clamp(0, 86_400));
        *held = Some((token.clone(), base.now() + lifetime - RENEWED_AHEAD));
        Ok(token)
    }
}
