//! The forms and buttons under `/me` that change the account.

use std::sync::Arc;

use axum::extract::State;
use axum::http::header::{CONTENT_DISPOSITION, CONTENT_TYPE};
use axum::response::IntoResponse;
use keystead_core::users::User;
use keystead_store as store;

use crate::identity::accounts::credentials;
use crate::identity::accounts::profile::{self, Profile};
use crate::identity::{AccountError, sign_in};
use crate::machines::MachineService;
use crate::machines::devices::{self, DeviceError};
use crate::web::Params;
use crate::web::cookies::{self, SetCookie};
use crate::web::html::form::{Field, Form, Outcome};
use crate::web::html::{Page, Submission, Visit};

const PROFILE: &str = "/me/profile";
const PASSWORD: &str = "/me/password";
const EMAIL: &str = "/me/email";
const DELETE: &str = "/me/delete";

fn form<'a>(page: &'a Page, key: &str, path: &str) -> Form<'a> {
    Form::new(page, key, path).returning(&page.here("/me")).back_to_account()
}

fn profile_form<'a>(page: &'a Page, profile: &Profile) -> Form<'a> {
    let text = |name, autocomplete, value: &Option<String>| {
        Field::new(name, "text", autocomplete).value(value.as_deref().unwrap_or_default())
    };
    form(page, "me.profile", PROFILE)
        .field(text("name", "name", &profile.name))
        .field(text("first_surname", "family-name", &profile.first_surname).optional())
        .field(text("second_surname", "off", &profile.second_surname).optional())
        .field(text("tax_id", "off", &profile.tax_id).optional())
        .field(text("locale", "language", &profile.locale).among(&[("en", "English"), ("es", "Español")]))
}

pub async fn show_profile(page: Page) -> Outcome {
    let principal = page.signed_in(PROFILE).await?;
    sign_in::require_unconfined(&principal).map_err(|error| page.stop(error, &page.here("/me")))?;
    let User { name, first_surname, second_surname, tax_id, locale, .. } = principal.user;
    let locale = locale.or_else(|| Some(page.locale.to_string()));
    profile_form(&page, &Profile { name: Some(name), first_surname, second_surname, tax_id, locale }).show()
}

pub async fn save_profile(Submission(page, form): Submission) -> Outcome {
    let principal = page.signed_in(PROFILE).await?;
    let [name, first_surname, second_surname, tax_id, locale] =
        ["name", "first_surname", "second_surname", "tax_id", "locale"].map(|name| Some(form.field(name).to_owned()));
    let profile = Profile { name, first_surname, second_surname, tax_id, locale };
    match profile.save(&page.identity, &page.requester, &principal).await {
        Ok(_) => page.saved(Ok(())),
        Err(error) => profile_form(&page, &profile).refuse(error),
    }
}

/// With a `return_to` of its own, it is the reminder that interrupts a sign-in.
async fn password_form<'a>(page: &'a Page, user: &User, params: &Params) -> Outcome<Form<'a>> {
    let mut form = match params.get("reminder") {
        Some(_) => {
            let return_to = page.return_to(params);
            let form = Form::new(page, "me.password_due", PASSWORD).hidden("reminder", 1).returning(&return_to);
            form.link(return_to.to_string(), "me.password_due.later")
        }
        None => form(page, "me.password", PASSWORD),
    };
    form = form.field(Field::account(&user.email));
    if store::accounts::password_changed_at(&mut *page.identity.store.conn().await?, &user.id).await?.is_some() {
        form = form.field(Field::new("current_password", "password", "current-password"));
    }
    Ok(form.field(Field::new_password(page).labelled("field.new_password")))
}

pub async fn show_password(Visit(page, query): Visit) -> Outcome {
    // A reminder must be dismissable, so it asks for nothing more until it is answered.
    let principal = match query.get("reminder") {
        Some(_) => page.signed_in(PASSWORD).await?,
        None => page.recently_signed_in(PASSWORD).await?,
    };
    password_form(&page, &principal.user, &query).await?.show()
}

