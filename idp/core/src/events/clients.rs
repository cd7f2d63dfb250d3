//! Events about OAuth clients.

events! {
    /// A client was registered.
    "client.created" => ClientCreated about client_id {
        client_id: String,
        workspace_id: Option<String>,
    }

    /// A client's settings changed.
    "client.updated" => ClientUpdated about client_id {
        client_id: String,
        workspace_id: Option<String>,
    }

    /// A client got a new secret, or its earlier ones were revoked.
    "client.secret_rotated" => ClientSecretRotated about client_id {
        client_id: String,
        /// When the earlier secrets stop working. Unset if they already have.
        overlap_ends_at: Option<crate::clock::Timestamp>,
    }

    /// Every token that a client had got was revoked: on request, or because it was disabled or enabled again.
    "client.tokens_revoked" => ClientTokensRevoked about client_id {
        client_id: String,
    }

    /// A client was removed, with its refresh tokens.
    "client.deleted" => ClientDeleted about client_id {
        client_id: String,
    }
}
