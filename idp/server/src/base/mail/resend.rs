//! Resend's `POST /emails`.

use keystead_core::vault::fingerprint;
use lettre::message::Mailbox;
use reqwest::{Method, StatusCode};
use secrecy::{ExposeSecret, SecretString};
use serde_json::{Value, json};

use super::MailSettings;
use super::letter::Message;
use super::sender::SendError;
use crate::base::Base;
use crate::base::outbound::Reply;
use crate::base::settings::{secret, under};

pub struct Resend {
    url: String,
    key: SecretString,
}

impl Resend {
    pub fn new(settings: &MailSettings) -> anyhow::Result<Option<Self>> {
        let key = secret("KEYSTEAD_RESEND_API_KEY", &settings.resend_api_key, settings.resend_api_key_file.as_deref())?;
        Ok(key.map(|key| Self { url: under(&settings.resend_url, &["emails"]), key }))
    }

    pub async fn send(&self, base: &Base, id: &str, from: &Mailbox, message: &Message) -> Result<(), SendError> {
        let Message { to, subject, text, html, .. } = message;
        let body = json!({ "from": from.to_string(), "to": [to], "subject": subject, "text": text, "html": html });
        // With the key, a retry after a lost reply sends no second copy.
        let (mut reply, mut answer) = self.post(base, id, &body).await?;
        if answer["name"] == "invalid_idempotent_request" {
            // Resend saw the key with another sender, which may be the very one that it refused.
            (reply, answer) = self.post(base, &format!("{id}/{}", fingerprint(body.to_string())), &body).await?;
        }
        if reply.status.is_success() {
            return Ok(());
        }
        let error = SendError::answered("Resend", &reply, &answer["name"]);
        // A wrong sender and a wrong recipient can share a status and a name. Only the text says which field it is.
        let blames_recipient = answer["message"].as_str().is_some_and(|text| text.contains("`to`"));
        Err(match reply.status {
            StatusCode::UNPROCESSABLE_ENTITY if blames_recipient => error.for_good(),
            _ => error,
        })
    }

    async fn post(&self, base: &Base, key: &str, body: &Value) -> Result<(Reply, Value), SendError> {
        let sending = base.services.send(Method::POST, &self.url, |request| {
            request.bearer_auth(self.key.expose_secret()).header("idempotency-key", key).json(body)
        });
        let reply = sending.await?;
        let answer = serde_json::from_slice(&reply.body).unwrap_or_default();
        Ok((reply, answer))
    }
}
