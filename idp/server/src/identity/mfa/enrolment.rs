//! Setting up a factor. Nothing is stored until the user has shown that it works.

use keystead_core::access::Principal;
use keystead_core::accounts::one_line;
use keystead_core::ids::IdKind;
use keystead_core::mfa::{self, Authenticator, FactorKind};
use keystead_core::sessions::methods;
use keystead_core::users::User;
use keystead_core::vault::same_secret;
use keystead_store as store;
use keystead_store::mfa::Factor;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use webauthn_rs::prelude::PasskeyRegistration;

use super::ceremony::{self, Answer};
use super::{factors, passkeys, sms};
use crate::base::Requester;
use crate::identity::{AccountError, IdentityService, sign_in};

const MOST_FACTORS: usize = 20;

#[derive(Serialize, Deserialize)]
enum State {
    Totp { seed: Vec<u8> },
    Passkey(Box<PasskeyRegistration>),
    Sms { phone_number: String, code: String },
}

/// What the user needs to set the factor up.
#[derive(Default, Serialize, ToSchema)]
pub struct Enrolment {
    /// Send it back with the answer, within 15 minutes.
    pub state: String,
    /// For `totp`: the key, in base 32.
    pub secret: Option<String>,
    /// For `totp`: what the QR code holds.
    pub uri: Option<String>,
    /// For `passkey`: the argument of `navigator.credentials.create`, as JSON.
    #[schema(value_type = Option<Object>)]
    pub options: Option<serde_json::Value>,
}

pub struct Enrolled {
    /// The `amr` value of what the user has just proved.
    pub method: &'static str,
    /// Empty unless this was the first factor.
    pub recovery_codes: Vec<String>,
}

fn context(user: &User, kind: FactorKind) -> String {
    format!("enrolment:{}:{kind}", user.id)
}

fn authenticator(service: &IdentityService, user: &User, seed: &[u8]) -> Authenticator {
    Authenticator::new(seed, &service.policy().brand.name, &user.email)
}

pub(super) async fn begin(
    service: &IdentityService,
    user: &User,
    kind: FactorKind,
    phone_number: &str,
) -> Result<Enrolment, AccountError> {
    let held = store::mfa::factors(&mut *service.store.conn().await?, &user.id).await?;
    if held.len() >= MOST_FACTORS || (kind != FactorKind::Passkey && held.iter().any(|factor| factor.kind == kind)) {
        return Err(AccountError::FactorExists);
    }
    let (state, options) = match kind {
        FactorKind::Totp => (State::Totp { seed: Authenticator::new_seed() }, None),
        FactorKind::Passkey => {
            let (options, state) = passkeys::begin_registration(service, user, &held)?;
            (State::Passkey(state.into()), Some(options))
        }
        FactorKind::Sms => {
            let invalid = AccountError::ValidationFailed("phoneNumber", "invalid.phone_number");
            let phone_number = mfa::phone_number(phone_number).ok_or(invalid)?;
            (State::Sms { code: sms::send_code(service, user, &phone_number).await?, phone_number }, None)
        }
        FactorKind::RecoveryCode => return Err(AccountError::FactorUnavailable),
    };
    Ok(Enrolment { options, ..resume(service, user, kind, &ceremony::seal(service, &context(user, kind), &state)?)? })
}

/// The same key again, for a page that must ask once more for its code.
pub fn resume(
    service: &IdentityService,
    user: &User,
    kind: FactorKind,
    state: &str,
) -> Result<Enrolment, AccountError> {
    let totp = match ceremony::open(service, &context(user, kind), state)? {
        State::Totp { seed } => Some(authenticator(service, user, &seed)),
        State::Passkey(_) | State::Sms { .. } => None,
    };
    let (secret, uri) = totp.map(|totp| (totp.secret(), totp.uri())).unzip();
    Ok(Enrolment { state: state.to_owned(), secret, uri, options: None })
}

