//! The keys with which we sign requests to one provider and decrypt its assertions.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use bergshamra::KeysManager;
use rcgen::{CertificateParams, DistinguishedName, DnType, KeyPair, KeyUsagePurpose, PKCS_RSA_SHA256};
use secrecy::{ExposeSecret, SecretSlice};
use time::OffsetDateTime;

use crate::clock::Timestamp;
use crate::keys::{KeyError, PrivateKey};
use crate::vault::{Sealer, VaultError};

#[derive(Clone, Debug, PartialEq)]
pub struct ServiceKey {
    /// Self-signed, in base64.
    pub certificate: String,
    pub sealed_private_key: Vec<u8>,
    /// It is published, and decrypts, before then.
    pub signs_from: Timestamp,
    /// Set once it has a successor.
    pub expires_at: Option<Timestamp>,
}

pub struct OpenKey {
    pub(super) certificate: String,
    pub(super) private: PrivateKey,
    pkcs8: SecretSlice<u8>,
}

#[derive(Debug, thiserror::Error)]
pub enum ServiceKeyError {
    #[error("the certificate cannot be made: {0}")]
    Certificate(#[from] rcgen::Error),
    #[error("the certificate's dates are out of range")]
    Dates(#[from] time::error::ComponentRange),
    #[error(transparent)]
    Key(#[from] KeyError),
    #[error(transparent)]
    Vault(#[from] VaultError),
}

fn context(provider_id: &str) -> String {
    format!("saml-key:{provider_id}")
}

impl ServiceKey {
    /// Slow enough to belong off the async threads.
    pub fn generate(
        sealer: &Sealer,
        provider_id: &str,
        valid: std::ops::Range<Timestamp>,
        signs_from: Timestamp,
    ) -> Result<Self, ServiceKeyError> {
        let pair = KeyPair::generate_for(&PKCS_RSA_SHA256)?;
        let mut params = CertificateParams::default();
        params.distinguished_name = DistinguishedName::new();
        params.distinguished_name.push(DnType::CommonName, "Keystead SAML service provider");
        params.key_usages = vec![KeyUsagePurpose::DigitalSignature, KeyUsagePurpose::KeyEncipherment];
        params.not_before = OffsetDateTime::from_unix_timestamp(valid.start.timestamp())?;
        params.not_after = OffsetDateTime::from_unix_timestamp(valid.end.timestamp())?;
        Ok(Self {
            certificate: BASE64_STANDARD.encode(params.self_signed(&pair)?.der()),
            sealed_private_key: sealer.seal(&context(provider_id), pair.serialized_der())?,
            signs_from,
            expires_at: None,
        })
    }

    pub fn open(&self, sealer: &Sealer, provider_id: &str) -> Result<OpenKey, ServiceKeyError> {
        let der = sealer.open(&context(provider_id), &self.sealed_private_key)?;
        Ok(OpenKey {
            certificate: self.certificate.clone(),
            private: PrivateKey::from_pkcs8(der.expose_secret())?,
            pkcs8: der,
        })
    }

    pub fn is_live(&self, now: Timestamp) -> bool {
        self.expires_at.is_none_or(|end| now < end)
    }

    /// Of keys that are listed newest first. The oldest stands in while a clock is behind the first one's start.
    pub fn signer(keys: &[Self], now: Timestamp) -> Option<&Self> {
        keys.iter().find(|key| key.signs_from <= now).or(keys.last())
    }
}

impl OpenKey {
    pub(super) fn manager(&self) -> Result<KeysManager, bergshamra::Error> {
        let pem = pem::encode(&pem::Pem::new("PRIVATE KEY", self.pkcs8.expose_secret()));
        let mut keys = KeysManager::new();
        keys.add_key(bergshamra::keys::loader::load_rsa_private_pem(pem.as_bytes())?);
        Ok(keys)
    }
}
