//! Passkeys (WebAuthn). The authenticator must verify its user, so a passkey alone is two factors.

use anyhow::Context as _;
use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use keystead_core::mfa::FactorKind;
use keystead_core::sessions::methods;
use keystead_core::users::User;
use keystead_store as store;
use keystead_store::mfa::Factor;
use secrecy::ExposeSecret;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use tracing::instrument;
use url::Url;
use utoipa::ToSchema;
use webauthn_rs::prelude::{
    DiscoverableAuthentication, Passkey, PasskeyRegistration, PublicKeyCredential, RegisterPublicKeyCredential, Uuid,
    Webauthn, WebauthnBuilder,
};

use super::ceremony::{self, Answer};
use super::factors;
use crate::base::Requester;
use crate::identity::abuse::limits;
use crate::identity::sign_in::{self, Proof};
use crate::identity::{AccountError, IdentityService};

const CONTEXT: &str = "passkey-challenge";

#[derive(Serialize, ToSchema)]
#[schema(as = PasskeyPrompt)]
pub struct Prompt {
    /// Send it back with the credential, within 15 minutes.
    pub state: String,
    /// The argument of `navigator.credentials.get`, as JSON.
    #[schema(value_type = Object)]
    pub options: Value,
}

/// Passkeys belong to a host name, so an issuer at an IP address has none.
fn relying_party(service: &IdentityService) -> Result<Webauthn, AccountError> {
    let origin = Url::parse(service.issuer.origin()).context("the issuer is no URL")?;
    let (host, name) = (origin.domain().ok_or(AccountError::FactorUnavailable)?, service.policy().brand.name);
    let builder = WebauthnBuilder::new(host, &origin).and_then(|builder| builder.rp_name(&name).build());
    Ok(builder.context("the issuer cannot be a relying party")?)
}

pub fn are_possible(service: &IdentityService) -> bool {
    relying_party(service).is_ok()
}

fn credential_ids(factors: &[Factor]) -> impl Iterator<Item = &Vec<u8>> {
    factors.iter().filter_map(|factor| factor.credential_id.as_ref())
}

pub(super) fn begin_registration(
    service: &IdentityService,
    user: &User,
    held: &[Factor],
) -> Result<(Value, PasskeyRegistration), AccountError> {
    let handle = service.vault().hash("passkey-user", &user.id);
    let handle = Uuid::from_bytes(*handle.first_chunk().context("the hash is too short")?);
    let known = credential_ids(held).cloned().collect();
    let started = relying_party(service)?.start_passkey_registration(handle, &user.email, &user.name, Some(known));
    let (options, state) = started.context("no passkey challenge can be made")?;
    let mut options = serde_json::to_value(options)?;
    // Only a discoverable credential can sign in by itself.
    options["publicKey"]["authenticatorSelection"]["residentKey"] = "preferred".into();
    Ok((options, state))
}

pub(super) fn finish_registration(
    service: &IdentityService,
    state: &PasskeyRegistration,
    credential: &Value,
) -> Result<Passkey, AccountError> {
    let credential = RegisterPublicKeyCredential::deserialize(credential).map_err(|_| AccountError::InvalidPasskey)?;
    relying_party(service)?.finish_passkey_registration(&credential, state).map_err(|_| AccountError::InvalidPasskey)
}

pub(super) fn method_of(passkey: &Passkey) -> Result<&'static str, AccountError> {
    let stays_put = serde_json::to_value(passkey)?["cred"]["backup_eligible"] == false;
    Ok(if stays_put { methods::HARDWARE_KEY } else { methods::SOFTWARE_KEY })
}

/// Asks for one of these factors' passkeys or, given none, for any that the browser finds.
pub fn prompt(service: &IdentityService, among: &[Factor]) -> Result<Prompt, AccountError> {
    let started = relying_party(service)?.start_discoverable_authentication();
    let (challenge, state) = started.context("no passkey challenge can be made")?;
    let mut options = serde_json::to_value(challenge.public_key)?;
    let describe = |id| json!({ "type": "public-key", "id": BASE64_URL_SAFE_NO_PAD.encode(id) });
    options["allowCredentials"] = credential_ids(among).map(describe).collect();
    Ok(Prompt { state: ceremony::seal(service, CONTEXT, &state)?, options: json!({ "publicKey": options }) })
}

fn credential_in(answer: &Answer) -> Result<PublicKeyCredential, AccountError> {
    PublicKeyCredential::deserialize(&answer.credential).map_err(|_| AccountError::InvalidPasskey)
}

/// Checks the answer against the user's passkeys, and returns its `amr` value.
pub(super) async fn verify(
    service: &IdentityService,
    user_id: &str,
    held: &[Factor],
    answer: &Answer,
) -> Result<&'static str, AccountError> {
    let credential = credential_in(answer)?;
    let factor = held.iter().find(|factor| factor.credential_id.as_deref() == Some(credential.get_credential_id()));
    let factor = factor.ok_or(AccountError::InvalidPasskey)?;
    let passkey: Passkey = serde_json::from_slice(factors::secret_of(service, user_id, factor)?.expose_secret())?;
    let state: DiscoverableAuthentication = ceremony::open(service, CONTEXT, &answer.state)?;
    let checked = relying_party(service)?.finish_discoverable_authentication_v2(&credential, state, &passkey);
    let checked = checked.map_err(|_| AccountError::InvalidPasskey)?;

    let (mut conn, now) = (service.store.conn().await?, service.now());
    // A challenge is answered once. A count that does not rise suggests a cloned key (WebAuthn §6.1.1).
    let mark = service.vault().hash(CONTEXT, &answer.state);
    let is_new = store::tickets::issue(&mut conn, &mark, &(), now + ceremony::LIFETIME).await?;
    if !is_new || !store::mfa::record_use(&mut conn, &factor.id, checked.counter().into(), now).await? {
        return Err(AccountError::InvalidPasskey);
    }
    Ok(if checked.backup_eligible() { methods::SOFTWARE_KEY } else { methods::HARDWARE_KEY })
}

/// A passkey as the only factor.
#[instrument(name = "passkeys.identify", level = "trace", skip_all)]
pub async fn identify(
    service: &IdentityService,
    requester: &Requester,
    answer: &Answer,
) -> Result<Proof, AccountError> {
    let mut conn = service.store.conn().await?;
    let Some(user_id) = store::mfa::passkey_owner(&mut conn, credential_in(answer)?.get_credential_id()).await? else {
        limits::count_attempt(service, &mut conn, requester).await?;
        return Err(AccountError::InvalidPasskey);
    };
    let user = store::users::find(&mut conn, &user_id).await?.ok_or(AccountError::InvalidPasskey)?;
    let held = store::mfa::factors(&mut conn, &user_id).await?;
    drop(conn);
    let verified = verify(service, &user_id, &held, answer).await;
    let method = factors::record_failure(service, requester, &user_id, FactorKind::Passkey, verified).await?;
    sign_in::require_local(service, &user)?;
    sign_in::require_active(&user)?;
    Ok(Proof::local(user, vec![method.into(), methods::MULTI_FACTOR.into()]))
}
