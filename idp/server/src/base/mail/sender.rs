//! Handing one message to the service that is set.

use std::path::{Path, PathBuf};

use anyhow::{bail, ensure};
use chrono::TimeDelta;
use lettre::message::header::{ContentTransferEncoding, ContentType};
use lettre::message::{Body, Mailbox, MultiPart, SinglePart};
use secrecy::ExposeSecret;

use super::MailSettings;
use super::graph::Graph;
use super::letter::Message;
use super::resend::Resend;
use super::smtp::Smtp;
use crate::base::Base;
use crate::base::outbound::{OutboundError, Reply};
use crate::base::settings::secret;

pub struct Mailer {
    from: Mailbox,
    service: Service,
}

enum Service {
    Smtp(Box<Smtp>),
    Resend(Resend),
    Graph(Box<Graph>),
    Folder(PathBuf),
}

/// No cause repeats a service's own words, which may name the recipient.
pub(super) enum SendError {
    /// The recipient's address is refused, so this message will never be accepted.
    Rejected(String),
    /// Not this message for now, but perhaps the next.
    Deferred(String),
    /// No message for now. Also when the settings are at fault, since they can be put right.
    Later { cause: String, wait: Option<TimeDelta> },
}

impl SendError {
    pub(super) fn later(cause: impl ToString) -> Self {
        Self::Later { cause: cause.to_string(), wait: None }
    }

    /// `code` is the service's own name for the error.
    pub(super) fn answered(service: &str, reply: &Reply, code: &serde_json::Value) -> Self {
        let cause = format!("{service} answered {} ({})", reply.status, code.as_str().unwrap_or("no code"));
        Self::Later { cause, wait: reply.retry_after.map(|seconds| TimeDelta::seconds(seconds.into())) }
    }

    pub(super) fn for_good(self) -> Self {
        Self::Rejected(self.into_cause())
    }

    pub(super) fn for_this_message(self) -> Self {
        Self::Deferred(self.into_cause())
    }

    fn into_cause(self) -> String {
        let (Self::Rejected(cause) | Self::Deferred(cause) | Self::Later { cause, .. }) = self;
        cause
    }
}

impl From<OutboundError> for SendError {
    fn from(error: OutboundError) -> Self {
        Self::later(error)
    }
}

impl Mailer {
    pub fn new(settings: &MailSettings) -> anyhow::Result<Option<Self>> {
        let url = secret("KEYSTEAD_SMTP_URL", &settings.smtp_url, settings.smtp_url_file.as_deref())?;
        let smtp = url.map(|url| Smtp::new(url.expose_secret())).transpose()?;
        let mut services = Vec::from_iter(smtp.map(|smtp| Service::Smtp(smtp.into())));
        services.extend(Resend::new(settings)?.map(Service::Resend));
        services.extend(Graph::new(settings)?.map(|graph| Service::Graph(graph.into())));
        ensure!(
            services.len() < 2,
            "set only one of KEYSTEAD_SMTP_URL, KEYSTEAD_RESEND_API_KEY and KEYSTEAD_GRAPH_TENANT_ID"
        );
        let (service, from) = match (services.pop(), &settings.folder, settings.mail_from.clone()) {
            (Some(service), _, Some(from)) => (service, from),
            (Some(_), _, None) => bail!("KEYSTEAD_MAIL_FROM is not set; give the address that mail comes from"),
            (None, Some(folder), from) => {
                (Service::Folder(folder.clone()), from.unwrap_or("Keystead <keystead@localhost>".parse()?))
            }
            (None, None, _) => return Ok(None),
        };
        Ok(Some(Self { from, service }))
    }

    /// Tries the service as far as that sends nothing, and says what was found.
    pub async fn probe(&self) -> anyhow::Result<&'static str> {
        Ok(match &self.service {
            Service::Smtp(smtp) => {
                smtp.probe(&self.from.email).await?;
                "the SMTP server accepts the connection and the sender"
            }
            Service::Resend(_) => "Resend is set, and was not contacted",
            Service::Graph(_) => "Microsoft Graph is set, and was not contacted",
            Service::Folder(_) => "it is written to a folder",
        })
    }

    pub(super) async fn send(&self, base: &Base, id: &str, message: Message) -> Result<(), SendError> {
        match &self.service {
            Service::Smtp(smtp) => smtp.send(&self.mime(id, &message, Body::new)?).await,
            Service::Resend(resend) => resend.send(base, id, &self.from, &message).await,
            Service::Graph(graph) => graph.send(base, &self.from, &self.mime(id, &message, Body::new)?).await,
            Service::Folder(folder) => {
                // Unencoded, so that a link can be copied out of the file.
                let as_is = |text: String| {
                    Body::dangerous_pre_encoded(text.replace('\n', "\r\n").into(), ContentTransferEncoding::EightBit)
                };
                let path = folder.join(format!("{}-{id}.eml", base.now().format("%Y%m%dT%H%M%S%3f")));
                write_whole(folder, &path, &self.mime(id, &message, as_is)?.formatted())
                    .await
                    .map_err(SendError::later)?;
                tracing::info!(to = message.to, subject = message.subject, link = message.link, file = %path.display(), "mail");
                Ok(())
            }
        }
    }

    fn mime(&self, id: &str, message: &Message, encode: impl Fn(String) -> Body) -> Result<lettre::Message, SendError> {
        let part = |kind, content: &String| SinglePart::builder().header(kind).body(encode(content.clone()));
        let parts = MultiPart::alternative()
            .singlepart(part(ContentType::TEXT_PLAIN, &message.text))
            .singlepart(part(ContentType::TEXT_HTML, &message.html));
        let to = message.to.parse().map_err(|_| SendError::Rejected("the address cannot be written in mail".into()))?;
        lettre::Message::builder()
            .message_id(Some(format!("<{id}@{}>", self.from.email.domain())))
            .from(self.from.clone())
            .to(Mailbox::new(None, to))
            .subject(&message.subject)
            .multipart(parts)
            .map_err(|error| SendError::Rejected(error.to_string()))
    }
}

/// Whoever watches the folder never sees half a message.
async fn write_whole(folder: &Path, path: &Path, content: &[u8]) -> std::io::Result<()> {
    tokio::fs::DirBuilder::new().recursive(true).mode(0o700).create(folder).await?;
    let partial = path.with_extension("part");
    tokio::fs::write(&partial, content).await?;
    tokio::fs::rename(partial, path).await
}
