//! A page that is a title, a sentence and a few fields: most of registration and self-service.

use askama::Template;
use axum::http::header::{CONTENT_SECURITY_POLICY, RETRY_AFTER};
use axum::http::{HeaderValue, StatusCode};
use axum::response::{IntoResponse, Response};

use super::{Page, PageError, ask_for_factor};
use crate::base::ReturnTo;
use crate::base::fault::{Fault, accept_faults};
use crate::identity::AccountError;
use crate::identity::abuse::TURNSTILE_ORIGIN;
use crate::web::header;

pub type Outcome<T = Response> = Result<T, Stop>;

/// Another page than the one asked for: a refusal, or a step that must come first.
pub struct Stop(Box<Response>);

impl From<Response> for Stop {
    fn from(response: Response) -> Self {
        Self(response.into())
    }
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        PageError::Fault(fault).into_response().into()
    }
}
accept_faults!(Stop);

impl IntoResponse for Stop {
    fn into_response(self) -> Response {
        *self.0
    }
}

pub struct Field {
    name: &'static str,
    kind: &'static str,
    autocomplete: &'static str,
    label: String,
    value: String,
    hint: Option<String>,
    required: bool,
    readonly: bool,
    /// Values with their labels, for a list to choose from.
    options: &'static [(&'static str, &'static str)],
}

impl Field {
    /// Its label is the catalogue's `field.<name>`.
    pub fn new(name: &'static str, kind: &'static str, autocomplete: &'static str) -> Self {
        let (label, value) = (format!("field.{name}"), String::new());
        Self { name, kind, autocomplete, label, value, hint: None, required: true, readonly: false, options: &[] }
    }

    pub fn email(value: &str) -> Self {
        Self::new("email", "email", "username").value(value)
    }

    /// Tells a password manager whose password the form is about.
    pub fn account(email: &str) -> Self {
        Self { readonly: true, ..Self::email(email) }
    }

    pub fn new_password(page: &Page) -> Self {
        let shortest = page.identity.settings.accounts.password_min_length.to_string();
        let hint = Some(page.t_with("field.password_hint", "count", &shortest));
        Self { hint, ..Self::new("password", "password", "new-password") }
    }

    pub fn code() -> Self {
        Self::new("code", "text", "one-time-code")
    }

    pub fn value(self, value: &str) -> Self {
        Self { value: value.to_owned(), ..self }
    }

    pub fn labelled(self, key: &str) -> Self {
        Self { label: key.to_owned(), ..self }
    }

    pub fn optional(self) -> Self {
        Self { required: false, ..self }
    }

    pub fn among(self, options: &'static [(&'static str, &'static str)]) -> Self {
        Self { options, ..self }
    }
}

