//! Service accounts: clients with the client credentials grant that are made by API rather than declared.

use std::time::Duration;

use keystead_core::access::{Principal, Role};
use keystead_core::api_keys::{SERVICE_ACCOUNT_PREFIX, generate_secret};
use keystead_core::clients::{AccessTokenSettings, Client, ClientSecret, ClientSettings, GrantType, hash_secret};
use keystead_core::clock::Timestamp;
use keystead_core::events::Cause;
use keystead_core::events::credentials::{ServiceAccountCreated, ServiceAccountRotated};
use keystead_core::ids::IdKind;
use keystead_core::scopes::{self, Scopes};
use keystead_core::sessions::methods;
use keystead_core::tenancy::{Refusal, Right, Tenant, checked_name};
use keystead_core::users::PlatformRole;
use keystead_store::{self as store, Conn};
use serde::{Deserialize, Serialize};
use tracing::instrument;
use utoipa::ToSchema;

use super::rotation::Rotation;
use super::{MachineError, MachineService};
use crate::base::paging::{Paged, Paging};
use crate::identity::AccountError;
use crate::identity::accounts::notices::{self, WayIn};
use crate::identity::sign_in::RecentSignIn;
use crate::tenancy::{TenancyError, lock_maker};

/// Every replica holds every client in memory.
const MOST_IN_A_WORKSPACE: i64 = 100;
const NOT_FOUND: Refusal = Refusal::NotFound("service account");

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct NewAccount {
    #[schema(min_length = 1, max_length = 120)]
    pub name: String,
    #[serde(default)]
    pub scopes: Vec<String>,
    /// The APIs that its tokens are for; its own id by default.
    #[serde(default)]
    pub audiences: Vec<String>,
    /// The workspace that its tokens carry, where the path names none.
    pub workspace_id: Option<String>,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct ServiceAccount {
    /// Its client id.
    pub id: String,
    pub name: String,
    pub workspace_id: Option<String>,
    pub scopes: Vec<String>,
    pub audiences: Vec<String>,
    #[schema(value_type = Option<String>, format = DateTime)]
    pub secret_created_at: Option<Timestamp>,
    /// When the secret before the last rotation stops, or stopped, working.
    #[schema(value_type = Option<String>, format = DateTime)]
    pub overlap_ends_at: Option<Timestamp>,
}

#[derive(Serialize, ToSchema)]
pub struct IssuedAccount {
    #[serde(flatten)]
    pub account: ServiceAccount,
    /// Its client secret, shown this once.
    pub secret: String,
}

impl From<Client> for ServiceAccount {
    fn from(client: Client) -> Self {
        Self {
            secret_created_at: client.secrets.iter().map(|secret| secret.created_at).max(),
            overlap_ends_at: client.secrets.iter().find_map(|secret| secret.expires_at),
            id: client.id,
            name: client.settings.display_name,
            workspace_id: client.workspace_id,
            scopes: client.settings.scopes.as_slice().into(),
            audiences: client.settings.access_token.audiences,
        }
    }
}

/// Someone who may manage service accounts: those of one workspace, or all.
pub struct Manager<'a> {
    principal: &'a Principal,
    cause: Cause,
    workspace_id: Option<&'a str>,
}

impl<'a> Manager<'a> {
    pub fn of_workspace(principal: &'a Principal, cause: Cause, id: &'a str) -> Result<Self, Refusal> {
        principal.authorize(Tenant::Workspace(id), Right::Administer)?;
        Ok(Self { principal, cause, workspace_id: Some(id) })
    }

    pub fn of_platform(principal: &'a Principal, cause: Cause) -> Result<Self, Refusal> {
        let is_admin = principal.platform_role() == PlatformRole::Admin;
        is_admin.then_some(Self { principal, cause, workspace_id: None }).ok_or(Refusal::RoleTooLow)
    }

