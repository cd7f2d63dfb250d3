//! `/me`: the whole account on one page.

use askama::Template;
use axum::http::StatusCode;
use keystead_core::access::Principal;
use keystead_core::clock::Timestamp;
use keystead_core::devices::Device;
use keystead_core::sessions::Session;
use keystead_store as store;

use super::workspaces::{self, Questions};
use crate::identity::accounts::{credentials, profile};
use crate::identity::mfa::{FactorSummary, Factors};
use crate::identity::sign_in;
use crate::machines::devices;
use crate::web::html::form::Outcome;
use crate::web::html::{Page, Visit};

const MOST_DEVICES: i64 = 500;

/// In the order in which they must be looked for: most name the later ones too.
const BROWSERS: [(&str, &str); 5] =
    [("Edg", "Edge"), ("OPR/", "Opera"), ("Firefox/", "Firefox"), ("Chrome/", "Chrome"), ("Safari/", "Safari")];
const SYSTEMS: [(&str, &str); 6] = [
    ("Android", "Android"),
    ("iPhone", "iPhone"),
    ("iPad", "iPad"),
    ("Windows", "Windows"),
    ("Mac OS", "macOS"),
    ("Linux", "Linux"),
];

#[derive(Template)]
#[template(path = "me.html")]
struct Overview<'a> {
    page: &'a Page,
    principal: &'a Principal,
    was_saved: bool,
    sessions: Vec<Session>,
    devices: Vec<Device>,
    questions: Questions,
    /// Hidden from a confined session.
    own: Option<OwnSections>,
}

struct OwnSections {
    may_have_password: bool,
    password_changed_at: Option<Timestamp>,
    is_password_due: bool,
    factors: Factors,
    identities: Vec<store::identities::Link>,
    outstanding: Vec<&'static str>,
}

impl Overview<'_> {
    fn dated(&self, key: &str, at: &Timestamp) -> String {
        self.page.t_with(key, "date", &at.format("%Y-%m-%d").to_string())
    }

    fn name_of(&self, factor: &FactorSummary) -> String {
        let kind = self.page.t(&format!("mfa.kind.{}", factor.kind));
        if factor.label.is_empty() { kind.to_owned() } else { format!("{kind} · {}", factor.label) }
    }

    fn browser_of(&self, session: &Session) -> String {
        let agent = session.user_agent.as_deref().unwrap_or_default();
        let find = |known: &[(&str, &'static str)]| known.iter().find(|(mark, _)| agent.contains(mark)).map(|it| it.1);
        match (find(&BROWSERS), find(&SYSTEMS)) {
            (Some(browser), Some(system)) => format!("{browser} · {system}"),
            _ if agent.is_empty() => self.page.t("me.unknown_browser").to_owned(),
            _ => agent.chars().take(40).collect(),
        }
    }
}

async fn own_sections(page: &Page, principal: &Principal) -> store::Result<OwnSections> {
    let (service, user) = (&page.identity, &principal.user);
    let is_password_due = credentials::is_password_due(service, &user.id).await?;
    let mut conn = service.store.conn().await?;
    Ok(OwnSections {
        may_have_password: sign_in::require_local(service, user).is_ok(),
        password_changed_at: store::accounts::password_changed_at(&mut conn, &user.id).await?,
        is_password_due,
        factors: Factors::of(&mut conn, &user.id).await?,
        identities: store::identities::list(&mut conn, &user.id).await?,
        outstanding: service.legal.outstanding(&mut conn, &user.id).await?,
    })
}

pub async fn show(Visit(page, query): Visit) -> Outcome {
    let principal = &page.signed_in("/me").await?;
    let own = match principal.session.confined_to {
        Some(_) => None,
        None => Some(own_sections(&page, principal).await?),
    };
    let (sessions, was_saved) = (profile::sessions(&page.identity, principal).await?, query.get("saved").is_some());
    let mut devices =
        store::devices::list(&mut *page.identity.store.conn().await?, devices::own(principal), "", MOST_DEVICES)
            .await?;
    devices.retain(|device| device.revoked_at.is_none());
    let questions = workspaces::questions(&page, principal).await?;
    Ok(page.render(StatusCode::OK, &Overview { page: &page, principal, was_saved, sessions, devices, questions, own }))
}
