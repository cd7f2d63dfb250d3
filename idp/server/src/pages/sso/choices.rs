//! Which providers the login page offers, and the way from an address to its provider.

use axum::http::StatusCode;
use axum::response::{IntoResponse, Redirect};
use keystead_core::providers::Provider;
use keystead_core::users::Email;

use crate::base::ReturnTo;
use crate::identity::federation::broker::broker;
use crate::identity::federation::routing::allows_local_sign_in;
use crate::identity::federation::settings::Backend;
use crate::web::html::{Page, PageResult, Submission};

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
        let (service, address) = (&page.identity, email.parse::<Email>().ok());
        let providers = service.catalog.providers_where(Provider::takes_browsers);
        let routes = providers.iter().any(|provider| !provider.settings.domains.is_empty());
        let in_house = service.settings.federation.auth_backend == Backend::InHouse;
        let shows_password = match &address {
            Some(address) => allows_local_sign_in(service, address),
            None => wants_password || (in_house && !routes),
        };

        let workspace = crate::oidc::awaited_workspace(service, return_to);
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
            takes_registrations: in_house || broker(service).is_some(),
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
    let provider = page.identity.catalog.provider(provider_id).filter(|provider| provider.takes_browsers())?;
    Some(start_link(page, &provider, &page.link("/me"), ("intent", "link")))
}

/// Goes by the domain alone, so the answer says nothing about any account.
pub async fn by_email(Submission(page, form): Submission) -> PageResult {
    let (email, return_to) =
        (form.field("email"), ReturnTo::new(&page.identity.issuer, form.field("return_to")).to_string());
    let address = email.parse::<Email>().ok();
    let serves = |provider: &Provider| address.as_ref().is_some_and(|address| provider.serves(address));
    let own = page.identity.catalog.providers_where(|provider| provider.takes_browsers() && serves(provider)).pop();
    let needs_provider = address.as_ref().is_some_and(|address| !allows_local_sign_in(&page.identity, address));
    let target = match own.or_else(|| broker(&page.identity).filter(|_| needs_provider)) {
        Some(provider) => start_link(&page, &provider, &return_to, ("login_hint", email)),
        None if needs_provider => {
            return Ok(page.problem(StatusCode::FORBIDDEN, "sso.no_provider", None));
        }
        None => page.link_with("/login", &[("return_to", &return_to), ("login_hint", email), ("method", "password")]),
    };
    Ok(Redirect::to(&target).into_response())
}