    pub async fn list(&self, service: &MachineService, paging: &Paging) -> Result<Paged<ServiceAccount>, MachineError> {
        let mut conn = service.store.conn().await?;
        let clients =
            store::service_accounts::list(&mut conn, self.workspace_id, paging.after(), paging.fetch()).await?;
        Ok(paging.page(clients.into_iter().map(ServiceAccount::from).collect(), |account| account.id.clone()))
    }

    #[instrument(name = "service_accounts.create", level = "trace", skip_all)]
    pub async fn create(
        &self,
        service: &MachineService,
        recent: RecentSignIn<'_>,
        wish: NewAccount,
    ) -> Result<IssuedAccount, MachineError> {
        let mut client = self.draft(wish)?;
        let cause = &self.cause;
        self.may_hold_secret_of(service, &client)?;
        let secret = add_secret(service, &mut client, cause.at);

        let mut tx = service.store.begin().await?;
        lock_maker(service, &mut tx, recent, client.workspace_id.as_deref()).await?;
        if let Some(id) = &client.workspace_id
            && store::service_accounts::count(&mut tx, id).await? >= MOST_IN_A_WORKSPACE
        {
            return Err(MachineError::TooManyServiceAccounts);
        }
        store::clients::put(&mut tx, &client, cause.at).await?;
        record_secret(service, &mut tx, recent, &client.id).await?;
        let event = ServiceAccountCreated {
            client_id: client.id.clone(),
            workspace_id: client.workspace_id.clone(),
            scope: client.settings.scopes.to_string(),
            audiences: client.settings.access_token.audiences.clone(),
        };
        store::events::record(&mut tx, cause, &event).await?;
        tx.commit().await?;
        await_catalog(service, &client.id, Some(&secret)).await;
        Ok(IssuedAccount { account: client.into(), secret })
    }

    /// At most two secrets work at a time: a rotation ends the overlap of the one before.
    #[instrument(name = "service_accounts.rotate", level = "trace", skip_all)]
    pub async fn rotate(
        &self,
        service: &MachineService,
        recent: RecentSignIn<'_>,
        id: &str,
        rotation: &Rotation,
    ) -> Result<IssuedAccount, MachineError> {
        let cause = &self.cause;
        let overlap_ends_at = rotation.overlap_ends_at(cause.at)?;
        let mut tx = service.store.begin().await?;
        lock_maker(service, &mut tx, recent, self.workspace_id).await?;
        let mut client = store::service_accounts::lock(&mut tx, self.workspace_id, id).await?.ok_or(NOT_FOUND)?;
        self.may_hold_secret_of(service, &client)?;
        client.secrets.retain(|secret| secret.expires_at.is_none() && overlap_ends_at > cause.at);
        client.secrets.iter_mut().for_each(|secret| secret.expires_at = Some(overlap_ends_at));
        let secret = add_secret(service, &mut client, cause.at);
        store::clients::put(&mut tx, &client, cause.at).await?;
        record_secret(service, &mut tx, recent, id).await?;
        let event =
            ServiceAccountRotated { client_id: id.into(), workspace_id: client.workspace_id.clone(), overlap_ends_at };
        store::events::record(&mut tx, cause, &event).await?;
        tx.commit().await?;
        await_catalog(service, id, Some(&secret)).await;
        Ok(IssuedAccount { account: client.into(), secret })
    }

    #[instrument(name = "service_accounts.revoke", level = "trace", skip_all)]
    pub async fn revoke(&self, service: &MachineService, id: &str) -> Result<(), MachineError> {
        let mut tx = service.store.begin().await?;
        store::service_accounts::lock(&mut tx, self.workspace_id, id).await?.ok_or(NOT_FOUND)?;
        store::service_accounts::revoke(&mut tx, &self.cause, id).await?;
        tx.commit().await?;
        await_catalog(service, id, None).await;
        Ok(())
    }

