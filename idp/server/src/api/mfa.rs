//! Second factors over JSON: answering `MFA_REQUIRED`, signing in with a passkey, and managing one's own.

use std::sync::Arc;

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use keystead_core::mfa::FactorKind;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::ApiState;
use super::auth::{ContextWish, Entry, SessionTokens, SignedInReply};
use crate::identity::mfa::ceremony::Answer;
use crate::identity::mfa::enrolment::{self, Enrolment};
use crate::identity::mfa::passkeys::{self, Prompt};
use crate::identity::mfa::pending::Pending;
use crate::identity::mfa::{Factors, factors};
use crate::identity::{IdentityService, sign_in};
use crate::web::json::caller::Account;
use crate::web::json::extract::{Body, Path};
use crate::web::json::{ApiError, ErrorBody};

pub fn routes() -> OpenApiRouter<ApiState> {
    OpenApiRouter::new()
        .routes(routes!(answer_challenge))
        .routes(routes!(prepare_challenge))
        .routes(routes!(begin_first_factor))
        .routes(routes!(confirm_first_factor))
        .routes(routes!(passkey_options))
        .routes(routes!(passkey_login))
        .routes(routes!(list_factors, begin_factor))
        .routes(routes!(confirm_factor))
        .routes(routes!(remove_factor))
        .routes(routes!(renew_recovery_codes))
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct FactorChoice {
    kind: FactorKind,
    /// To set up `sms`: with its country code.
    #[serde(default)]
    phone_number: String,
}

#[derive(Deserialize, ToSchema)]
struct FactorProof {
    kind: FactorKind,
    /// When setting up: the user's own name for the factor.
    #[serde(default)]
    label: String,
    #[serde(flatten)]
    answer: Answer,
}

#[derive(Deserialize, ToSchema)]
struct ChallengeChoice {
    /// The challenge's.
    token: String,
    #[serde(flatten)]
    choice: FactorChoice,
}

#[derive(Deserialize, ToSchema)]
struct ChallengeProof {
    /// The challenge's.
    token: String,
    #[serde(flatten)]
    proof: FactorProof,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct RecoveryCodes {
    /// Shown only this once. Empty when a further factor is set up.
    recovery_codes: Vec<String>,
}

#[derive(Serialize, ToSchema)]
struct FirstFactorTokens {
    #[serde(flatten)]
    tokens: SessionTokens,
    #[serde(flatten)]
    codes: RecoveryCodes,
}

/// Answer a challenge with a second factor, and sign in.
#[utoipa::path(post, path = "/auth/mfa", tag = "second factors", params(ContextWish), request_body = ChallengeProof,
    responses((status = OK, body = SessionTokens), (status = "default", body = ErrorBody)))]
async fn answer_challenge(entry: Entry, Body(body): Body<ChallengeProof>) -> Result<SignedInReply, ApiError> {
    let pending = Pending::find(&entry.app, &body.token).await?;
    let proof = pending.prove(&entry.app, &entry.requester, body.proof.kind, &body.proof.answer).await?;
    entry.sign_in(proof, pending.session_id()).await
}

/// Get the options for a passkey, or have a code sent by text message.
#[utoipa::path(post, path = "/auth/mfa/prepare", tag = "second factors", request_body = ChallengeChoice,
    responses((status = OK, body = Prompt), (status = NO_CONTENT, description = "The text message was sent"),
        (status = "default", body = ErrorBody)))]
async fn prepare_challenge(
    State(service): State<Arc<IdentityService>>,
    Body(body): Body<ChallengeChoice>,
) -> Result<Response, ApiError> {
    let pending = Pending::find(&service, &body.token).await?;
    match body.choice.kind {
        FactorKind::Passkey => Ok(Json(pending.passkey_prompt(&service)?).into_response()),
        FactorKind::Sms => Ok(pending.send_sms(&service).await.map(|()| StatusCode::NO_CONTENT.into_response())?),
        FactorKind::Totp | FactorKind::RecoveryCode => Err(ApiError::invalid_field("kind", "give passkey or sms")),
    }
}

/// Begin to set up the first factor, for a challenge with `mustEnroll`.
#[utoipa::path(post, path = "/auth/mfa/enroll", tag = "second factors", request_body = ChallengeChoice,
    responses((status = OK, body = Enrolment), (status = "default", body = ErrorBody)))]
async fn begin_first_factor(
    State(service): State<Arc<IdentityService>>,
    Body(body): Body<ChallengeChoice>,
) -> Result<Json<Enrolment>, ApiError> {
    let pending = Pending::find(&service, &body.token).await?;
    Ok(Json(pending.begin_enrolment(&service, body.choice.kind, &body.choice.phone_number).await?))
}

/// Confirm the first factor, and sign in.
#[utoipa::path(post, path = "/auth/mfa/enroll/confirm", tag = "second factors", params(ContextWish),
    request_body = ChallengeProof, responses((status = OK, body = FirstFactorTokens), (status = "default", body = ErrorBody)))]
