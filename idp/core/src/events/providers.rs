//! Events about upstream providers.

events! {
    /// A provider was set up, or its settings changed.
    "provider.configured" => ProviderConfigured about provider_id {
        provider_id: String,
        workspace_id: Option<String>,
    }

    /// A provider takes no new logins. Its users and their links stay.
    "provider.disabled" => ProviderDisabled about provider_id {
        provider_id: String,
    }

    /// All that came through a provider was ended: sessions, and the keys, service accounts, devices and links made in them.
    "provider.revoked" => ProviderRevoked about provider_id {
        provider_id: String,
        workspace_id: Option<String>,
        reason: crate::providers::RevocationReason,
    }

    /// Keystead published a new key towards a SAML provider, which must read our metadata again before it signs.
    "provider.key_added" => ProviderKeyAdded about provider_id {
        provider_id: String,
        signs_from: crate::clock::Timestamp,
    }

    /// A user can now sign in through a provider.
    "external_identity.linked" => IdentityLinked about user_id {
        user_id: String,
        provider_id: String,
    }

    /// A reset of the password or the factors stopped a link to a provider, until its user confirms it again.
    "external_identity.suspended" => IdentitySuspended about user_id {
        user_id: String,
        provider_id: String,
    }

    /// A user can no longer sign in through a provider.
    "external_identity.unlinked" => IdentityUnlinked about user_id {
        user_id: String,
        provider_id: String,
    }
}
