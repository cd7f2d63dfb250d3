//! The limits, and the optional checks.

use std::net::SocketAddr;
use std::path::PathBuf;

use secrecy::SecretString;
use url::Url;

use crate::base::settings::secure_url;

#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Abuse")]
pub struct AbuseSettings {
    /// Failed logins that one IP address may make in 15 minutes, and as many signups, resends and resets, each counted apart; also caps its refusal events
    #[arg(long, env = "KEYSTEAD_IP_LIMIT", default_value_t = 20, value_name = "COUNT")]
    #[arg(value_parser = clap::value_parser!(i32).range(1..))]
    pub ip_limit: i32,

    /// Magic links that one IP address may ask for in an hour
    #[arg(long, env = "KEYSTEAD_MAGIC_LINK_LIMIT", default_value_t = 10, value_name = "COUNT")]
    #[arg(value_parser = clap::value_parser!(i32).range(1..))]
    pub magic_link_limit: i32,

    /// Pushed requests and device logins of public clients that one IP address may begin in a minute
    #[arg(long, env = "KEYSTEAD_PUBLIC_START_LIMIT", default_value_t = 600, value_name = "COUNT")]
    #[arg(value_parser = clap::value_parser!(i32).range(1..))]
    pub public_start_limit: i32,

    /// File of domains, one a line, whose addresses may not register
    #[arg(long, env = "KEYSTEAD_DISPOSABLE_DOMAINS_FILE", value_name = "PATH")]
    pub disposable_domains_file: Option<PathBuf>,

    /// Refuse addresses whose domain takes no mail
    #[arg(long, env = "KEYSTEAD_CHECK_MX")]
    pub check_mx: bool,

    /// The resolver for that check [default: the first in /etc/resolv.conf]
    #[arg(long, env = "KEYSTEAD_DNS_SERVER", value_name = "IP:PORT")]
    pub dns_server: Option<SocketAddr>,

    /// Ask for Cloudflare Turnstile wherever a visitor can cause mail, with this site key
    #[arg(long, env = "KEYSTEAD_TURNSTILE_SITE_KEY", value_name = "KEY")]
    pub turnstile_site_key: Option<String>,

    /// That widget's secret key
    #[arg(long, env = "KEYSTEAD_TURNSTILE_SECRET", hide_env_values = true, value_name = "KEY")]
    pub turnstile_secret: Option<SecretString>,

    /// File that holds that widget's secret key
    #[arg(long, env = "KEYSTEAD_TURNSTILE_SECRET_FILE", value_name = "PATH")]
    pub turnstile_secret_file: Option<PathBuf>,

    /// Where Turnstile's tokens are verified
    #[arg(long, env = "KEYSTEAD_TURNSTILE_URL", value_parser = secure_url, value_name = "URL")]
    #[arg(default_value = "https://challenges.cloudflare.com/turnstile/v0/siteverify")]
    pub turnstile_url: Url,

    /// Refuse signups, and sign-ins by password alone, from this risk score up
    #[arg(long, env = "KEYSTEAD_RISK_THRESHOLD", value_parser = clap::value_parser!(u8).range(1..=100), value_name = "SCORE")]
    pub risk_threshold: Option<u8>,

    /// Refuse passwords that this hash-prefix API knows, like https://api.pwnedpasswords.com/range
    #[arg(long, env = "KEYSTEAD_BREACH_API_URL", value_parser = secure_url, value_name = "URL")]
    pub breach_api_url: Option<Url>,
}
