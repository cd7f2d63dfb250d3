//! Settings for other services: those that call Keystead, and one that Keystead calls.

use std::path::PathBuf;
use std::time::Duration;

use ipnet::IpNet;
use secrecy::SecretString;
use url::Url;

use crate::base::settings::network;

#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Other services")]
pub struct AccessSettings {
    /// Networks from which a token with keystead:internal is accepted [default: any]
    #[arg(long, env = "KEYSTEAD_INTERNAL_ALLOW", value_delimiter = ',', value_parser = network, value_name = "CIDR")]
    pub internal_allow: Vec<IpNet>,

    /// An outside tenant service, from which the access context takes ancestors, roles and memberships
    #[arg(long, env = "KEYSTEAD_TENANT_SERVICE_URL", value_parser = base_url, value_name = "URL")]
    pub tenant_service_url: Option<Url>,

    /// Bearer token to send to the tenant service
    #[arg(long, env = "KEYSTEAD_TENANT_SERVICE_TOKEN", hide_env_values = true, value_name = "TOKEN")]
    pub tenant_service_token: Option<SecretString>,

    /// File that holds the tenant service's token
    #[arg(long, env = "KEYSTEAD_TENANT_SERVICE_TOKEN_FILE", value_name = "PATH")]
    pub tenant_service_token_file: Option<PathBuf>,

    /// How long to wait for each answer of the tenant service
    #[arg(long, env = "KEYSTEAD_TENANT_SERVICE_TIMEOUT", default_value = "2s", value_name = "DURATION")]
    #[arg(value_parser = humantime::parse_duration)]
    pub tenant_service_timeout: Duration,
}

fn base_url(text: &str) -> Result<Url, &'static str> {
    let url = Url::parse(text.trim()).ok().filter(|url| matches!(url.scheme(), "http" | "https"));
    url.ok_or("write an http or https URL, like https://tenants.example.com")
}
