//! SMTP, command by command: what a refusal means depends on the command that it answers.

use std::error::Error as _;
use std::time::Duration;

use anyhow::{Context, anyhow, bail, ensure};
use keystead_core::issuer::is_loopback;
use lettre::Address;
use lettre::transport::smtp::authentication::{Credentials, DEFAULT_MECHANISMS};
use lettre::transport::smtp::client::{AsyncSmtpConnection, Tls, TlsParameters};
use lettre::transport::smtp::commands::{Data, Mail, Rcpt};
use lettre::transport::smtp::extension::{ClientId, Extension, MailBodyParameter, MailParameter};
use lettre::transport::smtp::{Error, SMTP_PORT, SUBMISSION_PORT, SUBMISSIONS_PORT};
use percent_encoding::percent_decode_str;
use tokio::time::timeout;
use url::Url;

use super::sender::SendError;

const LONGEST_EXCHANGE: Duration = Duration::from_secs(60);
const LONGEST_PROBE: Duration = Duration::from_secs(10);
const LONGEST_GOODBYE: Duration = Duration::from_secs(2);
const UNUSABLE: &str = "KEYSTEAD_SMTP_URL cannot be used; write it like smtps://user:password@mail.example.com";

pub struct Smtp {
    host: String,
    port: u16,
    tls: Tls,
    hello_name: ClientId,
    credentials: Option<Credentials>,
}

/// What the server was asked to accept.
#[derive(Clone, Copy, Debug, PartialEq, strum::Display)]
enum Step {
    #[strum(to_string = "the connection")]
    Connection,
    #[strum(to_string = "the sender")]
    Sender,
    #[strum(to_string = "the recipient")]
    Recipient,
    #[strum(to_string = "the message")]
    Message,
}

impl Smtp {
    pub fn new(url: &str) -> anyhow::Result<Self> {
        let url = Url::parse(url).context(UNUSABLE)?;
        let host = url.host_str().context(UNUSABLE)?;
        let parameters = || TlsParameters::new(host.into()).context(UNUSABLE);
        let starttls = url.query_pairs().find(|(name, _)| name == "tls").map(|(_, value)| value);
        let (tls, usual_port) = match (url.scheme(), starttls.as_deref()) {
            ("smtps", _) => (Tls::Wrapper(parameters()?), SUBMISSIONS_PORT),
            ("smtp", Some("required")) => (Tls::Required(parameters()?), SUBMISSION_PORT),
            ("smtp", Some("opportunistic")) => (Tls::Opportunistic(parameters()?), SUBMISSION_PORT),
            ("smtp", None) => (Tls::None, SMTP_PORT),
            _ => bail!(UNUSABLE),
        };
        // Only in an http URL is a host read as an address.
        let is_local = Url::parse(&format!("http://{host}")).is_ok_and(|url| is_loopback(&url));
        ensure!(
            matches!(tls, Tls::Wrapper(_) | Tls::Required(_)) || is_local || url.password().is_none(),
            "KEYSTEAD_SMTP_URL would send its password unencrypted; use smtps://, or add ?tls=required"
        );
        let decode = |text| percent_decode_str(text).decode_utf8().map(String::from).context(UNUSABLE);
        let credentials = match url.password() {
            Some(password) => Some(Credentials::new(decode(url.username())?, decode(password)?)),
            None => None,
        };
        let hello_name = match url.path().trim_matches('/') {
            "" => ClientId::default(),
            name => ClientId::Domain(name.into()),
        };
        Ok(Self { host: host.into(), port: url.port().unwrap_or(usual_port), tls, hello_name, credentials })
    }

    /// Goes as far as naming the sender, which sends nothing.
    pub async fn probe(&self, from: &Address) -> anyhow::Result<()> {
        let remedy = "check the host, port, TLS and credentials in KEYSTEAD_SMTP_URL";
        let mut conn = timeout(LONGEST_PROBE, self.connect()).await.context(remedy)?.context(remedy)?;
        let options = Vec::from_iter((!is_ascii(from)).then_some(MailParameter::SmtpUtfEight));
        let answer = timeout(LONGEST_PROBE, conn.command(Mail::new(Some(from.clone()), options))).await;
        close(conn).await;
        let refused =
            |error| anyhow!("the SMTP server refuses {from}; allow it, or change KEYSTEAD_MAIL_FROM: {error}");
        answer.context(remedy)?.map(drop).map_err(refused)
    }

    pub async fn send(&self, message: &lettre::Message) -> Result<(), SendError> {
        let mut conn = None;
        let exchange =
            async { transact(conn.insert(self.connect().await.map_err(at(Step::Connection))?), message).await };
        let outcome = timeout(LONGEST_EXCHANGE, exchange).await.map_err(SendError::later)?;
        if let Some(conn) = conn {
            close(conn).await;
        }
        outcome
    }

    async fn connect(&self) -> Result<AsyncSmtpConnection, Error> {
        let wrapper = if let Tls::Wrapper(parameters) = &self.tls { Some(parameters.clone()) } else { None };
        let server = (self.host.as_str(), self.port);
        let mut conn = AsyncSmtpConnection::connect_tokio1(server, None, &self.hello_name, wrapper, None).await?;
        match &self.tls {
            Tls::Required(parameters) => conn.starttls(parameters.clone(), &self.hello_name).await?,
            Tls::Opportunistic(parameters) if conn.can_starttls() => {
                conn.starttls(parameters.clone(), &self.hello_name).await?;
            }
            _ => {}
        }
        if let Some(credentials) = &self.credentials {
            conn.auth(DEFAULT_MECHANISMS, credentials).await?;
        }
        Ok(conn)
    }
}

