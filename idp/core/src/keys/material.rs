//! Generating, importing and using one key pair.

use aws_lc_rs::rand::SystemRandom;
use aws_lc_rs::signature::{
    ECDSA_P256_SHA256_FIXED_SIGNING as P256, EcdsaKeyPair, Ed25519KeyPair, KeyPair, RSA_PKCS1_SHA256, RsaKeyPair,
};
use base64::Engine;
use base64::prelude::{BASE64_STANDARD, BASE64_URL_SAFE_NO_PAD};
use jsonwebtoken::DecodingKey;
use rsa::pkcs1::DecodeRsaPrivateKey;
use rsa::pkcs8::EncodePrivateKey;
use secrecy::SecretSlice;
use serde::{Deserialize, Serialize};

use super::{RemoteKey, VerifyingKey};
use crate::vault::fingerprint;

const RSA_BITS: usize = 2048;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[derive(strum::Display, strum::EnumString, strum::IntoStaticStr)]
pub enum Algorithm {
    RS256,
    ES256,
    EdDSA,
}

impl From<Algorithm> for jsonwebtoken::Algorithm {
    fn from(algorithm: Algorithm) -> Self {
        match algorithm {
            Algorithm::RS256 => Self::RS256,
            Algorithm::ES256 => Self::ES256,
            Algorithm::EdDSA => Self::EdDSA,
        }
    }
}

#[derive(Debug, thiserror::Error, PartialEq, Eq)]
pub enum KeyError {
    #[error("it holds no PEM private key; give PKCS#8, PKCS#1 or SEC1 PEM, as it is or in base64")]
    NotPem,
    #[error("the key is encrypted; decrypt it first, with `openssl pkey`")]
    Encrypted,
    #[error("the key is damaged, or is not RSA (2048 to 8192 bits), P-256 or Ed25519")]
    Unsupported,
    #[error("the cryptography library failed")]
    Library,
    #[error("the key is in a key service, which alone can sign with it")]
    Remote,
}

/// The members that RFC 7638 hashes, in its order.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum PublicKey {
    Rsa { e: String, kty: String, n: String },
    EllipticCurve { crv: String, kty: String, x: String, y: String },
    Edwards { crv: String, kty: String, x: String },
}

impl PublicKey {
    /// RFC 7638: the `kid` of every generated key.
    pub fn thumbprint(&self) -> String {
        fingerprint(serde_json::to_vec(self).unwrap_or_default())
    }

    pub(super) fn decoding_key(&self) -> Result<DecodingKey, KeyError> {
        match self {
            Self::Rsa { n, e, .. } => DecodingKey::from_rsa_components(n, e),
            Self::EllipticCurve { x, y, .. } => DecodingKey::from_ec_components(x, y),
            Self::Edwards { x, .. } => DecodingKey::from_ed_components(x),
        }
        .map_err(|_| KeyError::Unsupported)
    }
}

enum Pair {
    Rsa(RsaKeyPair),
    P256(EcdsaKeyPair),
    Ed25519(Ed25519KeyPair),
    Remote(RemoteKey),
}

/// A key parsed once, ready to sign; or where a key service keeps it.
pub struct PrivateKey {
    pair: Pair,
    encoded: SecretSlice<u8>,
}

impl PrivateKey {
    /// RSA takes long enough to belong off the async threads.
    pub fn generate(algorithm: Algorithm) -> Result<Self, KeyError> {
        match algorithm {
            Algorithm::RS256 => {
                Self::from_rsa(&rsa::RsaPrivateKey::new(&mut rsa::rand_core::OsRng, RSA_BITS).map_err(library)?)
            }
            Algorithm::ES256 => {
                Self::from_pkcs8(EcdsaKeyPair::generate_pkcs8(&P256, &SystemRandom::new()).map_err(library)?.as_ref())
            }
            Algorithm::EdDSA => {
                Self::from_pkcs8(Ed25519KeyPair::generate_pkcs8v1(&SystemRandom::new()).map_err(library)?.as_ref())
            }
        }
    }

