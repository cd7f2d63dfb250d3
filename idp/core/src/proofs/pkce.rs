//! RFC 7636, with S256 only.

use crate::vault::{fingerprint, same_secret};

pub fn is_challenge(text: &str) -> bool {
    text.len() == 43 && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte))
}

pub fn challenge(verifier: &str) -> String {
    fingerprint(verifier)
}

pub fn is_satisfied(stored_challenge: Option<&str>, verifier: Option<&str>) -> bool {
    match (stored_challenge, verifier) {
        (Some(stored), Some(verifier)) => {
            (43..=128).contains(&verifier.len()) && same_secret(stored, challenge(verifier))
        }
        (None, None) => true,
        // A verifier without a challenge is a downgrade (RFC 9700 §4.8.2).
        _ => false,
    }
}