#[derive(Template)]
#[template(path = "form.html")]
pub struct Form<'a> {
    page: &'a Page,
    title: &'static str,
    pub text: String,
    /// Where it is posted, and the button's words.
    submit: Option<(String, &'static str)>,
    return_to: ReturnTo,
    hidden: Vec<(&'static str, String)>,
    fields: Vec<Field>,
    buttons: Vec<(String, &'static str)>,
    links: Vec<(String, &'static str)>,
    error: Option<String>,
    passkey_options: Option<String>,
    turnstile_site_key: Option<&'a str>,
    /// A QR code's image, and the same key to type.
    pub key_to_scan: Option<(String, String)>,
    pub mentions_terms: bool,
    pub is_dangerous: bool,
}

impl<'a> Form<'a> {
    /// With the catalogue's `<key>.title`, `<key>.text` and `<key>.submit`.
    pub fn new(page: &'a Page, key: &str, path: &str) -> Self {
        Self { submit: Some((page.link(path), page.t(&format!("{key}.submit")))), ..Self::notice(page, key) }
    }

    /// Each choice is a link, and the catalogue's key for its words.
    pub fn choices(page: &'a Page, key: &str, choices: impl IntoIterator<Item = (String, String)>) -> Self {
        Self {
            buttons: choices.into_iter().map(|(link, key)| (link, page.t(&key))).collect(),
            ..Self::notice(page, key)
        }
    }

    pub fn notice(page: &'a Page, key: &str) -> Self {
        Self {
            page,
            title: page.t(&format!("{key}.title")),
            text: page.t(&format!("{key}.text")).to_owned(),
            submit: None,
            return_to: page.here("/"),
            hidden: Vec::new(),
            fields: Vec::new(),
            buttons: Vec::new(),
            links: Vec::new(),
            error: None,
            passkey_options: None,
            turnstile_site_key: None,
            key_to_scan: None,
            mentions_terms: false,
            is_dangerous: false,
        }
    }

    pub fn returning(self, return_to: &ReturnTo) -> Self {
        Self { return_to: return_to.clone(), ..self }
    }

    pub fn hidden(mut self, name: &'static str, value: impl ToString) -> Self {
        self.hidden.push((name, value.to_string()));
        self
    }

    pub fn field(mut self, field: Field) -> Self {
        self.fields.push(field);
        self
    }

    pub fn link(mut self, target: String, key: &str) -> Self {
        self.links.push((target, self.page.t(key)));
        self
    }

    pub fn back_to_login(self) -> Self {
        let target = self.page.link_with("/login", &[("return_to", &self.return_to.to_string())]);
        self.link(target, "back_to_login")
    }

    pub fn back_to_account(self) -> Self {
        let target = self.page.link("/me");
        self.link(target, "back_to_account")
    }

    /// The button then calls the browser's WebAuthn first.
    pub fn passkey(self, options: &serde_json::Value) -> Self {
        Self { passkey_options: Some(options.to_string()), ..self }
    }

    pub fn for_humans_only(self) -> Self {
        Self { turnstile_site_key: self.page.identity.settings.abuse.turnstile_site_key.as_deref(), ..self }
    }

    fn is_focused(&self, field: &Field) -> bool {
        let first_open = self.fields.iter().find(|field| field.value.is_empty() && field.required);
        first_open.is_some_and(|first| first.name == field.name)
    }

    pub fn show(&self) -> Outcome {
        Ok(self.respond(StatusCode::OK))
    }

    /// The form again, saying what was wrong, unless the error leads to another page.
    pub fn refuse(self, error: AccountError) -> Outcome {
        let (page, return_to) = (self.page, self.return_to.clone());
        page.refuse(error, &return_to, |status, message| Self { error: Some(message), ..self }.respond(status))
    }

    pub fn respond(&self, status: StatusCode) -> Response {
        let mut response = self.page.render(status, self);
        if self.turnstile_site_key.is_some() {
            let widened = format!("frame-src {TURNSTILE_ORIGIN}; script-src {TURNSTILE_ORIGIN}");
            let policy =
                header(response.headers(), CONTENT_SECURITY_POLICY).map(|own| own.replace("script-src", &widened));
            if let Some(policy) = policy.and_then(|policy| HeaderValue::try_from(policy).ok()) {
                response.headers_mut().insert(CONTENT_SECURITY_POLICY, policy);
            }
        }
        response
    }
}

impl Page {
    /// Leads on to the step that `error` asks for, or has `show` put its message on a page.
    pub fn refuse(
        &self,
        error: AccountError,
        return_to: &ReturnTo,
        show: impl FnOnce(StatusCode, String) -> Response,
    ) -> Outcome {
        match error {
            AccountError::Fault(fault) => Err(fault.into()),
            AccountError::MfaRequired(challenge) => Ok(ask_for_factor(self, challenge, return_to)),
            AccountError::RecentLoginRequired => Ok(self.to_login(return_to, None)),
            error => {
                let wait = error.retry_after().map(|seconds| [(RETRY_AFTER, seconds)]);
                Ok((wait, show(error.status(), error.message(self.locale))).into_response())
            }
        }
    }

    /// A refusal that has no form to go back to.
    pub fn stop(&self, error: AccountError, return_to: &ReturnTo) -> Stop {
        let is_on_account = return_to.to_string().starts_with(&self.identity.path("/me"));
        let form = Form::notice(self, "refused").returning(return_to);
        let form = if is_on_account { form.back_to_account() } else { form.back_to_login() };
        let show = |status, text| Form { text, ..form }.respond(status);
        self.refuse(error, return_to, show).map_or_else(|stop| stop, Stop::from)
    }
}