    /// Reads PKCS#8, PKCS#1 or SEC1 PEM, as it is or base64-encoded once more. Other blocks are passed over.
    pub fn import(text: &[u8]) -> Result<Self, KeyError> {
        let compact: Vec<u8> = text.iter().copied().filter(|byte| !byte.is_ascii_whitespace()).collect();
        let decoded = BASE64_STANDARD.decode(compact).ok();
        let blocks = pem::parse_many(decoded.as_deref().unwrap_or(text)).map_err(|_| KeyError::NotPem)?;
        let block = blocks.iter().find(|block| block.tag().ends_with("PRIVATE KEY")).ok_or(KeyError::NotPem)?;
        if block.tag().starts_with("ENCRYPTED") || block.headers().get("DEK-Info").is_some() {
            return Err(KeyError::Encrypted);
        }
        match block.tag() {
            "PRIVATE KEY" => Self::from_pkcs8(block.contents()),
            "RSA PRIVATE KEY" => {
                Self::from_rsa(&rsa::RsaPrivateKey::from_pkcs1_der(block.contents()).map_err(unsupported)?)
            }
            "EC PRIVATE KEY" => {
                let pair = EcdsaKeyPair::from_private_key_der(&P256, block.contents()).map_err(unsupported)?;
                Self::from_pkcs8(pair.to_pkcs8v1().map_err(library)?.as_ref())
            }
            _ => Err(KeyError::NotPem),
        }
    }

    fn from_rsa(key: &rsa::RsaPrivateKey) -> Result<Self, KeyError> {
        Self::from_pkcs8(key.to_pkcs8_der().map_err(library)?.as_bytes())
    }

    pub fn from_pkcs8(der: &[u8]) -> Result<Self, KeyError> {
        let pair = RsaKeyPair::from_pkcs8(der)
            .map(Pair::Rsa)
            .or_else(|_| EcdsaKeyPair::from_pkcs8(&P256, der).map(Pair::P256))
            .or_else(|_| Ed25519KeyPair::from_pkcs8_maybe_unchecked(der).map(Pair::Ed25519))
            .map_err(unsupported)?;
        Ok(Self { pair, encoded: der.to_vec().into() })
    }

    pub fn from_remote(key: RemoteKey) -> Result<Self, KeyError> {
        Ok(Self { encoded: serde_json::to_vec(&key).map_err(library)?.into(), pair: Pair::Remote(key) })
    }

    /// What is sealed: PKCS#8, or a remote key as JSON.
    pub fn encoded(&self) -> &SecretSlice<u8> {
        &self.encoded
    }

    pub fn decode(encoded: &[u8]) -> Result<Self, KeyError> {
        serde_json::from_slice(encoded).map_or_else(|_| Self::from_pkcs8(encoded), Self::from_remote)
    }

    pub fn remote(&self) -> Option<&RemoteKey> {
        if let Pair::Remote(key) = &self.pair { Some(key) } else { None }
    }

    pub fn algorithm(&self) -> Algorithm {
        match &self.pair {
            Pair::Rsa(_) => Algorithm::RS256,
            Pair::P256(_) => Algorithm::ES256,
            Pair::Ed25519(_) => Algorithm::EdDSA,
            Pair::Remote(key) => key.public_key.algorithm(),
        }
    }

    pub fn verifying_key(&self) -> Result<VerifyingKey, KeyError> {
        let bits = match &self.pair {
            Pair::Rsa(pair) => pair.public_key().as_ref(),
            Pair::P256(pair) => pair.public_key().as_ref(),
            Pair::Ed25519(pair) => pair.public_key().as_ref(),
            Pair::Remote(key) => return Ok(key.public_key.clone()),
        };
        VerifyingKey::from_bits(self.algorithm(), bits).map_err(unsupported)
    }

    pub fn public_key(&self) -> PublicKey {
        let encode = |bytes: &[u8]| BASE64_URL_SAFE_NO_PAD.encode(bytes);
        match &self.pair {
            Pair::Rsa(pair) => PublicKey::Rsa {
                e: encode(pair.public_key().exponent().big_endian_without_leading_zero()),
                kty: "RSA".into(),
                n: encode(pair.public_key().modulus().big_endian_without_leading_zero()),
            },
            Pair::P256(pair) => {
                // An uncompressed point: 0x04, then x and y.
                let (x, y) = pair.public_key().as_ref()[1..].split_at(32);
                PublicKey::EllipticCurve { crv: "P-256".into(), kty: "EC".into(), x: encode(x), y: encode(y) }
            }
            Pair::Ed25519(pair) => {
                PublicKey::Edwards { crv: "Ed25519".into(), kty: "OKP".into(), x: encode(pair.public_key().as_ref()) }
            }
            Pair::Remote(key) => key.public_key.jwk().clone(),
        }
    }

