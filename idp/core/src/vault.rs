//! Protection at rest: sealing what must be read again, and keyed hashes of what need only be recognised.

use std::sync::Arc;

use aws_lc_rs::aead::{AES_256_GCM, Aad, LessSafeKey, NONCE_LEN, Nonce, UnboundKey};
use aws_lc_rs::{constant_time, digest, hmac};
use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use secrecy::{ExposeSecret, SecretSlice};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::random;

const FORMAT: u8 = 1;
const MARK_LEN: usize = 9;
const SHORTEST_MASTER_KEY: usize = 32;
const FEWEST_DISTINCT_CHARACTERS: usize = 8;

#[derive(Debug, thiserror::Error, PartialEq, Eq)]
pub enum VaultError {
    #[error("a master key needs at least 32 random characters; make one with `openssl rand -base64 32`")]
    WeakMasterKey,
    #[error(
        "the stored data is sealed under another master key; set KEYSTEAD_MASTER_KEY to that key or, to change keys, \
         give it as KEYSTEAD_MASTER_KEY_PREVIOUS"
    )]
    WrongMasterKey,
    #[error("a sealed value is damaged, or was sealed for something else")]
    Damaged,
    #[error("the value cannot be sealed")]
    Unsealable,
}

struct MasterKey {
    /// The format and the key's fingerprint: how everything that this key sealed begins.
    mark: [u8; MARK_LEN],
    cipher: LessSafeKey,
}

impl MasterKey {
    fn derive(text: &str) -> Result<Self, VaultError> {
        let text = text.trim();
        let distinct = text.chars().collect::<std::collections::HashSet<_>>().len();
        if text.chars().count() < SHORTEST_MASTER_KEY || distinct < FEWEST_DISTINCT_CHARACTERS {
            return Err(VaultError::WeakMasterKey);
        }
        let root = aws_lc_rs::hkdf::Salt::new(aws_lc_rs::hkdf::HKDF_SHA256, b"keystead").extract(text.as_bytes());
        let expand = |label: &[u8]| {
            let mut output = [0; 32];
            let filled = root.expand(&[label], &AES_256_GCM).and_then(|okm| okm.fill(&mut output));
            filled.map(|()| output).map_err(|_| VaultError::Unsealable)
        };
        let mut mark = [FORMAT; MARK_LEN];
        mark[1..].copy_from_slice(&expand(b"fingerprint")?[..MARK_LEN - 1]);
        let key = UnboundKey::new(&AES_256_GCM, &expand(b"sealing")?).map_err(|_| VaultError::Unsealable)?;
        Ok(Self { mark, cipher: LessSafeKey::new(key) })
    }
}

/// Seals under the current master key, and opens under that or the previous one.
///
/// A sealed value is `format (1) | key fingerprint (8) | context length (2) | context | nonce (12) | AES-256-GCM`,
/// with all before the nonce authenticated. The context says what the value is, so it opens in no other place.
pub struct Sealer {
    current: MasterKey,
    previous: Option<MasterKey>,
}

impl Sealer {
    pub fn new(current: &str, previous: Option<&str>) -> Result<Self, VaultError> {
        Ok(Self { current: MasterKey::derive(current)?, previous: previous.map(MasterKey::derive).transpose()? })
    }

    pub fn seal(&self, context: &str, plaintext: &[u8]) -> Result<Vec<u8>, VaultError> {
        let context_len = u16::try_from(context.len()).map_err(|_| VaultError::Unsealable)?;
        let header = [&self.current.mark[..], &context_len.to_be_bytes(), context.as_bytes()].concat();
        let nonce = random::bytes::<NONCE_LEN>();
        let mut body = plaintext.to_vec();
        self.current
            .cipher
            .seal_in_place_append_tag(Nonce::assume_unique_for_key(nonce), Aad::from(&header), &mut body)
            .map_err(|_| VaultError::Unsealable)?;
        Ok([&header[..], &nonce, &body].concat())
    }

    pub fn open(&self, context: &str, sealed: &[u8]) -> Result<SecretSlice<u8>, VaultError> {
        let (sealed_for, plaintext) = self.open_any(sealed)?;
        if sealed_for == context { Ok(plaintext) } else { Err(VaultError::Damaged) }
    }

    /// The same value under the current master key.
    pub fn reseal(&self, sealed: &[u8]) -> Result<Vec<u8>, VaultError> {
        let (context, plaintext) = self.open_any(sealed)?;
        self.seal(context, plaintext.expose_secret())
    }

    pub fn is_current(&self, sealed: &[u8]) -> bool {
        sealed.starts_with(&self.current.mark)
    }

    /// How values sealed under the previous master key begin, if there is such a key.
    pub fn previous_mark(&self) -> Option<&[u8]> {
        self.previous.as_ref().map(|key| &key.mark[..]).filter(|mark| *mark != self.current.mark)
    }

