//! Unguessable values, from the system's cryptographic generator.

use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;

pub fn bytes<const N: usize>() -> [u8; N] {
    let mut bytes = [0; N];
    #[expect(clippy::expect_used, reason = "AWS-LC aborts rather than fail, and nothing is safe without randomness")]
    aws_lc_rs::rand::fill(&mut bytes).expect("the system's random generator failed");
    bytes
}

/// 256 bits in 43 URL-safe characters.
pub fn token() -> String {
    loop {
        let token = BASE64_URL_SAFE_NO_PAD.encode(bytes::<32>());
        // Command lines would take a leading dash for a flag.
        if !token.starts_with('-') {
            return token;
        }
    }
}

/// Five bits a character, in an alphabet without look-alike letters.
pub fn legible<const N: usize>() -> String {
    const ALPHABET: &[u8; 32] = b"0123456789abcdefghjkmnpqrstvwxyz";
    bytes::<N>().iter().map(|byte| char::from(ALPHABET[usize::from(byte % 32)])).collect()
}
