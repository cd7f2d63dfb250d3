//! Signatures of webhook calls, as Standard Webhooks describes them.

use std::str::FromStr;

use aws_lc_rs::hmac;
use base64::Engine;
use base64::prelude::BASE64_STANDARD;

#[derive(Debug, thiserror::Error)]
#[error("write whsec_ and 24 to 64 random bytes in base64; make one with `echo whsec_$(openssl rand -base64 32)`")]
pub struct InvalidSecret;

/// More than one while receivers change from one to the next.
#[derive(Clone)]
pub struct WebhookSecrets(Vec<hmac::Key>);

impl FromStr for WebhookSecrets {
    type Err = InvalidSecret;

    fn from_str(text: &str) -> Result<Self, InvalidSecret> {
        let key = |secret: &str| {
            let bytes = BASE64_STANDARD.decode(secret.trim().strip_prefix("whsec_")?).ok()?;
            (24..=64).contains(&bytes.len()).then(|| hmac::Key::new(hmac::HMAC_SHA256, &bytes))
        };
        text.split(',').map(key).collect::<Option<_>>().map(Self).ok_or(InvalidSecret)
    }
}

impl WebhookSecrets {
    /// The `webhook-signature` header.
    pub fn sign(&self, id: &str, timestamp: i64, body: &str) -> String {
        let signed = format!("{id}.{timestamp}.{body}");
        let signature = |key| format!("v1,{}", BASE64_STANDARD.encode(hmac::sign(key, signed.as_bytes())));
        self.0.iter().map(signature).collect::<Vec<_>>().join(" ")
    }
}
