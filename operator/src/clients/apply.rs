use anyhow::ensure;
use keystead_core::clients::Client;
use keystead_core::events::Cause;
use keystead_core::events::clients::{
    ClientCreated, ClientDeleted, ClientSecretRotated, ClientTokensRevoked, ClientUpdated,
};
use keystead_core::ownership::Owner;
use keystead_store::declared::clients::{Claim, lock_claims};
use keystead_store::declared::{self, Declaration};
use keystead_store::{Conn, clients, events};
use serde_json::{Value, json};

use super::Record;
use super::credential::History;
use crate::driver::{Effect, PROPAGATION, Reconciler, Step, describe_change};
use crate::secrets::SecretChange;

#[derive(Debug)]
pub enum Action {
    Save(Box<Save>),
    /// Gives every replica time to accept a new secret before an application can know it.
    AwaitIdp,
    Secret(SecretChange),
    Delete(String),
    Retain(Box<Record>),
    Forget,
}

#[derive(Debug)]
pub struct Save {
    pub client: Client,
    pub record: Option<Record>,
    /// Another's claim on the id, which this save takes over.
    pub adopts: Option<Claim>,
    /// The tokens that the client has got so far end with this save.
    pub revokes_tokens: bool,
    created: bool,
    change: Option<String>,
    rotated: bool,
}

impl Save {
    pub fn new(stored: Option<&Client>, recorded: Option<&History>, client: Client, record: Option<Record>) -> Self {
        let change =
            describe_change(format_args!("client {}", client.id), stored.map(outline).as_ref(), &outline(&client));
        let history = record.as_ref().and_then(|record| record.history.as_ref());
        let rotated = history.zip(recorded).is_some_and(|(history, recorded)| history.was_rotated_since(recorded));
        // Enabling revokes too: an earlier release, or an edit of the row, disables a client without doing so.
        let revokes_tokens = stored.is_some_and(|stored| stored.is_disabled() != client.is_disabled());
        Self { client, record, adopts: None, revokes_tokens, created: stored.is_none(), change, rotated }
    }
}

fn outline(client: &Client) -> Value {
    let mut outline = json!(client.settings);
    outline["workspace"] = json!(client.workspace_id);
    outline["owner"] = json!(client.owner.as_ref().map(Owner::to_string));
    outline
}

impl Step for Action {
    fn describe(&self) -> Option<String> {
        match self {
            Self::Save(save) => {
                let id = &save.client.id;
                let edit =
                    save.change.clone().or_else(|| save.rotated.then(|| format!("rotate the secret of client {id}")));
                match edit {
                    Some(edit) if save.revokes_tokens => Some(format!("{edit}, and revoke its tokens")),
                    None if save.revokes_tokens => Some(format!("revoke the tokens of client {id}")),
                    edit => edit,
                }
            }
            Self::Secret(change) => change.describe(),
            Self::Delete(id) => Some(format!("delete client {id} and its refresh tokens")),
            Self::Retain(record) => Some(format!("retain client {} without its resource", record.client_id)),
            Self::AwaitIdp | Self::Forget => None,
        }
    }

    fn effect(&self) -> Effect {
        match self {
            Self::Save(save) if save.change.is_some() => Effect::of_write(save.created),
            // A rotation, which a lost Secret causes too.
            Self::Save(_) => Effect::Secret,
            Self::Secret(change) => change.effect(),
            Self::Delete(_) | Self::Retain(_) | Self::AwaitIdp | Self::Forget => Effect::Other,
        }
    }
}

pub async fn apply(reconciler: &Reconciler, owner: &Owner, action: Action) -> anyhow::Result<()> {
    let (store, cause) = (&reconciler.store, Cause::new(owner, reconciler.clock.now()));
    match action {
        Action::Save(planned) => {
            let mut tx = store.begin().await?;
            save(&mut tx, owner, &cause, *planned).await?;
            tx.commit().await?;
        }
        Action::AwaitIdp if reconciler.rehearsing => {}
        Action::AwaitIdp => tokio::time::sleep(PROPAGATION.to_std()?).await,
        Action::Secret(change) => change.apply(&*reconciler.secrets).await?,
        Action::Delete(id) => {
            let mut tx = store.begin().await?;
            let claims = lock_claims(&mut tx, owner, &id).await?;
            if claims.contains(&Claim { id: id.clone(), owner: Some(owner.clone()) }) {
                delete(&mut tx, &cause, id).await?;
            }
            tx.commit().await?;
        }
        Action::Retain(record) => {
            declared::remember(&mut *store.conn().await?, owner, &Declaration { kept: true, record }).await?
        }
        Action::Forget => declared::forget(&mut *store.conn().await?, owner).await?,
    }
    Ok(())
}

async fn save(conn: &mut Conn, owner: &Owner, cause: &Cause, save: Save) -> anyhow::Result<()> {
    let Save { client, record, adopts, revokes_tokens, created, change, rotated } = save;
    for claim in lock_claims(conn, owner, &client.id).await? {
        if claim.id != client.id {
            delete(conn, cause, claim.id).await?;
        } else if claim.owner.as_ref() != Some(owner) {
            ensure!(adopts.as_ref() == Some(&claim), "the client id {} was claimed by another just now", client.id);
            if let Some(former) = &claim.owner {
                declared::forget(conn, former).await?;
            }
        }
    }
    clients::put(conn, &client, cause.at).await?;

    let (client_id, workspace_id) = (client.id.clone(), client.workspace_id);
    if created {
        events::record(conn, cause, &ClientCreated { client_id, workspace_id }).await?;
    } else if change.is_some() {
        events::record(conn, cause, &ClientUpdated { client_id, workspace_id }).await?;
    }
    if revokes_tokens {
        keystead_store::sources::revoke_client(conn, cause, &client.id).await?;
        events::record(conn, cause, &ClientTokensRevoked { client_id: client.id.clone() }).await?;
    }
    if let Some(record) = record {
        if rotated {
            let overlap_ends_at = record.history.iter().flat_map(History::overlap_ends).max();
            events::record(conn, cause, &ClientSecretRotated { client_id: client.id, overlap_ends_at }).await?;
        }
        declared::remember(conn, owner, &Declaration { kept: false, record }).await?;
    }
    Ok(())
}

async fn delete(conn: &mut Conn, cause: &Cause, client_id: String) -> anyhow::Result<()> {
    // Or its tokens would come back with the next client of this id.
    clients::revoke_tokens(conn, &client_id, cause.at).await?;
    clients::delete(conn, &client_id).await?;
    Ok(events::record(conn, cause, &ClientDeleted { client_id }).await?)
}
