use keystead_core::events::Cause;
use keystead_core::events::providers::{ProviderConfigured, ProviderDisabled};
use keystead_core::ownership::Owner;
use keystead_core::providers::{Provider, client_secret_context};
use keystead_core::vault::{Vault, VaultError};
use keystead_store::{declared, events, providers};
use secrecy::{ExposeSecret, SecretString};
use serde_json::json;

use crate::driver::{Reconciler, Step, describe_change};

pub enum Action {
    Put(Box<Put>),
    Disable(String),
}

pub struct Put {
    pub stored: Option<Provider>,
    pub provider: Provider,
    pub client_secret: Option<SecretString>,
    pub new_secret: bool,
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
                describe_change(format_args!("provider {}", put.provider.id), before.as_ref(), &after)
            }
            Self::Disable(id) => Some(format!("disable provider {id}")),
        }
    }
}

pub async fn apply(reconciler: &Reconciler, owner: &Owner, action: Action) -> anyhow::Result<()> {
    let (mut tx, cause) = (reconciler.store.begin().await?, Cause::new(owner, reconciler.clock.now()));
    match action {
        Action::Put(put) => {
            let provider = put.sealed(&reconciler.vault)?;
            providers::put(&mut tx, &provider, cause.at).await?;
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
    }
    Ok(tx.commit().await?)
}
