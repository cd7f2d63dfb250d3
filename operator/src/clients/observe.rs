use keystead_core::clients::Client;
use keystead_core::ownership::Owner;
use keystead_core::random;
use keystead_core::workspaces::Workspace;
use keystead_crds::OAuthClient;
use keystead_store::declared::clients::Claim;
use keystead_store::declared::{self, Declaration};
use secrecy::SecretString;

use super::{Record, row};
use crate::driver::Reconciler;
use crate::keys::algorithm;
use crate::secrets::Secret;

#[derive(Default)]
pub struct Observed {
    /// Who holds the id that the resource wants, and which id the resource holds.
    pub claims: Vec<Claim>,
    /// The rows of those claims that can be read.
    pub rows: Vec<Client>,
    pub declaration: Option<Declaration<Record>>,
    /// That of another resource, which holds the wanted id.
    pub rival: Option<Declaration<Record>>,
    /// Those that the resource or a row names.
    pub workspaces: Vec<Workspace>,
    /// The resource's default id, if that may pass for a host and a client of another namespace has it as an audience.
    pub id_named_elsewhere: Option<String>,
    /// The resource demands an algorithm that no key signs with.
    pub lacks_signing_key: bool,
    /// The Secret that the resource names.
    pub output: Option<Secret>,
    /// The Secret that was last filled, if the resource no longer names it.
    pub former_output: Option<Secret>,
    pub input: Option<Secret>,
    /// Randomness for the planner, should it need a new client secret.
    pub fresh_secret: SecretString,
}

pub async fn observe(
    reconciler: &Reconciler,
    owner: &Owner,
    resource: Option<&OAuthClient>,
) -> anyhow::Result<Observed> {
    let mut observed = rows(reconciler, owner, resource).await?;
    let secret = async |name: Option<&str>| match name {
        Some(name) => reconciler.secrets.get(&owner.namespace, name).await,
        None => Ok(None),
    };
    let name = resource.map(OAuthClient::secret_name);
    let former_name = observed.declaration.as_ref().map(|declaration| declaration.record.secret_name.clone());
    let input_name = resource.and_then(|client| client.spec.secret.from.as_ref()).map(|from| from.name.clone());
    let former_name = former_name.filter(|former| Some(former) != name.as_ref());
    observed.output = secret(name.as_deref()).await?;
    observed.former_output = secret(former_name.as_deref()).await?;
    observed.input = secret(input_name.as_deref()).await?;
    Ok(observed)
}

async fn rows(reconciler: &Reconciler, owner: &Owner, resource: Option<&OAuthClient>) -> anyhow::Result<Observed> {
    let conn = &mut *reconciler.store.conn().await?;
    let mut observed = Observed { fresh_secret: random::token().into(), ..Observed::default() };
    observed.declaration = declared::declaration(conn, owner).await?;
    observed.claims = declared::clients::claims(conn, owner, resource.map(OAuthClient::client_id).as_deref()).await?;
    if !observed.claims.is_empty() {
        let ids: Vec<_> = observed.claims.iter().map(|claim| claim.id.clone()).collect();
        observed.rows = keystead_store::clients::load(conn, Some(&ids)).await?;
    }
    if let Some(rival) = observed.claims.iter().filter_map(|claim| claim.owner.as_ref()).find(|holder| *holder != owner)
    {
        observed.rival = declared::declaration(conn, rival).await?;
    }
    let default_id = format!("{}.{}", owner.namespace, owner.name);
    if row::may_pass_for_a_host(&default_id, owner)
        && declared::clients::is_audience_elsewhere(conn, &default_id, &owner.namespace).await?
    {
        observed.id_named_elsewhere = Some(default_id);
    }
    let mut workspace_ids: Vec<_> = observed.rows.iter().filter_map(|row| row.workspace_id.clone()).collect();
    workspace_ids.extend(resource.and_then(|client| client.spec.workspace.clone()));
    workspace_ids.dedup();
    for id in workspace_ids {
        observed.workspaces.extend(declared::workspaces::find(conn, &id).await?);
    }
    if let Some(demanded) = resource.and_then(|client| client.spec.access_token.algorithm) {
        observed.lacks_signing_key = !declared::keys::can_sign(conn, algorithm(demanded)).await?;
    }
    Ok(observed)
}

impl Observed {
    pub fn row(&self, id: &str) -> Option<&Client> {
        self.rows.iter().find(|row| row.id == id)
    }

    pub fn workspace(&self, id: &str) -> Option<&Workspace> {
        self.workspaces.iter().find(|workspace| workspace.id == id)
    }

    pub fn id_held_by(&self, owner: &Owner) -> Option<&str> {
        self.claims.iter().find(|claim| claim.owner.as_ref() == Some(owner)).map(|claim| claim.id.as_str())
    }
}
