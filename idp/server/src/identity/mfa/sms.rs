//! Codes by text message, through the operator's HTTP gateway.

use keystead_core::mfa::new_sms_code;
use keystead_core::users::User;
use reqwest::Method;
use secrecy::{ExposeSecret, SecretString};
use serde_json::json;
use tracing::instrument;
use url::Url;

use super::MfaSettings;
use crate::base::fault::Fault;
use crate::base::i18n::Locale;
use crate::base::outbound::Reply;
use crate::base::settings::secret;
use crate::identity::abuse::limits;
use crate::identity::{AccountError, IdentityService};

pub struct SmsGateway {
    url: Url,
    token: Option<SecretString>,
}

impl SmsGateway {
    pub fn new(settings: &MfaSettings) -> anyhow::Result<Option<Self>> {
        let file = settings.sms_gateway_token_file.as_deref();
        let token = secret("KEYSTEAD_SMS_GATEWAY_TOKEN", &settings.sms_gateway_token, file)?;
        Ok(settings.sms_gateway_url.clone().map(|url| Self { url, token }))
    }
}

/// Returns the code that was sent.
#[instrument(name = "sms.send_code", level = "trace", skip_all)]
pub(super) async fn send_code(
    service: &IdentityService,
    user: &User,
    phone_number: &str,
) -> Result<String, AccountError> {
    let gateway = service.sms.as_ref().ok_or(AccountError::FactorUnavailable)?;
    limits::count_message(service, &mut *service.store.conn().await?, "sms", &user.id).await?;
    let (code, locale) = (new_sms_code(), user.locale.as_deref().and_then(Locale::negotiate).unwrap_or_default());
    let text = locale.format("mfa.sms.message", &[("code", &code), ("brand", &service.policy().brand.name)]);
    let sending = service.services.send(Method::POST, gateway.url.as_str(), |request| {
        let request = request.json(&json!({ "to": phone_number, "text": text }));
        gateway.token.iter().fold(request, |request, token| request.bearer_auth(token.expose_secret()))
    });
    sending.await.and_then(Reply::successful).map_err(|error| {
        tracing::warn!(%error, "the SMS gateway did not take a message");
        Fault::Unavailable("the text message could not be sent; try again shortly, or use another method")
    })?;
    Ok(code)
}