    pub fn sign(&self, message: &[u8]) -> Result<Vec<u8>, KeyError> {
        match &self.pair {
            Pair::Rsa(pair) => {
                let mut signature = vec![0; pair.public_modulus_len()];
                pair.sign(&RSA_PKCS1_SHA256, &SystemRandom::new(), message, &mut signature).map_err(library)?;
                Ok(signature)
            }
            Pair::P256(pair) => Ok(pair.sign(&SystemRandom::new(), message).map_err(library)?.as_ref().to_vec()),
            Pair::Ed25519(pair) => Ok(pair.try_sign(message).map_err(library)?.as_ref().to_vec()),
            Pair::Remote(_) => Err(KeyError::Remote),
        }
    }
}

fn library<E>(_: E) -> KeyError {
    KeyError::Library
}

fn unsupported<E>(_: E) -> KeyError {
    KeyError::Unsupported
}

#[cfg(test)]
mod tests {
    use aws_lc_rs::encoding::AsDer;
    use jsonwebtoken::jwk::{Jwk, ThumbprintHash};
    use rsa::pkcs1::EncodeRsaPrivateKey;
    use rsa::pkcs8::DecodePrivateKey;
    use secrecy::ExposeSecret;

    use super::*;

    fn armour(tag: &str, der: &[u8]) -> String {
        pem::encode(&pem::Pem::new(tag, der))
    }

    #[test]
    fn thumbprints_agree_with_an_independent_implementation() {
        for algorithm in [Algorithm::RS256, Algorithm::ES256, Algorithm::EdDSA] {
            let public = PrivateKey::generate(algorithm).unwrap().public_key();
            let jwk: Jwk = serde_json::from_value(serde_json::to_value(&public).unwrap()).unwrap();
            assert_eq!(public.thumbprint(), jwk.thumbprint(ThumbprintHash::SHA256).unwrap());
        }
    }

    #[test]
    fn every_pem_form_imports_raw_and_in_base64() {
        let [rsa, p256, ed25519] =
            [Algorithm::RS256, Algorithm::ES256, Algorithm::EdDSA].map(|a| PrivateKey::generate(a).unwrap());
        let pkcs1 = rsa::RsaPrivateKey::from_pkcs8_der(rsa.encoded.expose_secret()).unwrap().to_pkcs1_der().unwrap();
        let sec1 =
            EcdsaKeyPair::from_pkcs8(&P256, p256.encoded.expose_secret()).unwrap().private_key().as_der().unwrap();
        for (key, text) in [
            (&rsa, armour("PRIVATE KEY", rsa.encoded.expose_secret())),
            (&rsa, armour("RSA PRIVATE KEY", pkcs1.as_bytes())),
            (&p256, armour("EC PARAMETERS", b"curve") + &armour("EC PRIVATE KEY", sec1.as_ref())),
            (&ed25519, armour("PRIVATE KEY", ed25519.encoded.expose_secret())),
        ] {
            for form in [BASE64_STANDARD.encode(&text) + "\n", text] {
                assert_eq!(PrivateKey::import(form.as_bytes()).unwrap().public_key(), key.public_key());
            }
        }
    }

    #[test]
    fn unusable_keys_say_why() {
        let small = rsa::RsaPrivateKey::new(&mut rsa::rand_core::OsRng, 1024).unwrap().to_pkcs8_der().unwrap();
        for (text, error) in [
            (armour("PUBLIC KEY", b"x"), KeyError::NotPem),
            (armour("ENCRYPTED PRIVATE KEY", b"x"), KeyError::Encrypted),
            (armour("PRIVATE KEY", small.as_bytes()), KeyError::Unsupported),
        ] {
            assert_eq!(PrivateKey::import(text.as_bytes()).err(), Some(error));
        }
    }
}