async fn transact(conn: &mut AsyncSmtpConnection, message: &lettre::Message) -> Result<(), SendError> {
    let envelope = message.envelope();
    let content = message.formatted();
    let has_utf8_address = !envelope.from().into_iter().chain(envelope.to()).all(is_ascii);
    let mut options = Vec::new();
    for (is_needed, extension, option) in [
        (has_utf8_address, Extension::SmtpUtfEight, MailParameter::SmtpUtfEight),
        (!content.is_ascii(), Extension::EightBitMime, MailParameter::Body(MailBodyParameter::EightBitMime)),
    ] {
        if is_needed && !conn.server_info().supports_feature(extension) {
            return Err(SendError::Deferred(format!("the SMTP server lacks {extension}, which the message needs")));
        }
        options.extend(is_needed.then_some(option));
    }

    conn.command(Mail::new(envelope.from().cloned(), options)).await.map_err(at(Step::Sender))?;
    for recipient in envelope.to() {
        conn.command(Rcpt::new(recipient.clone(), Vec::new())).await.map_err(at(Step::Recipient))?;
    }
    conn.command(Data).await.map_err(at(Step::Message))?;
    conn.message(&content).await.map(drop).map_err(at(Step::Message))
}

/// The outcome stands, however the server takes its leave.
async fn close(mut conn: AsyncSmtpConnection) {
    let _ = timeout(LONGEST_GOODBYE, conn.abort()).await;
}

fn is_ascii(address: &Address) -> bool {
    address.user().is_ascii() && address.domain().is_ascii()
}

fn at(step: Step) -> impl Fn(Error) -> SendError {
    move |error| match error.status() {
        Some(code) => refusal(step, code.into(), &error.source().map(ToString::to_string).unwrap_or_default()),
        None => SendError::later(error),
    }
}

/// Only a refusal of the recipient's mailbox is final. Whatever else a server refuses, somebody can put right.
fn refusal(step: Step, code: u16, text: &str) -> SendError {
    let cause = format!("the SMTP server answered {code} to {step}");
    // RFC 5321 §4.2.3: these codes are about the mailbox or the message; the others, about the session.
    match (step, code) {
        (Step::Recipient, 550..=553) if blames_mailbox(text) => SendError::Rejected(cause),
        (Step::Recipient | Step::Message, 450..=452 | 550..=554) => SendError::Deferred(cause),
        _ => SendError::later(cause),
    }
}

/// Postfix and Exim hold back their verdict on the sender and on relaying until `RCPT`.
fn blames_mailbox(text: &str) -> bool {
    let text = text.to_lowercase();
    // RFC 3463's status, if the text begins with one.
    let status: Vec<_> = text.split_whitespace().next().unwrap_or_default().split('.').collect();
    match status[..] {
        ["5", "1", "1" | "2" | "3" | "6" | "10"] | ["5", "2", "1"] => true,
        // The sender's address, the server's own state, Gmail's daily quota, and policy.
        ["5", "1", "7" | "8"] | ["5", "3" | "7", _] | ["5", "4", "5"] => false,
        _ => !["sender", "relay", "authenticat"].iter().any(|word| text.contains(word)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_refusal_of_the_mailbox_is_final() {
        for (step, code, text, expected) in [
            (Step::Recipient, 550, "No such mailbox", "rejected"),
            (Step::Recipient, 550, "5.1.1 <a@example.com>: User unknown in relay recipient table", "rejected"),
            (Step::Recipient, 553, "5.1.3 Bad address", "rejected"),
            (Step::Recipient, 550, "5.1.0 <id@example.com>: Sender address rejected", "deferred"),
            (Step::Recipient, 553, "5.1.8 Domain not found", "deferred"),
            (Step::Recipient, 550, "Sender verify failed", "deferred"),
            (Step::Recipient, 550, "relay not permitted", "deferred"),
            (Step::Recipient, 550, "5.7.1 Denied", "deferred"),
            (Step::Recipient, 450, "5.1.1 Not now", "deferred"),
            (Step::Recipient, 421, "Closing", "later"),
            (Step::Message, 550, "The from address is not verified", "deferred"),
            (Step::Message, 550, "5.1.1 No such mailbox", "deferred"),
            (Step::Sender, 550, "Not verified", "later"),
            (Step::Connection, 550, "Go away", "later"),
        ] {
            let verdict = match refusal(step, code, text) {
                SendError::Rejected(_) => "rejected",
                SendError::Deferred(_) => "deferred",
                SendError::Later { .. } => "later",
            };
            assert_eq!(verdict, expected, "{code} {text} to {step}");
        }
    }

    #[test]
    fn a_url_gives_the_port_and_never_sends_a_password_abroad_in_the_clear() {
        let port = |url| Smtp::new(url).ok().map(|smtp| smtp.port);
        assert_eq!(port("smtp://mail.example.com"), Some(25));
        assert_eq!(port("smtp://a:b@127.0.0.1:2525"), Some(2525));
        assert_eq!(port("smtp://a:b@mail.example.com?tls=required"), Some(587));
        assert_eq!(port("smtps://a:b@mail.example.com"), Some(465));
        assert_eq!(port("smtp://a:b@mail.example.com"), None);
        assert_eq!(port("smtp://a:b@mail.example.com?tls=opportunistic"), None);
        assert_eq!(port("smtp://mail.example.com?tls=yes"), None);
    }
}
