//! Events about API keys, personal access tokens and service accounts.

use crate::api_keys::KeyKind;
use crate::clock::Timestamp;

events! {
    /// An API key or a personal access token was made, perhaps to replace another.
    "api_key.issued" => ApiKeyIssued about key_id {
        key_id: String,
        kind: KeyKind,
        user_id: String,
        workspace_id: Option<String>,
        scope: String,
        expires_at: Option<Timestamp>,
    }

    /// An API key or a personal access token was replaced.
    "api_key.rotated" => ApiKeyRotated about key_id {
        key_id: String,
        workspace_id: Option<String>,
        replaced_by: String,
        /// When the replaced key stops working.
        overlap_ends_at: Timestamp,
    }

    /// An API key or a personal access token was revoked.
    "api_key.revoked" => ApiKeyRevoked about key_id {
        key_id: String,
        kind: KeyKind,
        user_id: String,
        workspace_id: Option<String>,
        /// `revoked`, `workspace_closed`, `account_reset` or `provider_revoked`.
        reason: String,
    }

    /// A service account was made.
    "service_account.created" => ServiceAccountCreated about client_id {
        client_id: String,
        workspace_id: Option<String>,
        scope: String,
        audiences: Vec<String>,
    }

    /// A service account got a new secret.
    "service_account.rotated" => ServiceAccountRotated about client_id {
        client_id: String,
        workspace_id: Option<String>,
        /// When the earlier secret stops working.
        overlap_ends_at: Timestamp,
    }

    /// A service account was removed.
    "service_account.revoked" => ServiceAccountRevoked about client_id {
        client_id: String,
        workspace_id: Option<String>,
        /// `revoked`, `workspace_closed` or `provider_revoked`.
        reason: String,
    }
}
