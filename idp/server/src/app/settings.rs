//! The provider's settings: each is a flag and an environment variable.

use std::path::PathBuf;

use chrono::TimeDelta;
use ipnet::IpNet;
use keystead_core::network::OutboundRules;
use url::Url;

use crate::base::outbound::Outbound;
use crate::base::settings::{duration, network};

/// Under this name clap reads the list as one value, which can then be empty.
type Networks = Vec<IpNet>;

#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Provider")]
#[group(id = "provider")]
pub struct Settings {
    /// A session that is not used for this long ends
    #[arg(long, env = "KEYSTEAD_SESSION_IDLE_TIMEOUT", default_value = "14d", value_parser = duration, value_name = "DURATION")]
    pub session_idle_timeout: TimeDelta,

    /// A session ends this long after it began, however much it is used
    #[arg(long, env = "KEYSTEAD_SESSION_MAX_LIFETIME", default_value = "90d", value_parser = duration, value_name = "DURATION")]
    pub session_max_lifetime: TimeDelta,

    /// Sessions that one user may have; one more ends the one used longest ago
    #[arg(long, env = "KEYSTEAD_SESSION_MAX_CONCURRENT", default_value_t = 50, value_name = "COUNT")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    pub session_max_concurrent: u32,

    /// A refresh token that is not used for this long expires
    #[arg(long, env = "KEYSTEAD_REFRESH_TOKEN_LIFETIME", default_value = "30d", value_parser = duration, value_name = "DURATION")]
    pub refresh_token_lifetime: TimeDelta,

    /// Where to send users to sign in, instead of the hosted page; it receives `return_to`
    #[arg(long, env = "KEYSTEAD_LOGIN_URL", value_name = "URL")]
    pub login_url: Option<Url>,

    /// Where to send users to register, instead of the hosted page; it receives `return_to`
    #[arg(long, env = "KEYSTEAD_REGISTER_URL", value_name = "URL")]
    pub register_url: Option<Url>,

    /// Origins of your own pages that may call the JSON API with the session cookie
    #[arg(long, env = "KEYSTEAD_API_ORIGINS", value_delimiter = ',', value_parser = origin, value_name = "ORIGIN")]
    pub api_origins: Vec<String>,

    /// Proxies whose X-Forwarded-For header is believed
    #[arg(long, env = "KEYSTEAD_TRUSTED_PROXIES", value_delimiter = ',', value_parser = network, value_name = "CIDR")]
    pub trusted_proxies: Vec<IpNet>,

    /// Private networks that a URL in a resource may lead to
    #[arg(long, env = "KEYSTEAD_OUTBOUND_ALLOW", value_delimiter = ',', value_parser = network, value_name = "CIDR")]
    pub outbound_allow: Vec<IpNet>,

    /// Networks that a URL in a resource may not lead to, such as a cluster's ranges that look public; may be empty
    #[arg(long, env = "KEYSTEAD_OUTBOUND_DENY", default_value = "34.118.224.0/20", value_parser = networks, value_name = "CIDR")]
    pub outbound_deny: Networks,

    /// PEM file of certificate authorities to trust for outbound calls, beside the system's
    #[arg(long, env = "KEYSTEAD_OUTBOUND_CA_BUNDLE", value_name = "PATH")]
    pub outbound_ca_bundle: Option<PathBuf>,

    /// Passwords hashed at once, at 64 MiB each [default: the number of cores, at most 4]
    #[arg(long, env = "KEYSTEAD_PASSWORD_CONCURRENCY", value_name = "COUNT")]
    pub password_concurrency: Option<std::num::NonZeroU8>,

    /// How long to keep serving after SIGTERM while reporting not ready, so that load balancers notice
    #[arg(long, env = "KEYSTEAD_SHUTDOWN_DELAY", default_value = "0s", value_name = "DURATION")]
    #[arg(value_parser = humantime::parse_duration)]
    pub shutdown_delay: std::time::Duration,

    #[command(flatten)]
    pub connections: crate::web::connections::Settings,
    #[command(flatten)]
    pub accounts: crate::identity::accounts::AccountSettings,
    #[command(flatten)]
    pub mail: crate::base::mail::MailSettings,
    #[command(flatten)]
    pub mfa: crate::identity::mfa::MfaSettings,
    #[command(flatten)]
    pub abuse: crate::identity::abuse::AbuseSettings,
    #[command(flatten)]
    pub machine_credentials: crate::machines::Settings,
    #[command(flatten)]
    pub devices: crate::machines::devices::Settings,
    #[command(flatten)]
    pub audit: crate::events::audit::Settings,
    #[command(flatten)]
    pub nats: crate::events::nats::Settings,
    #[command(flatten)]
    pub inbox: crate::events::inbox::Settings,
    #[command(flatten)]
    pub webhooks: crate::events::relay::webhook::Settings,
    #[command(flatten)]
    pub kms: keystead_kms::Settings,

    #[command(flatten)]
    pub federation: crate::identity::federation::FederationSettings,

    #[command(flatten)]
    pub access: crate::tenancy::AccessSettings,
}

impl Settings {
    /// The client for URLs that come from resources.
    pub(super) fn outbound(&self) -> anyhow::Result<Outbound> {
        Outbound::new(self.outbound_rules(), self.outbound_ca_bundle.as_deref())
    }

    fn outbound_rules(&self) -> OutboundRules {
        OutboundRules { allowed: self.outbound_allow.clone(), denied: self.outbound_deny.clone() }
    }
}

fn networks(text: &str) -> Result<Networks, &'static str> {
    text.split(',').filter(|item| !item.trim().is_empty()).map(network).collect()
}

fn origin(text: &str) -> Result<String, &'static str> {
    let url = Url::parse(text.trim()).ok().filter(|url| keystead_core::issuer::is_secure(url) && url.path() == "/");
    url.map(|url| url.origin().ascii_serialization()).ok_or("write an https origin, like https://app.example.com")
}

#[cfg(test)]
mod tests {
    use clap::Parser;

    use super::*;

    #[derive(Parser)]
    struct Flags {
        #[command(flatten)]
        settings: Settings,
    }

    /// Asks the rules alone. Nothing is called.
    #[test]
    fn gkes_service_range_is_denied_to_resources_until_the_settings_say_otherwise() {
        let settings = |flags: &[&str]| Flags::parse_from(["keystead"].iter().chain(flags)).settings;
        let service: std::net::IpAddr = "34.118.224.1".parse().unwrap();
        let permits = |flags: &[&str]| settings(flags).outbound_rules().permit(service);
        assert!(!permits(&[]));
        assert!(!permits(&["--outbound-allow=0.0.0.0/0"]));
        assert!(!permits(&["--outbound-deny=192.0.2.0/24, 34.118.224.1"]));
        assert!(permits(&["--outbound-allow=34.118.224.1"]));
        assert!(permits(&["--outbound-deny="]));
        assert!(settings(&[]).outbound().unwrap().for_platform().rules().permit(service));
        assert!(Flags::try_parse_from(["keystead", "--outbound-deny=gke"]).is_err());
    }
}
