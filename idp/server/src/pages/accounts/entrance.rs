//! The forms that ask for mail: registration, a new verification link, a reset link and a magic link.

use axum::response::IntoResponse;
use keystead_core::accounts::RegistrationMode;

use crate::identity::accounts::profile::Profile;
use crate::identity::accounts::registration::Signup;
use crate::identity::accounts::requests::{Action, MailRequest};
use crate::identity::{AccountError, sign_in};
use crate::web::Params;
use crate::web::cookies::SetCookie;
use crate::web::html::form::{Field, Form, Outcome};
use crate::web::html::{Page, Submission, Visit};

pub fn path_of(action: Action) -> &'static str {
    match action {
        Action::Signup => "/register",
        Action::Verification => "/resend-verification",
        Action::PasswordReset => "/forgot-password",
        Action::MagicLink => "/magic-link",
        Action::EmailChange => "/me/email",
    }
}

fn form_for<'a>(page: &'a Page, action: Action, params: &Params) -> Outcome<Form<'a>> {
    let return_to = page.return_to(params);
    if page.identity.mailer.is_none() {
        return Err(page.stop(AccountError::MailNotConfigured, &return_to));
    }
    let email = Field::email(params.get("email").unwrap_or(params.field("login_hint")));
    let form = Form::new(page, &format!("ask.{action}"), path_of(action));
    let mut form = form.returning(&return_to).for_humans_only().back_to_login();
    if action != Action::Signup {
        return Ok(form.field(email));
    }
    match page.identity.policy().registration {
        RegistrationMode::InviteOnly => form.text = page.t("ask.signup.invite_only").into(),
        RegistrationMode::Waitlist => form.text = page.t("ask.signup.waitlist").into(),
        RegistrationMode::Open | RegistrationMode::DomainRestricted => {}
    }
    form.mentions_terms = true;
    Ok(form
        .field(Field::new("name", "text", "name").value(params.field("name")))
        .field(email)
        .field(Field::new_password(page)))
}

fn request<'a>(page: &'a Page, form: &'a Params) -> MailRequest<'a> {
    MailRequest {
        requester: &page.requester,
        email: form.field("email"),
        turnstile_token: form.field("cf-turnstile-response"),
        return_to: page.return_to(form),
    }
}

fn answer(page: &Page, action: Action, form: &Params, outcome: Result<(), AccountError>) -> Outcome {
    if let Err(error) = outcome {
        return form_for(page, action, form)?.refuse(error);
    }
    let return_to = page.return_to(form);
    let again = if action == Action::Signup { Action::Verification } else { action };
    let again = page.link_with(path_of(again), &[("return_to", &return_to.to_string())]);
    Form::notice(page, "mail_sent").returning(&return_to).link(again, "mail_sent.again").back_to_login().show()
}

pub fn ask_for_link(action: Action, Visit(page, query): &Visit) -> Outcome {
    form_for(page, action, query)?.show()
}

pub async fn send_link(action: Action, Submission(page, form): Submission) -> Outcome {
    answer(&page, action, &form, request(&page, &form).send_link(&page.identity, action).await)
}

pub async fn show_registration(visit: Visit) -> Outcome {
    let Visit(page, _) = &visit;
    let cookie = SetCookie::browser(&page.identity, sign_in::recognise_browser(&page.requester));
    Ok((cookie, ask_for_link(Action::Signup, &visit)?).into_response())
}

pub async fn register(Submission(page, form): Submission) -> Outcome {
    let profile = Profile { name: form.owned("name"), locale: Some(page.locale.to_string()), ..Profile::default() };
    let signup = Signup { request: request(&page, &form), password: form.field("password"), profile };
    answer(&page, Action::Signup, &form, signup.submit(&page.identity).await)
}
