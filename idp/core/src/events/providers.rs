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
}
