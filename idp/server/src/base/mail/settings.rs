//! Which service sends mail.

use std::path::PathBuf;

use lettre::message::Mailbox;
use secrecy::SecretString;
use url::Url;

use crate::base::settings::secure_url;

#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Mail")]
pub struct MailSettings {
    /// The sender, like "Example <id@example.com>"
    #[arg(long, env = "KEYSTEAD_MAIL_FROM", value_name = "ADDRESS")]
    pub mail_from: Option<Mailbox>,

    /// Send by SMTP: smtps://user:password@host, or smtp://user:password@host:587?tls=required
    #[arg(long, env = "KEYSTEAD_SMTP_URL", hide_env_values = true, value_name = "URL")]
    pub smtp_url: Option<SecretString>,

    /// File that holds the SMTP URL
    #[arg(long, env = "KEYSTEAD_SMTP_URL_FILE", value_name = "PATH")]
    pub smtp_url_file: Option<PathBuf>,

    /// Send through Resend, with this key
    #[arg(long, env = "KEYSTEAD_RESEND_API_KEY", hide_env_values = true, value_name = "KEY")]
    pub resend_api_key: Option<SecretString>,

    /// File that holds the Resend key
    #[arg(long, env = "KEYSTEAD_RESEND_API_KEY_FILE", value_name = "PATH")]
    pub resend_api_key_file: Option<PathBuf>,

    /// Resend's API
    #[arg(long, env = "KEYSTEAD_RESEND_URL", default_value = "https://api.resend.com", value_parser = secure_url, value_name = "URL")]
    pub resend_url: Url,

    /// Send through Microsoft Graph, in this tenant
    #[arg(long, env = "KEYSTEAD_GRAPH_TENANT_ID", value_name = "ID")]
    pub graph_tenant_id: Option<String>,

    /// The application that has Graph's Mail.Send permission
    #[arg(long, env = "KEYSTEAD_GRAPH_CLIENT_ID", value_name = "ID")]
    pub graph_client_id: Option<String>,

    /// That application's secret
    #[arg(long, env = "KEYSTEAD_GRAPH_CLIENT_SECRET", hide_env_values = true, value_name = "SECRET")]
    pub graph_client_secret: Option<SecretString>,

    /// File that holds that application's secret
    #[arg(long, env = "KEYSTEAD_GRAPH_CLIENT_SECRET_FILE", value_name = "PATH")]
    pub graph_client_secret_file: Option<PathBuf>,

    /// Microsoft Graph, which has another address in a national cloud
    #[arg(long, env = "KEYSTEAD_GRAPH_URL", default_value = "https://graph.microsoft.com", value_parser = secure_url, value_name = "URL")]
    pub graph_url: Url,

    /// Where tokens for Microsoft Graph come from
    #[arg(long, env = "KEYSTEAD_GRAPH_LOGIN_URL", default_value = "https://login.microsoftonline.com")]
    #[arg(value_parser = secure_url, value_name = "URL")]
    pub graph_login_url: Url,

    /// Where mail is written, and its links logged, when no service is set. No flag: only `keystead dev` may do this.
    #[arg(skip)]
    pub folder: Option<PathBuf>,
}
