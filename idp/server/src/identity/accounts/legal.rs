//! The operator's terms and privacy notice. A document's version follows from its text.

use std::path::PathBuf;

use anyhow::Context;
use keystead_core::access::Principal;
use keystead_core::events::Cause;
use keystead_core::vault::fingerprint;
use keystead_store::{self as store, Conn};
use serde::Serialize;
use tracing::instrument;
use utoipa::ToSchema;

use super::AccountSettings;
use crate::base::i18n::Locale;
use crate::identity::{AccountError, IdentityService, sign_in};

#[derive(Clone, Serialize, ToSchema)]
#[schema(as = LegalDocument)]
pub struct Document {
    /// `terms` or `privacy`.
    pub name: &'static str,
    pub version: String,
    pub text: String,
}

impl Document {
    pub fn path(&self) -> String {
        format!("/legal/{}", self.name)
    }

    pub fn title(&self, locale: &Locale) -> &'static str {
        locale.text(&format!("legal.name.{}", self.name))
    }

    /// Each block between blank lines, and whether it is a heading: one that starts with `#`.
    pub fn blocks(&self) -> impl Iterator<Item = (bool, &str)> {
        let blocks = self.text.split("\n\n").map(str::trim).filter(|block| !block.is_empty());
        blocks.map(|block| (block.starts_with('#'), block.trim_start_matches(['#', ' '])))
    }
}

pub struct Legal {
    pub documents: Vec<Document>,
}

impl Legal {
    pub fn new(settings: &AccountSettings) -> anyhow::Result<Self> {
        let read = |name: &'static str, path: &PathBuf| {
            let unreadable = || format!("KEYSTEAD_{}_FILE cannot be read as UTF-8 text", name.to_uppercase());
            let text = std::fs::read_to_string(path).with_context(unreadable)?;
            let text = text.trim_start_matches('\u{feff}').trim().replace("\r\n", "\n");
            Ok(Document { name, version: fingerprint(&text).chars().take(12).collect(), text })
        };
        let files = [("terms", &settings.terms_file), ("privacy", &settings.privacy_file)];
        let documents = files.into_iter().filter_map(|(name, path)| Some(read(name, path.as_ref()?)));
        Ok(Self { documents: documents.collect::<anyhow::Result<_>>()? })
    }

    pub fn find(&self, name: &str) -> Option<&Document> {
        self.documents.iter().find(|document| document.name == name)
    }

    pub(super) async fn accept_all(&self, conn: &mut Conn, cause: &Cause, user_id: &str) -> store::Result<()> {
        for document in &self.documents {
            store::accounts::accept_terms(conn, cause, user_id, document.name, &document.version).await?;
        }
        Ok(())
    }

    /// The names of the documents whose present version the user has not accepted.
    pub async fn outstanding(&self, conn: &mut Conn, user_id: &str) -> store::Result<Vec<&'static str>> {
        let accepted = store::accounts::accepted_terms(conn, user_id).await?;
        let open = self.documents.iter().filter(|it| !accepted.contains(&format!("{}:{}", it.name, it.version)));
        Ok(open.map(|document| document.name).collect())
    }
}

/// `version` is the one that the user read: it must still be the present one.
#[instrument(name = "legal.accept", level = "trace", skip_all)]
pub async fn accept(
    service: &IdentityService,
    cause: &Cause,
    principal: &Principal,
    name: &str,
    version: &str,
) -> Result<(), AccountError> {
    sign_in::require_unconfined(principal)?;
    service.legal.find(name).filter(|document| document.version == version).ok_or(AccountError::NotFound)?;
    let mut tx = service.store.begin().await?;
    store::accounts::accept_terms(&mut tx, cause, &principal.user.id, name, version).await?;
    Ok(tx.commit().await?)
}
