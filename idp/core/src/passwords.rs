//! Password hashing: argon2id with 64 MiB, three passes and one lane.

use argon2::password_hash::phc::{Output, ParamsString, PasswordHash, Salt};
use argon2::{Algorithm, Argon2, Block, Params, Version};
use unicode_normalization::UnicodeNormalization;

use crate::random;
use crate::vault::same_secret;

const MEMORY_KIB: u32 = 64 * 1024;
const PASSES: u32 = 3;
const OUTPUT_LEN: usize = 32;

#[derive(Debug, thiserror::Error)]
#[error("the password hash is unusable: {0}")]
pub struct HashError(String);

/// Owns argon2's working memory: reusing it saves faulting in 64 MiB for every login.
#[derive(Default)]
pub struct Hasher {
    memory: Vec<Block>,
}

impl Hasher {
    /// A PHC string.
    pub fn hash(&mut self, password: &str) -> Result<String, HashError> {
        let params = Params::new(MEMORY_KIB, PASSES, 1, None).map_err(unusable)?;
        let salt = random::bytes::<16>();
        let argon2 = Argon2::new(Algorithm::Argon2id, Version::V0x13, params);
        let output = self.run(&argon2, password, &salt, OUTPUT_LEN)?;
        let hash = PasswordHash {
            algorithm: Algorithm::Argon2id.ident(),
            version: Some(Version::V0x13.into()),
            params: ParamsString::try_from(argon2.params()).map_err(unusable)?,
            salt: Some(Salt::new(&salt).map_err(unusable)?),
            hash: Some(Output::new(&output).map_err(unusable)?),
        };
        Ok(hash.to_string())
    }

    /// Without a stored hash the same work is done, so that the time does not tell whether an account exists.
    pub fn verify(&mut self, password: &str, stored: Option<&str>) -> Result<bool, HashError> {
        let Some(stored) = stored else { return self.hash(password).map(|_| false) };
        let stored = PasswordHash::new(stored).map_err(unusable)?;
        let (Some(salt), Some(expected)) = (&stored.salt, &stored.hash) else {
            return Err(unusable("it has no salt or no digest"));
        };
        let argon2 = Argon2::new(
            Algorithm::try_from(stored.algorithm.as_str()).map_err(unusable)?,
            stored.version.map_or(Ok(Version::V0x10), Version::try_from).map_err(unusable)?,
            Params::try_from(&stored).map_err(unusable)?,
        );
        Ok(same_secret(self.run(&argon2, password, salt.as_ref(), expected.len())?, expected))
    }

    fn run(&mut self, argon2: &Argon2, password: &str, salt: &[u8], len: usize) -> Result<Vec<u8>, HashError> {
        self.memory.resize(argon2.params().block_count(), Block::default());
        // NFKC, so that the same password typed on another keyboard is the same bytes.
        let password: String = password.nfkc().collect();
        let mut output = vec![0; len];
        argon2
            .hash_password_into_with_memory(password.as_bytes(), salt, &mut output, &mut self.memory)
            .map_err(unusable)?;
        Ok(output)
    }
}

fn unusable(cause: impl ToString) -> HashError {
    HashError(cause.to_string())
}

#[cfg(test)]
mod tests {
    use argon2::PasswordVerifier;

    use super::*;

    #[test]
    fn a_hash_is_standard_and_accepts_only_its_password_however_composed() {
        let mut hasher = Hasher::default();
        let hash = hasher.hash("contrase\u{f1}a").unwrap();
        assert!(hash.starts_with("$argon2id$v=19$m=65536,t=3,p=1$"), "{hash}");
        assert!(Argon2::default().verify_password("contrase\u{f1}a".as_bytes(), hash.as_str()).is_ok());
        assert!(hasher.verify("contrasen\u{303}a", Some(&hash)).unwrap());
        assert!(!hasher.verify("contrasena", Some(&hash)).unwrap());
        assert!(!hasher.verify("contrasena", None).unwrap());
    }
}
