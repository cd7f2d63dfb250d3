//! API keys and personal access tokens: making, replacing and revoking them.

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
use tracing::instrument;
use utoipa::ToSchema;

use super::rotation::Rotation;
use super::{MachineError, MachineService, Maker};
use crate::identity::accounts::notices::{self, WayIn};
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

#[instrument(name = "api_keys.issue", level = "trace", skip_all)]
pub async fn issue(
    service: &MachineService,
    maker: &Maker<'_>,
    kind: KeyKind,
    wish: NewKey,
) -> Result<IssuedKey, MachineError> {
    let issued = draft(service, maker, kind, wish)?;
    let mut tx = service.store.begin().await?;
    lock_maker(service, &mut tx, maker.recent, issued.key.workspace_id.as_deref()).await?;
    store::api_keys::create(
        &mut tx,
        &maker.cause,
        &issued.key,
        &api_keys::hash_secret(&service.vault(), &issued.secret),
    )
    .await?;
    store::sources::record_key(&mut tx, &issued.key.id, maker.recent.source()).await?;
    notices::tell_of(service, &mut tx, &maker.principal().user, WayIn::Key).await?;
    tx.commit().await?;
    Ok(issued)
}

/// The successor is the caller's own: rotating another admin's key must not yield that admin's reach.
#[instrument(name = "api_keys.rotate", level = "trace", skip_all)]
pub async fn rotate(
    service: &MachineService,
    maker: &Maker<'_>,
    among: Among<'_>,
    id: &str,
    rotation: &Rotation,
) -> Result<IssuedKey, MachineError> {
    let cause = &maker.cause;
    let overlap_ends_at = rotation.overlap_ends_at(cause.at)?;
    let mut tx = service.store.begin().await?;
    // The workspace is locked first, as its termination does.
    let seen = store::api_keys::find(&mut tx, store::api_keys::Lookup::Id(id), None, cause.at).await?;
    let seen = seen.map(|(key, _)| key).filter(|key| among.includes(key)).ok_or(NOT_FOUND)?;
    lock_maker(service, &mut tx, maker.recent, seen.workspace_id.as_deref()).await?;
    let old = store::api_keys::lock(&mut tx, id).await?.ok_or(NOT_FOUND)?;
    if !old.is_live(cause.at) || old.replaced_by.is_some() {
        return Err(MachineError::KeyEnded);
    }

    let ApiKey { name, scopes, audiences, workspace_id, .. } = old.clone();
    let expires_at = old.expires_at.map(|end| cause.at + (end - old.created_at));
    let issued = draft(service, maker, old.kind, NewKey { name, scopes, audiences, expires_at, workspace_id })?;
    store::api_keys::create(&mut tx, cause, &issued.key, &api_keys::hash_secret(&service.vault(), &issued.secret))
        .await?;
    store::api_keys::replace(&mut tx, cause, &old, &issued.key.id, overlap_ends_at).await?;
    store::sources::record_key(&mut tx, &issued.key.id, maker.recent.source()).await?;
    notices::tell_of(service, &mut tx, &maker.principal().user, WayIn::Key).await?;
    tx.commit().await?;
    Ok(issued)
}

#[instrument(name = "api_keys.revoke", level = "trace", skip_all)]
pub async fn revoke(service: &MachineService, cause: &Cause, among: Among<'_>, id: &str) -> Result<(), MachineError> {
    let mut tx = service.store.begin().await?;
    store::api_keys::lock(&mut tx, id).await?.filter(|key| among.includes(key)).ok_or(NOT_FOUND)?;
    store::api_keys::revoke(&mut tx, cause, id).await?;
    Ok(tx.commit().await?)
}

fn draft(service: &MachineService, maker: &Maker<'_>, kind: KeyKind, wish: NewKey) -> Result<IssuedKey, MachineError> {
    let (principal, now) = (maker.principal(), maker.cause.at.trunc_subsecs(6));
    let workspace_id = wish.workspace_id.or_else(|| principal.session.confined_to.clone());
    if let Some(id) = &workspace_id {
        principal.authorize(Tenant::Workspace(id), Right::Read)?;
    }
    if wish.expires_at.is_some_and(|end| end <= now || end > now + LONGEST_LIFETIME) {
        return Err(MachineError::invalid_field("expiresAt", "give a time within the next ten years, or leave it out"));
    }
    let secret = api_keys::generate_secret(kind.prefix());
    let key = ApiKey {
        id: IdKind::ApiKey.generate(),
        kind,
        user_id: principal.user.id.clone(),
        workspace_id,
        name: checked_name(&wish.name).map_err(|problem| MachineError::invalid_field("name", problem))?.into(),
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
    check_reach(service, maker, &key)?;
    Ok(IssuedKey { key, secret })
}

fn check_reach(service: &MachineService, maker: &Maker<'_>, key: &ApiKey) -> Result<(), MachineError> {
    let allowance = service.grantable.allowance();
    let as_key = key.principal(
        maker.principal().user.clone(),
        maker.principal().memberships().cloned().collect(),
        key.created_at,
    );
    if key.scopes.is_empty() {
        return Err(MachineError::invalid_field("scopes", "give at least one, such as keystead:account"));
    }
    for scope in &key.scopes {
        if scopes::is_platform(scope) && !key.audiences.is_empty() {
            let problem = format!("a key with {scope} is for Keystead alone; make another key for other APIs");
            return Err(MachineError::invalid_field("audiences", problem));
        }
        if !ApiKey::may_hold(scope, &as_key, allowance) {
            return Err(MachineError::beyond_allowance("scope", scope));
        }
        // SCIM does no more than an owner can do with the account scope.
        if scopes::is_platform(scope) && scope != scopes::SCIM && !maker.claims.opens(scope) {
            return Err(MachineError::MissingScope(scope.clone()));
        }
    }
    let foreign = key.audiences.iter().find(|audience| !allowance.has_audience(audience));
    foreign.map_or(Ok(()), |audience| Err(MachineError::beyond_allowance("audience", audience)))
}