/// `signed_in` is unset during a sign-in. Whoever has given no second factor can add only the first.
pub(super) async fn confirm(
    service: &IdentityService,
    requester: &Requester,
    user: &User,
    (kind, label): (FactorKind, &str),
    answer: &Answer,
    signed_in: Option<&Principal>,
) -> Result<Enrolled, AccountError> {
    let label = one_line(label).map_err(|_| AccountError::ValidationFailed("label", "invalid.line"))?;
    let mut factor = Factor {
        id: IdKind::Factor.generate(),
        kind,
        label: label.unwrap_or_default(),
        sealed_secret: Vec::new(),
        credential_id: None,
        counter: 0,
        created_at: service.now(),
        last_used_at: None,
    };
    let (secret, method) = match ceremony::open(service, &context(user, kind), &answer.state)? {
        State::Totp { seed } => {
            let step = authenticator(service, user, &seed).step_of(&answer.code, service.now());
            factor.counter = step.ok_or(AccountError::InvalidCode)?;
            (seed, methods::ONE_TIME_CODE)
        }
        State::Passkey(state) => {
            let passkey = passkeys::finish_registration(service, &state, &answer.credential)?;
            factor.credential_id = Some(passkey.cred_id().to_vec());
            (serde_json::to_vec(&passkey)?, passkeys::method_of(&passkey)?)
        }
        State::Sms { phone_number, code } => {
            factors::limit_guesses(service, &user.id, kind, async {
                Ok(same_secret(mfa::as_issued(&answer.code), code))
            })
            .await?;
            factor.label = format!("…{}", &phone_number[phone_number.len() - 4..]);
            (phone_number.into_bytes(), methods::SMS)
        }
    };
    factor.sealed_secret = service.vault().sealer().seal(&factors::seal_context(&user.id, &factor.id), &secret)?;

    let mut tx = service.store.begin().await?;
    store::accounts::lock(&mut tx, &user.id).await?.ok_or(AccountError::AccountInactive)?;
    if let Some(principal) = signed_in {
        sign_in::lock_session(service, &mut tx, principal).await?;
    }
    let as_first = signed_in.is_none_or(|principal| !principal.session.is_multi_factor());
    let held = store::mfa::factors(&mut tx, &user.id).await?.len();
    let (is_first, most) = (held == 0, if as_first { 1 } else { MOST_FACTORS });
    if held >= most || !store::mfa::add(&mut tx, &requester.cause(&user.id), &user.id, &factor).await? {
        return Err(AccountError::FactorExists);
    }
    let recovery_codes =
        if is_first { factors::issue_recovery_codes(service, &mut tx, &user.id).await? } else { Vec::new() };
    factors::tell_of_change(service, &mut tx, user).await?;
    tx.commit().await?;
    Ok(Enrolled { method, recovery_codes })
}

/// As [`begin`], for a user who is signed in.
pub async fn begin_in_session(
    service: &IdentityService,
    principal: &Principal,
    kind: FactorKind,
    phone_number: &str,
) -> Result<Enrolment, AccountError> {
    sign_in::require_recent(service, principal).await?;
    begin(service, &principal.user, kind, phone_number).await
}

/// Adds a factor to a signed-in user's account. The session then counts as having given it.
pub async fn confirm_in_session(
    service: &IdentityService,
    requester: &Requester,
    principal: &Principal,
    authorization_id: Option<&str>,
    factor: (FactorKind, &str),
    answer: &Answer,
) -> Result<Vec<String>, AccountError> {
    sign_in::require_recent(service, principal).await?;
    let session = &principal.session;
    let enrolled = confirm(service, requester, &principal.user, factor, answer, Some(principal)).await?;
    if !mfa::is_strong(&session.amr) {
        let amr = mfa::with_second_factor(&session.amr, enrolled.method);
        store::mfa::raise_session(&mut *service.store.conn().await?, &session.id, authorization_id, &amr).await?;
    }
    Ok(enrolled.recovery_codes)
}
