//! Public keys in the form that devices and key services give them: SubjectPublicKeyInfo (RFC 5280 §4.1).

use aws_lc_rs::signature::{
    ECDSA_P256_SHA256_ASN1, ECDSA_P256_SHA256_FIXED, ED25519, RSA_PKCS1_2048_8192_SHA256, UnparsedPublicKey,
    VerificationAlgorithm,
};
use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use rsa::pkcs8::der::Decode;
use rsa::pkcs8::der::asn1::UintRef;
use rsa::pkcs8::{ObjectIdentifier, SubjectPublicKeyInfoRef};
use serde::{Deserialize, Serialize};

use super::{Algorithm, PublicKey};

const RSA: ObjectIdentifier = ObjectIdentifier::new_unwrap("1.2.840.113549.1.1.1");
const ELLIPTIC_CURVE: ObjectIdentifier = ObjectIdentifier::new_unwrap("1.2.840.10045.2.1");
const P256: ObjectIdentifier = ObjectIdentifier::new_unwrap("1.2.840.10045.3.1.7");
const EDWARDS: ObjectIdentifier = ObjectIdentifier::new_unwrap("1.3.101.112");
const COORDINATE_LEN: usize = 32;

#[derive(Debug, thiserror::Error, PartialEq, Eq)]
#[error("give a P-256, Ed25519 or RSA (2048 to 8192 bits) public key as PEM, as `openssl pkey -pubout` writes it")]
pub struct UnusablePublicKey;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct VerifyingKey {
    algorithm: Algorithm,
    jwk: PublicKey,
    /// The `subjectPublicKey` bits.
    bits: Vec<u8>,
}

impl VerifyingKey {
    pub fn from_pem(text: &str) -> Result<Self, UnusablePublicKey> {
        let block = pem::parse(text).ok().filter(|block| block.tag() == "PUBLIC KEY").ok_or(UnusablePublicKey)?;
        Self::from_der(block.contents())
    }

    pub fn from_der(der: &[u8]) -> Result<Self, UnusablePublicKey> {
        let info = SubjectPublicKeyInfoRef::from_der(der).map_err(|_| UnusablePublicKey)?;
        let bits = info.subject_public_key.as_bytes().ok_or(UnusablePublicKey)?;
        match (info.algorithm.oid, info.algorithm.parameters_oid().ok()) {
            (RSA, _) => Self::from_bits(Algorithm::RS256, bits),
            (ELLIPTIC_CURVE, Some(P256)) => Self::from_bits(Algorithm::ES256, bits),
            (EDWARDS, None) => Self::from_bits(Algorithm::EdDSA, bits),
            _ => Err(UnusablePublicKey),
        }
    }

    pub fn from_bits(algorithm: Algorithm, bits: &[u8]) -> Result<Self, UnusablePublicKey> {
        let encode = |bytes: &[u8]| BASE64_URL_SAFE_NO_PAD.encode(bytes);
        let jwk = match (algorithm, bits) {
            (Algorithm::RS256, _) => {
                let key = rsa::pkcs1::RsaPublicKey::from_der(bits).ok();
                let key = key.filter(|key| (256..=1024).contains(&key.modulus.as_bytes().len()));
                let key = key.ok_or(UnusablePublicKey)?;
                let (e, n) = (encode(key.public_exponent.as_bytes()), encode(key.modulus.as_bytes()));
                PublicKey::Rsa { e, kty: "RSA".into(), n }
            }
            // An uncompressed point: 0x04, then x and y.
            (Algorithm::ES256, [4, point @ ..]) if point.len() == 2 * COORDINATE_LEN => {
                let (x, y) = point.split_at(COORDINATE_LEN);
                PublicKey::EllipticCurve { crv: "P-256".into(), kty: "EC".into(), x: encode(x), y: encode(y) }
            }
            (Algorithm::EdDSA, _) if bits.len() == COORDINATE_LEN => {
                PublicKey::Edwards { crv: "Ed25519".into(), kty: "OKP".into(), x: encode(bits) }
            }
            _ => return Err(UnusablePublicKey),
        };
        Ok(Self { algorithm, jwk, bits: bits.to_vec() })
    }

    pub fn to_pem(&self) -> String {
        pem::encode(&pem::Pem::new("PUBLIC KEY", rcgen::PublicKeyData::subject_public_key_info(self)))
    }

    pub fn algorithm(&self) -> Algorithm {
        self.algorithm
    }

    pub fn jwk(&self) -> &PublicKey {
        &self.jwk
    }

    /// An ECDSA signature may be in ASN.1, as OpenSSL makes it, or `r || s`, as WebCrypto does.
    pub fn verifies(&self, message: &[u8], signature: &[u8]) -> bool {
        let schemes: &[&'static dyn VerificationAlgorithm] = match self.algorithm {
            Algorithm::RS256 => &[&RSA_PKCS1_2048_8192_SHA256],
            Algorithm::ES256 => &[&ECDSA_P256_SHA256_FIXED, &ECDSA_P256_SHA256_ASN1],
            Algorithm::EdDSA => &[&ED25519],
        };
        schemes.iter().any(|scheme| UnparsedPublicKey::new(*scheme, &self.bits).verify(message, signature).is_ok())
    }

    /// A key service's signature as a JWS holds it (RFC 7518 §3.4), provided that this key made it over `message`.
    pub fn jws_signature(&self, message: &[u8], signature: Vec<u8>) -> Option<Vec<u8>> {
        let signature = match self.algorithm {
            Algorithm::ES256 => fixed_width(&signature)?,
            Algorithm::RS256 | Algorithm::EdDSA => signature,
        };
        self.verifies(message, &signature).then_some(signature)
    }
}

fn fixed_width(asn1: &[u8]) -> Option<Vec<u8>> {
    let mut fixed = Vec::new();
    for number in <[UintRef; 2]>::from_der(asn1).ok()? {
        fixed.extend(std::iter::repeat_n(0, COORDINATE_LEN.checked_sub(number.as_bytes().len())?));
        fixed.extend(number.as_bytes());
    }
    Some(fixed)
}

impl rcgen::PublicKeyData for VerifyingKey {
    fn der_bytes(&self) -> &[u8] {
        &self.bits
    }

    fn algorithm(&self) -> &'static rcgen::SignatureAlgorithm {
        match self.algorithm {
            Algorithm::RS256 => &rcgen::PKCS_RSA_SHA256,
            Algorithm::ES256 => &rcgen::PKCS_ECDSA_P256_SHA256,
            Algorithm::EdDSA => &rcgen::PKCS_ED25519,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_and_sign_padded_numbers_both_come_out_32_bytes_wide() {
        let asn1 = [&[0x30, 38, 2, 1, 7, 2, 33, 0][..], &[0xff; 32]].concat();
        assert_eq!(fixed_width(&asn1).unwrap(), [&[0; 31][..], &[7], &[0xff; 32]].concat());
        assert_eq!(fixed_width(&[&[0x30, 38, 2, 1, 7, 2, 33, 1][..], &[0xff; 32]].concat()), None);
    }
}
