//! API keys and personal access tokens: long-lived secrets that act for their maker, as far as the maker reaches now.

use crc::{CRC_32_ISO_HDLC, Crc};
use serde::{Deserialize, Serialize};

use crate::access::{Context, Membership, Principal};
use crate::clients::Client;
use crate::clock::Timestamp;
use crate::issuer::Issuer;
use crate::random;
use crate::scopes::{self, Scopes};
use crate::sessions::Session;
use crate::tokens::{AccessClaims, Audience};
use crate::users::{PlatformRole, User};
use crate::vault::Vault;

pub const SERVICE_ACCOUNT_PREFIX: &str = "kss_";
const CHECKSUM_LEN: usize = 8;
const HINT_LEN: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[derive(schemars::JsonSchema, utoipa::ToSchema, strum::Display)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum KeyKind {
    /// An API key, which the workspace's admins manage.
    Workspace,
    /// A personal access token.
    Personal,
}

impl KeyKind {
    pub fn prefix(self) -> &'static str {
        match self {
            Self::Workspace => "ksk_",
            Self::Personal => "ksp_",
        }
    }
}

/// The prefix, 256 random bits and a CRC-32 of both, by which a secret scanner tells a real one from noise.
pub fn generate_secret(prefix: &str) -> String {
    let body = format!("{prefix}{}", random::bytes::<32>().map(|byte| format!("{byte:02x}")).concat());
    format!("{body}{}", checksum(&body))
}

fn checksum(body: &str) -> String {
    const CRC_32: Crc<u32> = Crc::<u32>::new(&CRC_32_ISO_HDLC);
    format!("{:08x}", CRC_32.checksum(body.as_bytes()))
}

/// Whether `text` is spelled like a key, which spares the database a mistyped one.
pub fn is_secret(text: &str) -> bool {
    [KeyKind::Workspace, KeyKind::Personal].iter().any(|kind| text.starts_with(kind.prefix()))
        && text
            .split_at_checked(text.len().saturating_sub(CHECKSUM_LEN))
            .is_some_and(|(body, sum)| checksum(body) == sum)
}

pub fn hash_secret(vault: &Vault, secret: &str) -> Vec<u8> {
    vault.hash("api-key", secret)
}

/// The end of the checksum: enough to tell keys apart.
pub fn hint(secret: &str) -> String {
    secret.chars().skip(secret.len().saturating_sub(HINT_LEN)).collect()
}

/// What the platform lets its users put on the credentials that they make.
#[derive(Clone, Copy)]
pub struct Allowance<'a> {
    pub scopes: &'a [String],
    pub audiences: &'a [String],
}

impl Allowance<'_> {
    pub fn has_scope(&self, scope: &str) -> bool {
        self.scopes.iter().any(|allowed| allowed == scope)
    }

    pub fn has_audience(&self, audience: &str) -> bool {
        self.audiences.iter().any(|allowed| allowed == audience)
    }
}

/// The names are the columns of `api_keys`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, utoipa::ToSchema)]
#[serde(rename_all(serialize = "camelCase"))]
#[schema(rename_all = "camelCase")]
pub struct ApiKey {
    pub id: String,
    pub kind: KeyKind,
    /// Its maker, for whom it acts.
    pub user_id: String,
    /// The one workspace that it reaches. Null for a personal token that reaches all of its maker's.
    pub workspace_id: Option<String>,
    pub name: String,
    /// The last four characters of the secret.
    pub hint: String,
    pub scopes: Vec<String>,
    pub audiences: Vec<String>,
    /// How its maker had signed in.
    pub amr: Vec<String>,
    /// The providers that its maker's session came through. Revoking any of them revokes the key.
    #[serde(default)]
    pub provider_ids: Vec<String>,
    #[schema(value_type = String, format = DateTime)]
    pub created_at: Timestamp,
    #[schema(value_type = Option<String>, format = DateTime)]
    pub expires_at: Option<Timestamp>,
    /// To the minute.
    #[schema(value_type = Option<String>, format = DateTime)]
    pub last_used_at: Option<Timestamp>,
    #[schema(value_type = Option<String>, format = DateTime)]
    pub revoked_at: Option<Timestamp>,
    /// The key that a rotation made to follow this one.
    pub replaced_by: Option<String>,
}

impl ApiKey {
    pub fn is_live(&self, now: Timestamp) -> bool {
        self.revoked_at.is_none() && self.expires_at.is_none_or(|end| now < end)
    }

    /// The maker as the key shows them: confined to its workspace, and never freshly signed in.
    pub fn principal(&self, user: User, memberships: Vec<Membership>, now: Timestamp) -> Principal {
        let session = Session {
            id: self.id.clone(),
            user_id: self.user_id.clone(),
            amr: self.amr.clone(),
            authenticated_at: Timestamp::UNIX_EPOCH,
            confined_to: self.workspace_id.clone(),
            provider_ids: self.provider_ids.clone(),
            ip: None,
            user_agent: None,
            created_at: now,
            last_seen_at: now,
            expires_at: self.expires_at.unwrap_or(Timestamp::MAX_UTC),
            ended_at: self.revoked_at,
            frozen_at: None,
        };
        Principal::new(user, session, memberships)
    }

    /// Whether the key may carry `scope` today. `principal` is the key's own.
    pub fn may_hold(scope: &str, principal: &Principal, allowance: Allowance) -> bool {
        match scope {
            scopes::ACCOUNT | scopes::OPENID | scopes::PROFILE | scopes::EMAIL => true,
            scopes::ADMIN => principal.platform_role() == PlatformRole::Admin,
            scopes::SCIM => {
                principal.session.confined_to.is_some()
                    && principal.workspaces().any(|workspace| workspace.role == crate::access::Role::Owner)
            }
            _ => !scopes::is_platform(scope) && allowance.has_scope(scope),
        }
    }

    pub fn scopes_now(&self, principal: &Principal, allowance: Allowance) -> Scopes {
        self.scopes.iter().filter(|scope| Self::may_hold(scope, principal, allowance)).collect()
    }

    /// The claims of a short-lived token for this key. The user must have been let into `context`.
    pub fn claims(
        &self,
        issuer: &Issuer,
        principal: &Principal,
        context: &Context,
        allowance: Allowance,
        now: Timestamp,
    ) -> AccessClaims {
        let client = Client::built_in();
        let claims = AccessClaims::for_client(issuer, &client, self.scopes_now(principal, allowance), &[], now);
        let allowed: Vec<_> = self.audiences.iter().filter(|name| allowance.has_audience(name)).cloned().collect();
        AccessClaims {
            aud: Audience(if allowed.is_empty() { vec![issuer.to_string()] } else { allowed }),
            exp: self.expires_at.map_or(claims.exp, |end| claims.exp.min(end.timestamp())),
            api_key_id: Some(self.id.clone()),
            ..claims.about(principal, &client, context)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_secret_is_recognised_and_one_wrong_character_is_not() {
        let secret = generate_secret(KeyKind::Personal.prefix());
        assert!(is_secret(&secret));
        for at in 0..secret.len() {
            let mut typo = secret.clone();
            typo.replace_range(at..=at, "z");
            assert!(!is_secret(&typo), "{typo}");
        }
        assert!(!is_secret("ksk_") && !is_secret("ksk_ééééé1") && !is_secret(&generate_secret(SERVICE_ACCOUNT_PREFIX)));
    }

    #[test]
    fn the_checksum_is_the_crc_32_of_zlib() {
        assert_eq!(checksum("123456789"), "cbf43926");
    }
}
