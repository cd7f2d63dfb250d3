//! The deployment's settings for accounts. Those without a default are read through `Base::policy`.

use std::path::PathBuf;

use chrono::TimeDelta;
use keystead_core::accounts::RegistrationMode;
use keystead_core::users::{Email, PlatformRole};
use url::Url;

use crate::base::policy::Colour;
use crate::base::settings::{duration, one_of, secure_url};

#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Accounts")]
pub struct AccountSettings {
    /// Who may register [default: invite_only; open in dev]
    #[arg(long, env = "KEYSTEAD_REGISTRATION_MODE", value_parser = one_of::<RegistrationMode>(), value_name = "MODE")]
    pub registration_mode: Option<RegistrationMode>,

    /// Until configuration or an admin chooses. No flag: only `keystead dev` has another.
    #[arg(skip)]
    pub default_registration_mode: RegistrationMode,

    /// While there is no platform admin, this address is invited to be the first
    #[arg(long, env = "KEYSTEAD_FIRST_ADMIN_EMAIL", value_name = "ADDRESS")]
    pub first_admin_email: Option<Email>,

    /// Domains that may register under domain_restricted, and that skip the waitlist
    #[arg(long, env = "KEYSTEAD_REGISTRATION_DOMAINS", value_delimiter = ',', value_parser = domain, value_name = "DOMAIN")]
    pub registration_domains: Vec<String>,

    /// Your own domains: they count as registration domains, and their users are marked as internal
    #[arg(long, env = "KEYSTEAD_INTERNAL_DOMAINS", value_delimiter = ',', value_parser = domain, value_name = "DOMAIN")]
    pub internal_domains: Vec<String>,

    /// The platform role of those who register in an internal domain: user or admin
    #[arg(long, env = "KEYSTEAD_INTERNAL_ROLE", default_value = "user", value_name = "ROLE")]
    pub internal_role: PlatformRole,

    /// The fewest characters in a new password
    #[arg(long, env = "KEYSTEAD_PASSWORD_MIN_LENGTH", default_value_t = 8, value_name = "COUNT")]
    #[arg(value_parser = clap::value_parser!(u8).range(8..=128))]
    pub password_min_length: u8,

    /// How many of lower case, upper case, digits and other characters a new password must mix
    #[arg(long, env = "KEYSTEAD_PASSWORD_CLASSES", default_value_t = 1, value_name = "COUNT")]
    #[arg(value_parser = clap::value_parser!(u8).range(1..=4))]
    pub password_classes: u8,

    /// Remind users to change a password that is this old
    #[arg(long, env = "KEYSTEAD_PASSWORD_MAX_AGE", value_parser = duration, value_name = "DURATION")]
    pub password_max_age: Option<TimeDelta>,

    /// Sensitive changes need a sign-in within this time
    #[arg(long, env = "KEYSTEAD_RECENT_LOGIN", default_value = "10m", value_parser = duration, value_name = "DURATION")]
    pub recent_login: TimeDelta,

    /// Text file with your terms of service
    #[arg(long, env = "KEYSTEAD_TERMS_FILE", value_name = "PATH")]
    pub terms_file: Option<PathBuf>,

    /// Text file with your privacy notice
    #[arg(long, env = "KEYSTEAD_PRIVACY_FILE", value_name = "PATH")]
    pub privacy_file: Option<PathBuf>,

    /// The name on pages and in mail [default: Keystead]
    #[arg(long, env = "KEYSTEAD_BRAND_NAME", value_name = "NAME")]
    pub brand_name: Option<String>,

    /// The colour of buttons on pages and in mail, like #0f766e
    #[arg(long, env = "KEYSTEAD_BRAND_COLOR", value_name = "COLOR")]
    pub brand_color: Option<Colour>,

    /// A square logo for pages and mail
    #[arg(long, env = "KEYSTEAD_BRAND_LOGO_URL", value_parser = secure_url, value_name = "URL")]
    pub brand_logo_url: Option<Url>,
}

fn domain(text: &str) -> Result<String, &'static str> {
    let address = format!("a@{}", text.trim()).parse::<Email>();
    address.map(|address| address.domain().to_owned()).map_err(|_| "write a domain, like example.com")
}