    fn open_any<'a>(&self, sealed: &'a [u8]) -> Result<(&'a str, SecretSlice<u8>), VaultError> {
        let (mark, rest) = sealed.split_first_chunk::<MARK_LEN>().ok_or(VaultError::Damaged)?;
        let (context_len, rest) = rest.split_first_chunk::<2>().ok_or(VaultError::Damaged)?;
        let (context, rest) =
            rest.split_at_checked(u16::from_be_bytes(*context_len).into()).ok_or(VaultError::Damaged)?;
        let header = &sealed[..sealed.len() - rest.len()];
        let (nonce, body) = rest.split_first_chunk::<NONCE_LEN>().ok_or(VaultError::Damaged)?;

        let mut keys = std::iter::once(&self.current).chain(&self.previous);
        let key = keys.find(|key| key.mark == *mark).ok_or(VaultError::WrongMasterKey)?;
        let mut body = body.to_vec();
        let opened = key.cipher.open_in_place(Nonce::assume_unique_for_key(*nonce), Aad::from(header), &mut body);
        let plaintext_len = opened.map_err(|_| VaultError::Damaged)?.len();
        body.truncate(plaintext_len);
        Ok((str::from_utf8(context).map_err(|_| VaultError::Damaged)?, body.into()))
    }
}

/// The sealer, and the key under which random secrets are hashed. That key outlives a change of master key.
pub struct Vault {
    sealer: Arc<Sealer>,
    hash_key: hmac::Key,
}

impl Vault {
    pub fn new(sealer: Arc<Sealer>, hash_key: &[u8]) -> Self {
        Self { sealer, hash_key: hmac::Key::new(hmac::HMAC_SHA256, hash_key) }
    }

    pub fn sealer(&self) -> &Arc<Sealer> {
        &self.sealer
    }

    /// HMAC-SHA256 of a secret. The purpose keeps one kind of secret from passing for another.
    pub fn hash(&self, purpose: &'static str, secret: impl AsRef<[u8]>) -> Vec<u8> {
        let mut mac = hmac::Context::with_key(&self.hash_key);
        mac.update(purpose.as_bytes());
        mac.update(&[0]);
        mac.update(secret.as_ref());
        mac.sign().as_ref().to_vec()
    }

    /// URL-safe text that a browser may carry and read, but not alter.
    pub fn stamp(&self, purpose: &'static str, value: &impl Serialize) -> String {
        let payload = BASE64_URL_SAFE_NO_PAD.encode(serde_json::to_vec(value).unwrap_or_default());
        format!("{payload}.{}", self.hash_to_text(purpose, &payload))
    }

    pub fn read_stamped<T: DeserializeOwned>(&self, purpose: &'static str, stamped: &str) -> Option<T> {
        let (payload, _) =
            stamped.split_once('.').filter(|(text, mac)| same_secret(mac, self.hash_to_text(purpose, text)))?;
        serde_json::from_slice(&BASE64_URL_SAFE_NO_PAD.decode(payload).ok()?).ok()
    }

    pub fn hash_to_text(&self, purpose: &'static str, secret: impl AsRef<[u8]>) -> String {
        BASE64_URL_SAFE_NO_PAD.encode(self.hash(purpose, secret))
    }
}

/// Compares in constant time.
pub fn same_secret(a: impl AsRef<[u8]>, b: impl AsRef<[u8]>) -> bool {
    constant_time::verify_slices_are_equal(a.as_ref(), b.as_ref()).is_ok()
}

/// Base64url of SHA-256, the form that PKCE, DPoP and JWK thumbprints use.
pub fn fingerprint(data: impl AsRef<[u8]>) -> String {
    BASE64_URL_SAFE_NO_PAD.encode(digest::digest(&digest::SHA256, data.as_ref()))
}

#[cfg(test)]
mod tests {
    use super::*;

    const OLD: &str = "an-old-master-key-0123456789abcdef";
    const NEW: &str = "a-new-master-key-0123456789abcdefg";

    #[test]
    fn a_value_opens_only_in_its_own_context_and_unaltered() {
        let sealer = Sealer::new(OLD, None).unwrap();
        let sealed = sealer.seal("key:a", b"private").unwrap();
        assert_eq!(sealer.open("key:a", &sealed).unwrap().expose_secret(), b"private");
        assert_eq!(sealer.open("key:b", &sealed).unwrap_err(), VaultError::Damaged);
        for index in 0..sealed.len() {
            let mut altered = sealed.clone();
            altered[index] ^= 1;
            assert!(sealer.open("key:a", &altered).is_err() && sealer.open("key:a", &sealed[..index]).is_err());
        }
    }

    #[test]
    fn resealing_moves_a_value_to_the_new_master_key() {
        let sealed = Sealer::new(OLD, None).unwrap().seal("key:a", b"private").unwrap();
        let new_only = Sealer::new(NEW, None).unwrap();
        assert_eq!(new_only.open("key:a", &sealed).unwrap_err(), VaultError::WrongMasterKey);
        let resealed = Sealer::new(NEW, Some(OLD)).unwrap().reseal(&sealed).unwrap();
        assert_eq!(new_only.open("key:a", &resealed).unwrap().expose_secret(), b"private");
    }

    #[test]
    fn short_and_repetitive_master_keys_are_refused() {
        for weak in ["short", &"ab".repeat(20)] {
            assert_eq!(Sealer::new(weak, None).err(), Some(VaultError::WeakMasterKey));
        }
    }
}
