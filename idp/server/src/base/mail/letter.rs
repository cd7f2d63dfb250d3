//! From the catalogues to a branded message in the queue.

use askama::Template;
use chrono::TimeDelta;
use keystead_core::clock::Timestamp;
use keystead_core::random;
use keystead_core::users::User;
use keystead_store::mail::Queued;
use keystead_store::{self as store, Conn};
use serde::{Deserialize, Serialize};

use crate::base::Base;
use crate::base::fault::Fault;
use crate::base::i18n::Locale;
use crate::base::policy::Brand;

const LONGEST_WAIT: TimeDelta = TimeDelta::hours(24);
const LONGEST_UNPROVEN_NAME: usize = 40;

/// The catalogue's `mail.<kind>.subject`, `.text` and `.action`, for one reader.
pub struct Letter<'a> {
    pub kind: &'a str,
    pub to: &'a str,
    /// Who is greeted.
    pub user: Option<&'a User>,
    pub locale: Option<&'a str>,
    /// Where the button leads.
    pub link: String,
    /// Fills `{subject}`: what the message is about, such as a workspace's name.
    pub about: &'a str,
    /// When sending it stops making sense, if that is sooner than in a day.
    pub expires_at: Option<Timestamp>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Message {
    pub to: String,
    pub subject: String,
    pub text: String,
    pub html: String,
    pub link: String,
}

#[derive(Template)]
#[template(path = "mail.html")]
struct Html<'a> {
    locale: Locale,
    brand: &'a Brand,
    subject: &'a str,
    greeting: &'a str,
    text: &'a str,
    action: &'a str,
    link: &'a str,
}

pub(super) fn seal_context(id: &str) -> String {
    format!("mail:{id}")
}

/// Anyone can register any address under any name: it must bring no link, phone number or message of theirs along.
fn is_plain(name: &str) -> bool {
    let has_host = name.split_whitespace().any(|word| word.trim_end_matches('.').contains(['.', '。']));
    name.chars().count() <= LONGEST_UNPROVEN_NAME && !has_host && !name.contains(char::is_numeric)
}

impl<'a> Letter<'a> {
    pub fn new(kind: &'a str, user: &'a User, link: String) -> Self {
        Self {
            kind,
            to: &user.email,
            user: Some(user),
            locale: user.locale.as_deref(),
            link,
            about: "",
            expires_at: None,
        }
    }

    /// Does nothing if no sender is set: what depends on mail asks for one first.
    pub async fn queue(self, base: &Base, conn: &mut Conn) -> Result<(), Fault> {
        if base.mailer.is_none() {
            return Ok(());
        }
        let (id, now) = (random::legible::<26>(), base.now());
        let message = serde_json::to_vec(&self.write(&base.policy().brand)?)?;
        let mail = Queued {
            sealed_message: base.vault().sealer().seal(&seal_context(&id), &message)?,
            id,
            kind: self.kind.to_owned(),
            user_id: self.user.map(|user| user.id.clone()),
            attempts: 0,
            expires_at: self.expires_at.unwrap_or(Timestamp::MAX_UTC).min(now + LONGEST_WAIT),
        };
        Ok(store::mail::queue(conn, &mail, now).await?)
    }

    fn write(&self, brand: &Brand) -> askama::Result<Message> {
        let locale = self.locale.and_then(Locale::negotiate).unwrap_or_default();
        let values = [("brand", brand.name.as_str()), ("subject", self.about)];
        let part = |name| locale.format(&format!("mail.{}.{name}", self.kind), &values);
        let (subject, text, action) = (part("subject").replace(char::is_control, " "), part("text"), part("action"));
        let greeting = match self.user.filter(|user| user.email_verified_at.is_some() || is_plain(&user.name)) {
            Some(user) => locale.format("mail.greeting", &[("name", &user.name)]),
            None => locale.text("mail.greeting_anyone").to_owned(),
        };
        let link = &self.link;
        let html = Html { locale, brand, subject: &subject, greeting: &greeting, text: &text, action: &action, link };
        Ok(Message {
            to: self.to.to_owned(),
            html: html.render()?,
            text: format!("{greeting}\n\n{text}\n\n{action}:\n{link}\n\n{}\n", brand.name),
            link: link.clone(),
            subject,
        })
    }
}