    fn draft(&self, wish: NewAccount) -> Result<Client, MachineError> {
        if self.workspace_id.zip(wish.workspace_id.as_deref()).is_some_and(|(own, named)| own != named) {
            return Err(MachineError::invalid_field("workspaceId", "leave it out: the path names the workspace"));
        }
        for (field, names) in [("scopes", &wish.scopes), ("audiences", &wish.audiences)] {
            if names.iter().any(|name| name.is_empty() || !name.chars().all(|c| c.is_ascii_graphic())) {
                return Err(MachineError::invalid_field(field, "write each in ASCII, without spaces"));
            }
        }
        let audiences = Scopes::from_iter(wish.audiences).as_slice().into();
        let settings = ClientSettings {
            display_name: checked_name(&wish.name)
                .map_err(|problem| MachineError::invalid_field("name", problem))?
                .into(),
            grant_types: vec![GrantType::ClientCredentials],
            scopes: wish.scopes.into_iter().collect(),
            access_token: AccessTokenSettings { audiences, ..AccessTokenSettings::default() },
            ..ClientSettings::default()
        };
        let workspace_id = self.workspace_id.map(str::to_owned).or(wish.workspace_id);
        Ok(Client { id: IdKind::Client.generate(), workspace_id, settings, secrets: Vec::new(), owner: None })
    }

    /// Asked at rotation too, or a workspace's admin could take over an account that a platform admin made there.
    fn may_hold_secret_of(&self, service: &MachineService, client: &Client) -> Result<(), MachineError> {
        let Some(workspace_id) = self.workspace_id else { return Ok(()) };
        let is_owner = self.principal.workspace(workspace_id).is_some_and(|own| own.role == Role::Owner);
        if client.settings.scopes.contains(scopes::SCIM) && !is_owner {
            let message = "keystead:scim can remove any member, so only an owner may make or rotate an account with it";
            return Err(MachineError::NotGrantable(message.into()));
        }
        let allowance = service.grantable.allowance();
        if let Some(scope) = client.settings.scopes.iter().find(|scope| !allowance.has_scope(scope)) {
            return Err(MachineError::beyond_allowance("scope", scope));
        }
        let foreign = client.settings.access_token.audiences.iter().find(|audience| !allowance.has_audience(audience));
        foreign.map_or(Ok(()), |audience| Err(MachineError::beyond_allowance("audience", audience)))
    }
}

/// Records where the new secret came from, and tells its maker.
async fn record_secret(
    service: &MachineService,
    conn: &mut Conn,
    maker: RecentSignIn<'_>,
    id: &str,
) -> Result<(), MachineError> {
    let Principal { user, session, .. } = maker.principal();
    // A session from an earlier release names no provider, so no revocation would find the account.
    if session.provider_ids.is_empty() && session.amr.iter().any(|method| method == methods::FEDERATED) {
        return Err(TenancyError::Account(AccountError::RecentLoginRequired).into());
    }
    store::sources::record_service_account(conn, id, maker.source()).await?;
    Ok(notices::tell_of(service, conn, user, WayIn::ServiceAccount(id)).await?)
}

fn add_secret(service: &MachineService, client: &mut Client, now: Timestamp) -> String {
    let secret = generate_secret(SERVICE_ACCOUNT_PREFIX);
    let hash = hash_secret(&service.vault(), &client.id, &secret);
    client.secrets.push(ClientSecret { hash, created_at: now, expires_at: None });
    secret
}

/// Gives the change up to two seconds to be heard of, so that a script can rely on it in its very next request.
async fn await_catalog(service: &MachineService, id: &str, secret: Option<&str>) {
    for _ in 0..200 {
        match (service.catalog.client(id), secret) {
            (None, None) => return,
            (Some(client), Some(secret)) if client.accepts_secret(&service.vault(), secret, service.now()) => return,
            _ => tokio::time::sleep(Duration::from_millis(10)).await,
        }
    }
}
