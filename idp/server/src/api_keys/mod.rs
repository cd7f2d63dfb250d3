//! API keys and personal access tokens: making, replacing and revoking them.

pub mod api;
mod check;

pub use check::{behind_token, check_secret, exchange};
use chrono::{SubsecRound, TimeDelta};
use keystead_core::api_keys::{self, ApiKey, KeyKind};
use keystead_core::clock::Timestamp;
use keystead_core::events::Cause;
use keystead_core::ids::IdKind;
use keystead_core::scopes::{self, Scopes};
use keystead_core::tenancy::{Refusal, Right, Tenant, checked_name};
use keystead_store as store;
use keystead_store::api_keys::Among;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::App;
use crate::accounts::notices::{self, WayIn};
use crate::api::ApiError;
use crate::api::caller::SignedIn;
use crate::machine_credentials::{Rotation, beyond_allowance};
use crate::tenancy::lock_maker;

const LONGEST_LIFETIME: TimeDelta = TimeDelta::days(3650);
const NOT_FOUND: Refusal = Refusal::NotFound("key");

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct NewKey {
    #[schema(min_length = 1, max_length = 120)]
    pub name: String,
    pub scopes: Vec<String>,
    /// The APIs that the key is for; Keystead itself by default.
    #[serde(default)]
    pub audiences: Vec<String>,
    /// Never, by default.
    #[schema(value_type = Option<String>, format = DateTime)]
    pub expires_at: Option<Timestamp>,
    /// Confines a personal access token to this workspace.
    pub workspace_id: Option<String>,
}

#[derive(Serialize, ToSchema)]
pub struct IssuedKey {
    #[serde(flatten)]
    pub key: ApiKey,
    /// Shown this once.
    pub secret: String,
}

pub async fn issue(app: &App, maker: &SignedIn, kind: KeyKind, wish: NewKey) -> Result<IssuedKey, ApiError> {
    let recent = maker.recent_sign_in(app).await?;
    let issued = draft(app, maker, kind, wish)?;
    let mut tx = app.store.begin().await?;
    lock_maker(app, &mut tx, recent, issued.key.workspace_id.as_deref()).await?;
    store::api_keys::create(&mut tx, &maker.cause(), &issued.key, &api_keys::hash_secret(&app.vault(), &issued.secret))
        .await?;
    notices::tell_of(app, &mut tx, &maker.principal.user, WayIn::Key).await?;
    tx.commit().await?;
    Ok(issued)
}

/// The successor is the caller's own: rotating another admin's key must not yield that admin's reach.
pub async fn rotate(
    app: &App,
    maker: &SignedIn,
    among: Among<'_>,
    id: &str,
    rotation: &Rotation,
) -> Result<IssuedKey, ApiError> {
    let recent = maker.recent_sign_in(app).await?;
    let cause = maker.cause();
    let overlap_ends_at = rotation.overlap_ends_at(cause.at)?;
    let mut tx = app.store.begin().await?;
    // The workspace is locked first, as its termination does.
    let seen = store::api_keys::find(&mut tx, store::api_keys::Lookup::Id(id), None, cause.at).await?;
    let seen = seen.map(|(key, _)| key).filter(|key| among.includes(key)).ok_or(NOT_FOUND)?;
    lock_maker(app, &mut tx, recent, seen.workspace_id.as_deref()).await?;
    let old = store::api_keys::lock(&mut tx, id).await?.ok_or(NOT_FOUND)?;
    if !old.is_live(cause.at) || old.replaced_by.is_some() {
        return Err(ApiError::conflict(
            "KEY_ENDED",
            "this key is revoked, expired or already replaced; make a new one",
        ));
    }

    let ApiKey { name, scopes, audiences, workspace_id, .. } = old.clone();
    let expires_at = old.expires_at.map(|end| cause.at + (end - old.created_at));
    let issued = draft(app, maker, old.kind, NewKey { name, scopes, audiences, expires_at, workspace_id })?;
    store::api_keys::create(&mut tx, &cause, &issued.key, &api_keys::hash_secret(&app.vault(), &issued.secret)).await?;
    store::api_keys::replace(&mut tx, &cause, &old, &issued.key.id, overlap_ends_at).await?;
    notices::tell_of(app, &mut tx, &maker.principal.user, WayIn::Key).await?;
    tx.commit().await?;
    Ok(issued)
}

pub async fn revoke(app: &App, cause: &Cause, among: Among<'_>, id: &str) -> Result<(), ApiError> {
    let mut tx = app.store.begin().await?;
    store::api_keys::lock(&mut tx, id).await?.filter(|key| among.includes(key)).ok_or(NOT_FOUND)?;
    store::api_keys::revoke(&mut tx, cause, id).await?;
    Ok(tx.commit().await?)
}

fn draft(app: &App, maker: &SignedIn, kind: KeyKind, wish: NewKey) -> Result<IssuedKey, ApiError> {
    let (principal, now) = (&maker.principal, maker.requester.now.trunc_subsecs(6));
    let workspace_id = wish.workspace_id.or_else(|| principal.session.confined_to.clone());
    if let Some(id) = &workspace_id {
        principal.authorize(Tenant::Workspace(id), Right::Read)?;
    }
    if wish.expires_at.is_some_and(|end| end <= now || end > now + LONGEST_LIFETIME) {
        return Err(ApiError::invalid_field("expiresAt", "give a time within the next ten years, or leave it out"));
    }
    let secret = api_keys::generate_secret(kind.prefix());
    let key = ApiKey {
        id: IdKind::ApiKey.generate(),
        kind,
        user_id: maker.user_id().into(),
        workspace_id,
        name: checked_name(&wish.name).map_err(|problem| ApiError::invalid_field("name", problem))?.into(),
        hint: api_keys::hint(&secret),
        scopes: Scopes::from_iter(wish.scopes).as_slice().into(),
        audiences: Scopes::from_iter(wish.audiences).as_slice().into(),
        amr: principal.session.amr.clone(),
        provider_ids: principal.session.provider_ids.clone(),
        created_at: now,
        expires_at: wish.expires_at.map(|end| end.trunc_subsecs(6)),
        last_used_at: None,
        revoked_at: None,
        replaced_by: None,
    };
    check_reach(app, maker, &key)?;
    Ok(IssuedKey { key, secret })
}

fn check_reach(app: &App, maker: &SignedIn, key: &ApiKey) -> Result<(), ApiError> {
    let allowance = app.settings.machine_credentials.allowance();
    let as_key =
        key.principal(maker.principal.user.clone(), maker.principal.memberships().cloned().collect(), key.created_at);
    if key.scopes.is_empty() {
        return Err(ApiError::invalid_field("scopes", "give at least one, such as keystead:account"));
    }
    for scope in &key.scopes {
        if scopes::is_platform(scope) && !key.audiences.is_empty() {
            let problem = format!("a key with {scope} is for Keystead alone; make another key for other APIs");
            return Err(ApiError::invalid_field("audiences", problem));
        }
        if !ApiKey::may_hold(scope, &as_key, allowance) {
            return Err(beyond_allowance("scope", scope));
        }
        // SCIM does no more than an owner can do with the account scope.
        if scopes::is_platform(scope) && scope != scopes::SCIM {
            maker.require_scope(scope)?;
        }
    }
    let foreign = key.audiences.iter().find(|audience| !allowance.has_audience(audience));
    foreign.map_or(Ok(()), |audience| Err(beyond_allowance("audience", audience)))
}
