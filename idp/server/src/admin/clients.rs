//! Clients and providers, with their last use.

use keystead_core::clock::Timestamp;
use keystead_core::providers::Protocol;
use keystead_store::admin::last_use;
use keystead_store::{self as store, Conn};
use serde::Serialize;
use utoipa::ToSchema;

use crate::base::fault::Fault;
use crate::base::paging::{Paged, Paging};
use crate::tokens::TokenService;
use crate::tokens::uses::store_uses;

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct ListedClient {
    pub id: String,
    pub name: String,
    pub workspace_id: Option<String>,
    pub grant_types: Vec<String>,
    /// The resource, as `Kind/namespace/name`; null for a service account.
    pub owner: Option<String>,
    /// When it last got a token.
    #[schema(value_type = Option<String>, format = DateTime)]
    pub last_used_at: Option<Timestamp>,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct ListedProvider {
    pub id: String,
    pub name: String,
    pub workspace_id: Option<String>,
    /// `oidc` or `saml`.
    pub protocol: &'static str,
    pub domains: Vec<String>,
    /// False once its resource is deleted.
    pub enabled: bool,
    /// The resource, as `Kind/namespace/name`.
    pub owner: Option<String>,
    /// Why it is down, if it is.
    pub problem: Option<String>,
    #[schema(value_type = Option<String>, format = DateTime)]
    pub checked_at: Option<Timestamp>,
    /// When someone last signed in through it.
    #[schema(value_type = Option<String>, format = DateTime)]
    pub last_used_at: Option<Timestamp>,
}

/// All, or one workspace's.
pub async fn clients(
    service: &TokenService,
    workspace_id: Option<&str>,
    paging: &Paging,
) -> Result<Paged<ListedClient>, Fault> {
    store_uses(service).await?;
    let conn = &mut *service.store.conn().await?;
    let uses = last_use::of_clients(conn, workspace_id, paging.after(), paging.fetch()).await?;
    let Paged { items: uses, next } = paging.page(uses, |(id, _)| id.clone());
    let ids: Vec<_> = uses.iter().map(|(id, _)| id.clone()).collect();
    let clients = store::clients::load(conn, Some(&ids)).await?;
    let items = uses.into_iter().filter_map(|(id, last_used_at)| {
        let client = clients.iter().find(|client| client.id == id)?;
        Some(ListedClient {
            name: client.settings.display_name.clone(),
            workspace_id: client.workspace_id.clone(),
            grant_types: client.settings.grant_types.iter().map(ToString::to_string).collect(),
            owner: client.owner.as_ref().map(ToString::to_string),
            id,
            last_used_at,
        })
    });
    Ok(Paged { items: items.collect(), next })
}

pub async fn providers(conn: &mut Conn) -> store::Result<Vec<ListedProvider>> {
    let (findings, uses) = (store::provider_health::all(conn).await?, last_use::of_providers(conn).await?);
    let providers = store::providers::all(conn).await?.into_iter().map(|provider| {
        let health = findings.iter().find(|health| provider.enabled && health.is_about(&provider));
        ListedProvider {
            protocol: if matches!(provider.settings.protocol, Protocol::Oidc(_)) { "oidc" } else { "saml" },
            problem: health.and_then(|health| health.problem.clone()),
            checked_at: health.map(|health| health.checked_at),
            last_used_at: uses.get(&provider.id).copied(),
            owner: provider.owner.map(|owner| owner.to_string()),
            name: provider.settings.display_name,
            domains: provider.settings.domains,
            workspace_id: provider.workspace_id,
            enabled: provider.enabled,
            id: provider.id,
        }
    });
    Ok(providers.collect())
}
