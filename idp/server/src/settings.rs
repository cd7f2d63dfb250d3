//! The provider's settings: each is a flag and an environment variable.

use std::path::{Path, PathBuf};

use anyhow::{Context, bail};
use chrono::TimeDelta;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use ipnet::IpNet;
use keystead_core::sessions::SessionLimits;
use secrecy::{ExposeSecret, SecretString};
use url::Url;

const LONGEST_DURATION: TimeDelta = TimeDelta::days(3650);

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
    pub connections: crate::connections::Settings,
    #[command(flatten)]
    pub accounts: crate::accounts::AccountSettings,
    #[command(flatten)]
    pub mail: crate::mail::MailSettings,
    #[command(flatten)]
    pub mfa: crate::mfa::MfaSettings,
    #[command(flatten)]
    pub abuse: crate::abuse::AbuseSettings,
    #[command(flatten)]
    pub machine_credentials: crate::machine_credentials::Settings,
    #[command(flatten)]
    pub devices: crate::devices::Settings,
    #[command(flatten)]
    pub audit: crate::audit::Settings,
    #[command(flatten)]
    pub nats: crate::nats::Settings,
    #[command(flatten)]
    pub inbox: crate::inbox::Settings,
    #[command(flatten)]
    pub webhooks: crate::relay::webhook::Settings,
    #[command(flatten)]
    pub kms: keystead_kms::Settings,

    #[command(flatten)]
    pub federation: crate::federation::FederationSettings,

    #[command(flatten)]
    pub access: crate::access::AccessSettings,
}

impl Settings {
    pub(crate) fn session_limits(&self) -> SessionLimits {
        SessionLimits {
            idle: self.session_idle_timeout,
            absolute: self.session_max_lifetime,
            concurrent: self.session_max_concurrent,
        }
    }
}

pub(crate) fn duration(text: &str) -> Result<TimeDelta, &'static str> {
    let parsed = humantime::parse_duration(text).ok().and_then(|duration| TimeDelta::from_std(duration).ok());
    parsed
        .filter(|duration| (TimeDelta::seconds(1)..=LONGEST_DURATION).contains(duration))
        .ok_or("write a duration from one second to ten years, like 90d or 1h30m")
}

pub(crate) fn network(text: &str) -> Result<IpNet, &'static str> {
    let single = || text.trim().parse::<std::net::IpAddr>().map(IpNet::from);
    text.trim().parse().or_else(|_| single()).map_err(|_| "write an address or a network, like 10.0.0.0/8")
}

fn networks(text: &str) -> Result<Networks, &'static str> {
    text.split(',').filter(|item| !item.trim().is_empty()).map(network).collect()
}

pub(crate) fn secure_url(text: &str) -> Result<Url, &'static str> {
    Url::parse(text.trim()).ok().filter(keystead_core::issuer::is_secure).ok_or("write an https URL")
}

/// `base` with more path segments.
pub(crate) fn under(base: &Url, segments: &[&str]) -> String {
    let mut url = base.clone();
    if let Ok(mut path) = url.path_segments_mut() {
        path.pop_if_empty().extend(segments);
    }
    url.into()
}

/// Reads one of an enum's names, and lists them all in the help.
pub(crate) fn one_of<T>() -> impl TypedValueParser<Value = T>
where
    T: strum::VariantNames + std::str::FromStr<Err = strum::ParseError> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(T::VARIANTS).try_map(|name| name.parse())
}

fn origin(text: &str) -> Result<String, &'static str> {
    let url = Url::parse(text.trim()).ok().filter(|url| keystead_core::issuer::is_secure(url) && url.path() == "/");
    url.map(|url| url.origin().ascii_serialization()).ok_or("write an https origin, like https://app.example.com")
}

/// The setting `name`, or the content of the file in `<name>_FILE`. An empty one counts as unset.
pub fn secret(name: &str, value: &Option<SecretString>, file: Option<&Path>) -> anyhow::Result<Option<SecretString>> {
    let text = match (value.as_ref().filter(|value| !value.expose_secret().is_empty()), file) {
        (Some(_), Some(_)) => bail!("{name} and {name}_FILE are both set; keep one"),
        (Some(value), None) => value.expose_secret().to_owned(),
        (None, Some(path)) => {
            std::fs::read_to_string(path).with_context(|| format!("{name}_FILE: {} cannot be read", path.display()))?
        }
        (None, None) => String::new(),
    };
    Ok(Some(text.trim()).filter(|text| !text.is_empty()).map(SecretString::from))
}
