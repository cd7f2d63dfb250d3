//! The deployment's settings for federation.

use keystead_core::users::Email;

#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Federation")]
pub struct FederationSettings {
    /// Who holds users' credentials
    #[arg(long, env = "KEYSTEAD_AUTH_BACKEND", default_value = "in_house", value_name = "BACKEND")]
    pub auth_backend: Backend,

    /// Addresses that may always use Keystead's own ways to sign in, whatever the back end or a provider enforces
    #[arg(long, env = "KEYSTEAD_BREAK_GLASS_ACCOUNTS", value_delimiter = ',', value_name = "EMAIL")]
    pub break_glass_accounts: Vec<Email>,

    /// The only upstream issuers and SAML entity ids to accept; one ending in /* covers all below it [default: any]
    #[arg(long, env = "KEYSTEAD_UPSTREAM_ALLOWLIST", value_delimiter = ',', value_name = "ISSUER")]
    pub upstream_allowlist: Vec<String>,

    /// Logins through providers that one IP address may begin in a minute
    #[arg(long, env = "KEYSTEAD_SSO_START_LIMIT", default_value_t = 600, value_name = "COUNT")]
    #[arg(value_parser = clap::value_parser!(i32).range(1..))]
    pub sso_start_limit: i32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[value(rename_all = "snake_case")]
pub enum Backend {
    /// Keystead, beside any providers
    InHouse,
    /// A Keycloak realm, in which registration creates the user
    KeycloakBroker,
    /// Upstream providers alone
    ExternalOidcOnly,
}

impl FederationSettings {
    pub(super) fn allows_upstream(&self, issuer: &str) -> bool {
        let covers = |entry: &str| match entry.strip_suffix('*').filter(|prefix| prefix.ends_with('/')) {
            // The URL that is fetched would resolve dot segments, however they are spelled.
            Some(prefix) => issuer.strip_prefix(prefix).is_some_and(|rest| !rest.contains("..") && !rest.contains('%')),
            None => entry == issuer,
        };
        self.upstream_allowlist.is_empty() || self.upstream_allowlist.iter().any(|entry| covers(entry.trim()))
    }
}
