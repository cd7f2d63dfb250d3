use keystead_core::events::Cause;
use keystead_core::events::providers::{ProviderConfigured, ProviderDisabled, ProviderKeyAdded};
use keystead_core::federation::CLOCK_SKEW;
use keystead_core::federation::saml::ServiceKey;
use keystead_core::ownership::Owner;
use keystead_core::providers::{Provider, RevocationReason, client_secret_context};
use keystead_core::vault::{Vault, VaultError};
use keystead_store::{Conn, declared, events, providers, saml_keys, sources};
use secrecy::{ExposeSecret, SecretString};
use serde_json::json;

use super::keys::NewKey;
use crate::driver::{Effect, Reconciler, Step, describe_change};

pub enum Action {
    Put(Box<Put>),
    Disable(String),
    /// Answers this value of `keystead.dev/revoke`.
    Revoke {
        provider_id: String,
        request: String,
    },
    /// Revokes and disables.
    TakeBack(String),
    AddKey(NewKey),
    RemoveExpiredKeys(String),
}

pub struct Put {
    pub stored: Option<Provider>,
    pub provider: Provider,
    pub client_secret: Option<SecretString>,
    pub new_secret: bool,
    /// The value of `keystead.dev/revoke` on a new provider, which has nothing to revoke.
    pub answered: Option<String>,
}

impl Put {
    pub fn sealed(&self, vault: &Vault) -> Result<Provider, VaultError> {
        let context = client_secret_context(&self.provider.id);
        let sealed =
            self.client_secret.as_ref().map(|secret| vault.sealer().seal(&context, secret.expose_secret().as_bytes()));
        Ok(Provider { sealed_client_secret: sealed.transpose()?, ..self.provider.clone() })
    }
}

impl Step for Action {
    fn describe(&self) -> Option<String> {
        let outline = |provider: &Provider, client_secret: &str| {
            let mut outline = json!(provider.settings);
            outline["workspace"] = json!(provider.workspace_id);
            outline["enabled"] = json!(provider.enabled);
            outline["clientSecret"] = json!(client_secret);
            outline
        };
        match self {
            Self::Put(put) => {
                let before = put.stored.as_ref().map(|stored| outline(stored, "(old)"));
                let after = outline(&put.provider, if put.new_secret { "(new)" } else { "(old)" });
                let change = describe_change(format_args!("provider {}", put.provider.id), before.as_ref(), &after)?;
                let moves = put.stored.as_ref().is_some_and(|stored| stored.workspace_id != put.provider.workspace_id);
                Some(if moves { format!("{change}; revoke its sessions and keys") } else { change })
            }
            Self::Disable(id) => Some(format!("disable provider {id}")),
            Self::Revoke { provider_id, .. } => Some(format!("revoke the sessions and keys of provider {provider_id}")),
            Self::TakeBack(id) => Some(format!("disable provider {id}, and revoke its sessions and keys")),
            Self::AddKey(key) => Some(format!("publish a new SAML key for provider {}", key.provider_id)),
            Self::RemoveExpiredKeys(id) => Some(format!("remove the expired SAML key of provider {id}")),
        }
    }

    fn effect(&self) -> Effect {
        Effect::of_write(matches!(self, Self::Put(put) if put.stored.is_none()))
    }
}

pub async fn apply(reconciler: &Reconciler, owner: &Owner, action: Action) -> anyhow::Result<()> {
    let (mut tx, cause) = (reconciler.store.begin().await?, Cause::new(owner, reconciler.clock.now()));
    match action {
        Action::Put(put) => {
            let provider = put.sealed(&reconciler.vault)?;
            if owner.namespace != reconciler.settings.platform_namespace {
                require_listed(&mut tx, &provider).await?;
            }
            // Or its sessions would stay in a workspace that can no longer take its namespace back.
            if declared::providers::serves_another(&mut tx, &provider.id, provider.workspace_id.as_deref()).await? {
                sources::revoke(&mut tx, &cause, &provider.id, RevocationReason::Moved).await?;
            }
            providers::put(&mut tx, &provider, cause.at).await?;
            if let Some(request) = &put.answered {
                declared::providers::note_answered(&mut tx, &provider.id, request).await?;
            }
            events::record(
                &mut tx,
                &cause,
                &ProviderConfigured { provider_id: provider.id, workspace_id: provider.workspace_id },
            )
            .await?;
        }
        Action::Disable(provider_id) => {
            declared::providers::disable(&mut tx, &provider_id).await?;
            events::record(&mut tx, &cause, &ProviderDisabled { provider_id }).await?;
        }
        Action::Revoke { provider_id, request } => {
            sources::revoke(&mut tx, &cause, &provider_id, RevocationReason::Requested).await?;
            declared::providers::note_answered(&mut tx, &provider_id, &request).await?;
        }
        Action::TakeBack(provider_id) => declared::providers::take_back(&mut tx, &cause, &provider_id).await?,
        Action::AddKey(NewKey { provider_id, signs_from, certified_until, earlier_expire_at }) => {
            let (sealer, id, valid) =
                (reconciler.vault.sealer().clone(), provider_id.clone(), cause.at - CLOCK_SKEW..certified_until);
            let key =
                tokio::task::spawn_blocking(move || ServiceKey::generate(&sealer, &id, valid, signs_from)).await??;
            saml_keys::add(&mut tx, &provider_id, &key, earlier_expire_at).await?;
            events::record(&mut tx, &cause, &ProviderKeyAdded { provider_id, signs_from }).await?;
        }
        Action::RemoveExpiredKeys(provider_id) => saml_keys::remove_expired(&mut tx, &provider_id, cause.at).await?,
    }
    Ok(tx.commit().await?)
}

/// Keeps a plan from before the namespace was taken back from turning the provider on again.
async fn require_listed(conn: &mut Conn, provider: &Provider) -> anyhow::Result<()> {
    let workspace = declared::workspaces::hold(conn, provider.workspace_id.as_deref().unwrap_or_default()).await?;
    let is_listed = workspace.is_some_and(|workspace| workspace.settings.lists_provider(&provider.id));
    anyhow::ensure!(is_listed, "the workspace took the namespace back meanwhile");
    Ok(())
}
