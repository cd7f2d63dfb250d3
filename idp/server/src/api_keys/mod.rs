//! API keys and personal access tokens: making, replacing and revoking them.

pub mod api;
mod check;

pub use check::{check_secret, check_token, exchange};
use chrono::{SubsecRound, TimeDelta};
use keystead_core::api_keys::{self, Allowance, ApiKey, KeyKind};
use keystead_core::clock::Timestamp;
use keystead_core::events::Cause;
use keystead_core::ids::IdKind;
use keystead_core::scopes::{self, Scopes};
use keystead_core::tenancy::{Group, Refusal, Right, checked_name};
use keystead_store::api_keys::Among;
use keystead_store::{self as store, Conn};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::accounts::AccountError;
use crate::api::ApiError;
use crate::api::caller::SignedIn;
use crate::{App, sign_in};

const LONGEST_LIFETIME: TimeDelta = TimeDelta::days(3650);
const USUAL_OVERLAP: TimeDelta = TimeDelta::hours(24);
const LONGEST_OVERLAP: TimeDelta = TimeDelta::days(30);
const NOT_FOUND: Refusal = Refusal::NotFound("key");

#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Machine credentials")]
#[group(id = "machine-credentials")]
pub struct Settings {
    /// Scopes of your own APIs that users may put on their keys, and workspaces' admins on service accounts
    #[arg(long, env = "KEYSTEAD_MACHINE_SCOPES", value_delimiter = ',', value_parser = machine_scope, value_name = "SCOPE")]
    pub machine_scopes: Vec<String>,

    /// Audiences that they may put on them
    #[arg(long, env = "KEYSTEAD_MACHINE_AUDIENCES", value_delimiter = ',', value_name = "AUDIENCE")]
    pub machine_audiences: Vec<String>,
}

impl Settings {
    pub(crate) fn allowance(&self) -> Allowance<'_> {
        Allowance { scopes: &self.machine_scopes, audiences: &self.machine_audiences }
    }
}

fn machine_scope(text: &str) -> Result<String, &'static str> {
    match text.trim() {
        scope if scope.contains(char::is_whitespace) => Err("separate the scopes with commas"),
        scope if scopes::is_platform(scope) && scope != scopes::SCIM => {
            Err("of Keystead's own scopes, only keystead:scim stays within one workspace and may be listed")
        }
        scope => Ok(scope.into()),
    }
}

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

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Rotation {
    /// How long the earlier secret still works; a day by default.
    #[schema(maximum = 2_592_000)]
    pub overlap_seconds: Option<u32>,
}

impl Rotation {
    pub fn overlap_ends_at(&self, now: Timestamp) -> Result<Timestamp, ApiError> {
        let overlap = self.overlap_seconds.map_or(USUAL_OVERLAP, |seconds| TimeDelta::seconds(seconds.into()));
        let too_long = || ApiError::invalid_field("overlapSeconds", "give at most 2592000, which is 30 days");
        (overlap <= LONGEST_OVERLAP).then(|| now + overlap).ok_or_else(too_long)
    }
}

pub async fn issue(app: &App, maker: &SignedIn, kind: KeyKind, wish: NewKey) -> Result<IssuedKey, ApiError> {
    require_fresh_sign_in(app, maker).await?;
    let issued = draft(app, maker, kind, wish)?;
    let mut tx = app.store.begin().await?;
    hold_workspace(&mut tx, issued.key.workspace_id.as_deref()).await?;
    store::api_keys::create(&mut tx, &maker.cause(), &issued.key, &api_keys::hash_secret(&app.vault(), &issued.secret))
        .await?;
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
    require_fresh_sign_in(app, maker).await?;
    let cause = maker.cause();
    let overlap_ends_at = rotation.overlap_ends_at(cause.at)?;
    let mut tx = app.store.begin().await?;
    // The workspace is locked first, as its termination does.
    let seen = store::api_keys::find(&mut tx, store::api_keys::Lookup::Id(id), None, cause.at).await?;
    let seen = seen.map(|(key, _)| key).filter(|key| among.includes(key)).ok_or(NOT_FOUND)?;
    hold_workspace(&mut tx, seen.workspace_id.as_deref()).await?;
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
    tx.commit().await?;
    Ok(issued)
}

pub async fn revoke(app: &App, cause: &Cause, among: Among<'_>, id: &str) -> Result<(), ApiError> {
    let mut tx = app.store.begin().await?;
    store::api_keys::lock(&mut tx, id).await?.filter(|key| among.includes(key)).ok_or(NOT_FOUND)?;
    store::api_keys::revoke(&mut tx, cause, id).await?;
    Ok(tx.commit().await?)
}

/// Keeps the workspace active until the transaction ends, so that its closing misses no new credential.
pub async fn hold_workspace(conn: &mut Conn, workspace_id: Option<&str>) -> Result<(), ApiError> {
    match workspace_id {
        Some(id) if !store::workspaces::hold_active(conn, id).await? => Err(Refusal::NotFound("workspace").into()),
        _ => Ok(()),
    }
}

/// A credential outlives the session, so a token that was lifted from an old or a weak one must not make any.
pub async fn require_fresh_sign_in(app: &App, maker: &SignedIn) -> Result<(), ApiError> {
    maker.require_own_sign_in()?;
    if !sign_in::is_recent(app, &maker.principal) {
        return Err(AccountError::RecentLoginRequired.into());
    }
    Ok(sign_in::require_held_factors(app, &maker.principal).await?)
}

fn draft(app: &App, maker: &SignedIn, kind: KeyKind, wish: NewKey) -> Result<IssuedKey, ApiError> {
    let (principal, now) = (&maker.principal, maker.requester.now.trunc_subsecs(6));
    let workspace_id = wish.workspace_id.or_else(|| principal.session.confined_to.clone());
    if let Some(id) = &workspace_id {
        principal.authorize(Group::Workspace(id), Right::Read)?;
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

pub fn beyond_allowance(what: &str, name: &str) -> ApiError {
    let setting = format!("KEYSTEAD_MACHINE_{}S", what.to_uppercase());
    let message =
        format!("you cannot give this credential the {what} {name}; the platform lists what you can in {setting}");
    ApiError::forbidden("NOT_GRANTABLE", message)
}
