//! The hosted sign-in page.

use askama::Template;
use axum::http::StatusCode;
use keystead_core::accounts::RegistrationMode;

use super::sso::Choices;
use crate::base::ReturnTo;
use crate::identity::mfa::passkeys::{self, Prompt};
use crate::identity::{AccountError, sign_in};
use crate::web::html::form::Outcome;
use crate::web::html::{Page, Submission, Visit, finish_sign_in};

#[derive(Template)]
#[template(path = "login.html")]
struct Login<'a> {
    page: &'a Page,
    return_to: ReturnTo,
    email: &'a str,
    /// Whether this address is signed in already, and is asked to prove it again.
    is_repeat: bool,
    is_unverified: bool,
    error: Option<String>,
    passkey: Option<Prompt>,
    sso: Choices,
}

impl<'a> Login<'a> {
    fn new(page: &'a Page, return_to: ReturnTo, email: &'a str, wants_password: bool) -> Self {
        let sso = Choices::new(page, &return_to, email, wants_password);
        let passkey = passkeys::prompt(&page.identity, &[]).ok().filter(|_| sso.shows_password);
        Self { page, return_to, email, is_repeat: false, is_unverified: false, error: None, passkey, sso }
    }

    /// Another way in, which keeps the address and the request that waits.
    fn onward(&self, path: &str) -> String {
        self.page.link_with(path, &[("return_to", &self.return_to.to_string()), ("login_hint", self.email)])
    }

    fn has_mail(&self) -> bool {
        self.page.identity.mailer.is_some() && self.sso.shows_password
    }

    fn registration_link(&self) -> Option<String> {
        let (service, hint) = (&self.page.identity, Some(self.email));
        let is_hosted = self.sso.takes_registrations
            && service.mailer.is_some()
            && service.policy().registration != RegistrationMode::InviteOnly;
        let is_offered = (is_hosted || service.settings.register_url.is_some()) && !self.is_repeat;
        is_offered.then(|| self.page.registration_link(&self.return_to, hint))
    }
}

pub async fn show(Visit(page, query): Visit) -> Outcome {
    let email = query.field("login_hint");
    let is_repeat = page.principal().await?.is_some_and(|principal| principal.user.email == email);
    let page = page.for_anyone();
    let login = Login::new(&page, page.return_to(&query), email, query.field("method") == "password");
    Ok(page.render(StatusCode::OK, &Login { is_repeat, ..login }))
}

pub async fn submit(Submission(page, form): Submission) -> Outcome {
    let (email, return_to) = (form.field("email"), page.return_to(&form));
    let outcome = async {
        let proof = sign_in::check_password(&page.identity, &page.requester, email, form.field("password")).await?;
        finish_sign_in(&page, proof, &return_to).await
    };
    outcome.await.or_else(|error| refuse(&page, return_to, email, error))
}

/// The page again, saying why the last attempt failed.
pub fn refuse(page: &Page, return_to: ReturnTo, email: &str, error: AccountError) -> Outcome {
    let page = &page.for_anyone();
    let is_unverified = matches!(error, AccountError::EmailNotVerified);
    let login = Login { is_unverified, ..Login::new(page, return_to.clone(), email, true) };
    page.refuse(error, &return_to, |status, message| page.render(status, &Login { error: Some(message), ..login }))
}