async fn confirm_first_factor(entry: Entry, Body(body): Body<ChallengeProof>) -> Result<Response, ApiError> {
    let (pending, FactorProof { kind, label, answer }) = (Pending::find(&entry.app, &body.token).await?, body.proof);
    let (proof, recovery_codes) = pending.enroll(&entry.app, &entry.requester, (kind, &label), &answer).await?;
    let (cookies, tokens) = entry.sign_in(proof, pending.session_id()).await?;
    let reply = match tokens {
        Ok(Json(tokens)) => Json(FirstFactorTokens { tokens, codes: RecoveryCodes { recovery_codes } }).into_response(),
        Err(refusal) => refusal.with_recovery_codes(recovery_codes).into_response(),
    };
    Ok((cookies, reply).into_response())
}

/// Get the options for signing in with a passkey alone.
#[utoipa::path(post, path = "/auth/passkey/options", tag = "second factors",
    responses((status = OK, body = Prompt), (status = "default", body = ErrorBody)))]
async fn passkey_options(State(service): State<Arc<IdentityService>>) -> Result<Json<Prompt>, ApiError> {
    Ok(Json(passkeys::prompt(&service, &[])?))
}

/// Sign in with a passkey alone.
#[utoipa::path(post, path = "/auth/passkey", tag = "second factors", params(ContextWish), request_body = Answer,
    responses((status = OK, body = SessionTokens), (status = "default", body = ErrorBody)))]
async fn passkey_login(entry: Entry, Body(answer): Body<Answer>) -> Result<SignedInReply, ApiError> {
    let proof = passkeys::identify(&entry.app, &entry.requester, &answer).await?;
    entry.sign_in(proof, None).await
}

/// The user's second factors.
#[utoipa::path(get, path = "/me/factors", tag = "second factors",
    responses((status = OK, body = Factors), (status = "default", body = ErrorBody)))]
async fn list_factors(State(service): State<Arc<IdentityService>>, caller: Account) -> Result<Json<Factors>, ApiError> {
    sign_in::require_unconfined(&caller.principal)?;
    Ok(Json(Factors::of(&mut *service.store.conn().await?, caller.user_id()).await?))
}

/// Begin to set up a factor. Needs a recent sign-in.
#[utoipa::path(post, path = "/me/factors", tag = "second factors", request_body = FactorChoice,
    responses((status = OK, body = Enrolment), (status = "default", body = ErrorBody)))]
async fn begin_factor(
    State(service): State<Arc<IdentityService>>,
    caller: Account,
    Body(choice): Body<FactorChoice>,
) -> Result<Json<Enrolment>, ApiError> {
    caller.require_own_sign_in()?;
    Ok(Json(enrolment::begin_in_session(&service, &caller.principal, choice.kind, &choice.phone_number).await?))
}

/// Confirm a factor, which turns it on. Needs a recent sign-in.
#[utoipa::path(post, path = "/me/factors/confirm", tag = "second factors", request_body = FactorProof,
    responses((status = OK, body = RecoveryCodes), (status = "default", body = ErrorBody)))]
async fn confirm_factor(
    State(service): State<Arc<IdentityService>>,
    caller: Account,
    Body(proof): Body<FactorProof>,
) -> Result<Json<RecoveryCodes>, ApiError> {
    caller.require_own_sign_in()?;
    let factor = (proof.kind, proof.label.as_str());
    let chain = caller.claims.azid.as_deref();
    let confirmed =
        enrolment::confirm_in_session(&service, &caller.requester, &caller.principal, chain, factor, &proof.answer);
    Ok(Json(RecoveryCodes { recovery_codes: confirmed.await? }))
}

/// Remove a factor. Needs a recent sign-in.
#[utoipa::path(delete, path = "/me/factors/{id}", tag = "second factors", params(("id" = String, Path)),
    responses((status = NO_CONTENT), (status = "default", body = ErrorBody)))]
async fn remove_factor(
    State(service): State<Arc<IdentityService>>,
    caller: Account,
    Path(id): Path<String>,
) -> Result<StatusCode, ApiError> {
    caller.require_own_sign_in()?;
    factors::remove(&service, &caller.requester, &caller.principal, &id).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Replace the recovery codes. Needs a recent sign-in.
#[utoipa::path(post, path = "/me/recovery-codes", tag = "second factors",
    responses((status = OK, body = RecoveryCodes), (status = "default", body = ErrorBody)))]
async fn renew_recovery_codes(
    State(service): State<Arc<IdentityService>>,
    caller: Account,
) -> Result<Json<RecoveryCodes>, ApiError> {
    caller.require_own_sign_in()?;
    let recovery_codes = factors::renew_recovery_codes(&service, &caller.requester, &caller.principal).await?;
    Ok(Json(RecoveryCodes { recovery_codes }))
}
