//! Which ways in an address has, and what the login page offers.

use axum::http::StatusCode;
use axum::response::{IntoResponse, Redirect};
use keystead_core::providers::Provider;
use keystead_core::users::Email;

use super::broker::broker;
use super::settings::Backend;
use crate::App;
use crate::pages::{Page, PageResult, ReturnTo, Submission};

/// Whether the address may use what Keystead holds itself: a password, its reset, a magic link or a passkey.
pub fn allows_local_sign_in(app: &App, email: &Email) -> bool {
    let settings = &app.settings.federation;
    settings.break_glass_accounts.contains(email)
        || (settings.auth_backend == Backend::InHouse && enforced_provider(app, email).is_none())
}

/// Whether the address may get an account with a password of its choice, which a Keycloak broker would then hold.
pub fn allows_registration(app: &App, email: &Email) -> bool {
    allows_local_sign_in(app, email) || (broker(app).is_some() && enforced_provider(app, email).is_none())
}

/// The id of the provider that is the address's only way in.
pub(super) fn enforced_provider(app: &App, email: &Email) -> Option<String> {
    let providers = app.catalog.providers();
    providers.iter().find(|provider| provider.is_enforced_for(email)).map(|provider| provider.id.clone())
}

/// What `sso_choices.html` shows, and whether the login page shows its own form.
pub struct Choices {
    pub shows_password: bool,
    pub asks_for_email: bool,
    pub takes_registrations: bool,
    pub buttons: Vec<Button>,
    pub password_link: Option<String>,
}

pub struct Button {
    pub name: String,
    pub action: String,
}

impl Choices {
    /// `email` is what the visitor has typed so far, or the application has hinted at.
    pub fn new(page: &Page, return_to: &ReturnTo, email: &str, wants_password: bool) -> Self {
        let (app, address) = (&page.app, email.parse::<Email>().ok());
        let providers = app.catalog.providers_where(Provider::takes_browsers);
        let routes = providers.iter().any(|provider| !provider.settings.domains.is_empty());
        let in_house = app.settings.federation.auth_backend == Backend::InHouse;
        let shows_password = match &address {
            Some(address) => allows_local_sign_in(app, address),
            None => wants_password || (in_house && !routes),
        };

        let workspace = crate::oidc::awaited_workspace(app, return_to);
        let offered = providers.iter().filter(|provider| match (&provider.workspace_id, &workspace) {
            _ if address.as_ref().is_some_and(|address| provider.serves(address)) => shows_password,
            (None, _) => true,
            (Some(own), Some(named)) => own == named,
            (Some(_), None) => provider.settings.domains.is_empty(),
        });
        let return_to = return_to.to_string();
        let buttons = offered.map(|provider| Button {
            name: provider.settings.display_name.clone(),
            action: start_link(page, provider, &return_to, ("typed", address.as_ref().map_or("", Email::as_str))),
        });
        let password_link = (in_house && !shows_password)
            .then(|| page.link_with("/login", &[("return_to", &return_to), ("method", "password")]));
        Self {
            shows_password,
            takes_registrations: in_house || broker(app).is_some(),
            asks_for_email: routes && !shows_password,
            buttons: buttons.collect(),
            password_link,
        }
    }
}

fn start_link(page: &Page, provider: &Provider, return_to: &str, wish: (&str, &str)) -> String {
    page.link_with(&format!("/sso/start/{}", provider.id), &[("return_to", return_to), wish])
}

/// Where a user connects the provider to their account, and comes back to `/me`.
pub fn connect_link(page: &Page, provider_id: &str) -> Option<String> {
    let provider = page.app.catalog.provider(provider_id).filter(|provider| provider.takes_browsers())?;
    Some(start_link(page, &provider, &page.link("/me"), ("intent", "link")))
}

/// Goes by the domain alone, so the answer says nothing about any account.
pub async fn by_email(Submission(page, form): Submission) -> PageResult {
    let (email, return_to) =
        (form.field("email"), ReturnTo::new(&page.app.issuer, form.field("return_to")).to_string());
    let address = email.parse::<Email>().ok();
    let serves = |provider: &Provider| address.as_ref().is_some_and(|address| provider.serves(address));
    let own = page.app.catalog.providers_where(|provider| provider.takes_browsers() && serves(provider)).pop();
    let needs_provider = address.as_ref().is_some_and(|address| !allows_local_sign_in(&page.app, address));
    let target = match own.or_else(|| broker(&page.app).filter(|_| needs_provider)) {
        Some(provider) => start_link(&page, &provider, &return_to, ("login_hint", email)),
        None if needs_provider => {
            return Ok(page.problem(StatusCode::FORBIDDEN, "sso.no_provider", None));
        }
        None => page.link_with("/login", &[("return_to", &return_to), ("login_hint", email), ("method", "password")]),
    };
    Ok(Redirect::to(&target).into_response())
}
