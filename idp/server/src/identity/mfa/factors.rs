//! A user's factors and recovery codes.

use keystead_core::access::Principal;
use keystead_core::clock::Timestamp;
use keystead_core::events::accounts::{MfaChallengeFailed, MfaEnrolled};
use keystead_core::mfa::{self, FactorKind};
use keystead_core::users::User;
use keystead_store::mfa::Factor;
use keystead_store::{self as store, Conn};
use secrecy::SecretSlice;
use serde::Serialize;
use tracing::instrument;
use utoipa::ToSchema;

use super::passkeys;
use crate::base::Requester;
use crate::base::mail::Letter;
use crate::identity::abuse::limits;
use crate::identity::{AccountError, IdentityService, sign_in};

#[derive(Default, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Factors {
    pub items: Vec<FactorSummary>,
    pub recovery_codes_left: i64,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct FactorSummary {
    pub id: String,
    pub kind: FactorKind,
    pub label: String,
    #[schema(value_type = String, format = DateTime)]
    pub created_at: Timestamp,
    #[schema(value_type = Option<String>, format = DateTime)]
    pub last_used_at: Option<Timestamp>,
}

impl Factors {
    pub async fn of(conn: &mut Conn, user_id: &str) -> store::Result<Self> {
        let summary = |Factor { id, kind, label, created_at, last_used_at, .. }| FactorSummary {
            id,
            kind,
            label,
            created_at,
            last_used_at,
        };
        Ok(Self {
            items: store::mfa::factors(conn, user_id).await?.into_iter().map(summary).collect(),
            recovery_codes_left: store::mfa::recovery_codes_left(conn, user_id).await?,
        })
    }
}

/// The kinds that can be set up and used in this deployment, the best first.
pub fn offered(service: &IdentityService) -> Vec<FactorKind> {
    let kinds = [
        (FactorKind::Passkey, passkeys::are_possible(service)),
        (FactorKind::Totp, true),
        (FactorKind::Sms, service.sms.is_some()),
    ];
    kinds.into_iter().filter(|(_, is_offered)| *is_offered).map(|(kind, _)| kind).collect()
}

pub(super) fn seal_context(user_id: &str, factor_id: &str) -> String {
    format!("factor:{user_id}:{factor_id}")
}

pub(super) fn secret_of(
    service: &IdentityService,
    user_id: &str,
    factor: &Factor,
) -> Result<SecretSlice<u8>, AccountError> {
    Ok(service.vault().sealer().open(&seal_context(user_id, &factor.id), &factor.sealed_secret)?)
}

pub(super) fn recovery_hash(service: &IdentityService, user_id: &str, code: &str) -> Vec<u8> {
    service.vault().hash("recovery-code", format!("{user_id} {}", mfa::as_issued(code)))
}

/// Runs the check of a short code under its kind's lock. It is counted first, so parallel guesses gain nothing.
pub(super) async fn limit_guesses(
    service: &IdentityService,
    user_id: &str,
    kind: FactorKind,
    is_right: impl Future<Output = Result<bool, AccountError>>,
) -> Result<(), AccountError> {
    let key = limits::code_key(service, user_id, kind);
    limits::count_failure(service, &key).await?;
    if !is_right.await? {
        return Err(AccountError::InvalidCode);
    }
    Ok(store::abuse::clear_failures(&mut *service.store.conn().await?, &key).await?)
}

pub(super) async fn record_failure<T>(
    service: &IdentityService,
    requester: &Requester,
    user_id: &str,
    kind: FactorKind,
    outcome: Result<T, AccountError>,
) -> Result<T, AccountError> {
    if let Err(error) = &outcome
        && !matches!(error, AccountError::Fault(_))
    {
        let event = MfaChallengeFailed { user_id: user_id.into(), kind, reason: error.reason() };
        limits::record_refusal(service, &mut *service.store.conn().await?, requester, &event).await?;
    }
    outcome
}

pub(super) async fn issue_recovery_codes(
    service: &IdentityService,
    conn: &mut Conn,
    user_id: &str,
) -> store::Result<Vec<String>> {
    let codes = mfa::new_recovery_codes();
    let hashes: Vec<_> = codes.iter().map(|code| recovery_hash(service, user_id, code)).collect();
    store::mfa::replace_recovery_codes(conn, user_id, &hashes).await?;
    Ok(codes)
}

pub(super) async fn tell_of_change(
    service: &IdentityService,
    conn: &mut Conn,
    user: &User,
) -> Result<(), AccountError> {
    Ok(Letter::new("factors_changed", user, service.issuer.url("/me")).queue(service, conn).await?)
}

/// The old codes stop working.
#[instrument(name = "factors.renew_recovery_codes", level = "trace", skip_all)]
pub async fn renew_recovery_codes(
    service: &IdentityService,
    requester: &Requester,
    principal: &Principal,
) -> Result<Vec<String>, AccountError> {
    let user = &principal.user;
    sign_in::require_recent(service, principal).await?;
    let mut tx = service.store.begin().await?;
    store::accounts::lock(&mut tx, &user.id).await?;
    if store::mfa::factors(&mut tx, &user.id).await?.is_empty() {
        return Err(AccountError::NoUsableFactor);
    }
    let codes = issue_recovery_codes(service, &mut tx, &user.id).await?;
    let event = MfaEnrolled { user_id: user.id.clone(), kind: FactorKind::RecoveryCode };
    store::events::record(&mut tx, &requester.cause(&user.id), &event).await?;
    tell_of_change(service, &mut tx, user).await?;
    tx.commit().await?;
    Ok(codes)
}

#[instrument(name = "factors.remove", level = "trace", skip_all)]
pub async fn remove(
    service: &IdentityService,
    requester: &Requester,
    principal: &Principal,
    id: &str,
) -> Result<(), AccountError> {
    let user = &principal.user;
    sign_in::require_recent(service, principal).await?;
    let mut tx = service.store.begin().await?;
    store::accounts::lock(&mut tx, &user.id).await?;
    let factors = store::mfa::factors(&mut tx, &user.id).await?;
    let factor = factors.iter().find(|factor| factor.id == id).ok_or(AccountError::NotFound)?;
    let is_obliged = service.policy().mfa.obliges(user.role)
        || principal.workspaces().any(|workspace| workspace.settings.require_mfa);
    if is_obliged && factors.len() == 1 {
        return Err(AccountError::LastFactor);
    }
    store::mfa::remove(&mut tx, &requester.cause(&user.id), &user.id, factor).await?;
    tell_of_change(service, &mut tx, user).await?;
    Ok(tx.commit().await?)
}