pub async fn save_password(Submission(page, form): Submission) -> Outcome {
    let principal = page.recently_signed_in(PASSWORD).await?;
    let (current, new) = (form.field("current_password"), form.field("password"));
    let changed = credentials::change_password(&page.identity, &page.requester, &principal, None, current, new).await;
    match changed.map(|secret| SetCookie::session(&page.identity, secret)) {
        Ok(cookie) if form.get("reminder").is_some() => Ok((cookie, page.return_to(&form).redirect()).into_response()),
        Ok(cookie) => Ok((cookie, page.saved(Ok(()))?).into_response()),
        Err(error) => password_form(&page, &principal.user, &form).await?.refuse(error),
    }
}

fn email_form<'a>(page: &'a Page, typed: &str) -> Form<'a> {
    form(page, "me.email", EMAIL).field(Field::new("email", "email", "email").labelled("field.new_email").value(typed))
}

pub async fn show_email(page: Page) -> Outcome {
    page.recently_signed_in(EMAIL).await?;
    if page.identity.mailer.is_none() {
        return page.saved(Err(AccountError::MailNotConfigured));
    }
    email_form(&page, "").show()
}

pub async fn save_email(Submission(page, form): Submission) -> Outcome {
    let principal = page.recently_signed_in(EMAIL).await?;
    match credentials::request_email_change(&page.identity, &page.requester, &principal, form.field("email")).await {
        Ok(()) => Form::notice(&page, "mail_sent").back_to_account().show(),
        Err(error) => email_form(&page, form.field("email")).refuse(error),
    }
}

pub async fn revoke_session(Submission(page, form): Submission) -> Outcome {
    let principal = page.signed_in("/me").await?;
    page.saved(profile::revoke_session(&page.identity, &page.requester, &principal, form.field("id")).await)
}

pub async fn revoke_device(State(machines): State<Arc<MachineService>>, Submission(page, form): Submission) -> Outcome {
    let principal = page.signed_in("/me").await?;
    let cause = page.requester.cause(&principal.user.id);
    match devices::revoke(&machines, &cause, devices::own(&principal), form.field("id")).await {
        Err(DeviceError::Fault(fault)) => Err(fault.into()),
        outcome => page.saved(outcome.map_err(|_| AccountError::NotFound)),
    }
}

pub async fn unlink(Submission(page, form): Submission) -> Outcome {
    let principal = page.signed_in("/me").await?;
    page.saved(profile::unlink(&page.identity, &page.requester, &principal, form.field("id")).await)
}

pub async fn export(Submission(page, _): Submission) -> Outcome {
    let principal = page.recently_signed_in("/me").await?;
    let data = profile::export(&page.identity, &page.requester, &principal).await;
    let data = data.map_err(|error| page.stop(error, &page.here("/me")))?;
    let headers = [(CONTENT_TYPE, "application/json"), (CONTENT_DISPOSITION, r#"attachment; filename="account.json""#)];
    Ok((headers, format!("{data:#}\n")).into_response())
}

fn deletion_form(page: &Page) -> Form<'_> {
    let mut form = form(page, "me.delete", DELETE);
    form.is_dangerous = true;
    form.field(Field::new("confirmation", "email", "off"))
}

pub async fn show_deletion(page: Page) -> Outcome {
    page.recently_signed_in(DELETE).await?;
    deletion_form(&page).show()
}

pub async fn delete(Submission(page, form): Submission) -> Outcome {
    let principal = page.recently_signed_in(DELETE).await?;
    if !form.field("confirmation").trim().eq_ignore_ascii_case(&principal.user.email) {
        return deletion_form(&page).refuse(AccountError::ValidationFailed("confirmation", "invalid.confirmation"));
    }
    match profile::delete_account(&page.identity, &page.requester, &principal).await {
        Ok(()) => Ok((SetCookie::removal(&page.identity, cookies::SESSION), page.notice("me.deleted")).into_response()),
        Err(error) => deletion_form(&page).refuse(error),
    }
}
