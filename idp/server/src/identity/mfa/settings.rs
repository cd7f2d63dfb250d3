//! When a second factor is asked for, and how text messages are sent.

use std::path::PathBuf;

use keystead_core::mfa::MfaPolicy;
use secrecy::SecretString;
use url::Url;

use crate::base::settings::one_of;

#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Second factors")]
pub struct MfaSettings {
    /// Who must give a second factor [default: optional]
    #[arg(long, env = "KEYSTEAD_MFA_POLICY", value_parser = one_of::<MfaPolicy>(), value_name = "POLICY")]
    pub mfa_policy: Option<MfaPolicy>,

    /// Allow codes by text message, posted to this URL as JSON with `to` and `text`
    #[arg(long, env = "KEYSTEAD_SMS_GATEWAY_URL", value_name = "URL")]
    pub sms_gateway_url: Option<Url>,

    /// Bearer token for that gateway
    #[arg(long, env = "KEYSTEAD_SMS_GATEWAY_TOKEN", hide_env_values = true, value_name = "TOKEN")]
    pub sms_gateway_token: Option<SecretString>,

    /// File that holds that token
    #[arg(long, env = "KEYSTEAD_SMS_GATEWAY_TOKEN_FILE", value_name = "PATH")]
    pub sms_gateway_token_file: Option<PathBuf>,
}
