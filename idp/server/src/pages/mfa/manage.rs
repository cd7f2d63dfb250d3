//! Adding and removing factors on `/me`.

use keystead_core::mfa::FactorKind;

use super::answer_in;
use super::setup::{self, Setup};
use crate::identity::AccountError;
use crate::identity::mfa::{enrolment, factors};
use crate::web::html::form::Outcome;
use crate::web::html::{Submission, Visit};

pub const PATH: &str = "/me/factors";

pub async fn show(Visit(page, query): Visit) -> Outcome {
    let (principal, home) = (page.recently_signed_in(PATH).await?, page.here("/me"));
    let setup = Setup { page: &page, user: &principal.user, path: PATH, return_to: &home };
    match query.field("kind").parse() {
        Err(_) => setup.choice("mfa.add", &factors::offered(&page.identity)).back_to_account().show(),
        Ok(FactorKind::Sms) => setup.phone_number("").show(),
        Ok(kind) => setup.begun(kind, "", enrolment::begin_in_session(&page.identity, &principal, kind, "").await),
    }
}

pub async fn submit(Submission(page, form): Submission) -> Outcome {
    let (service, principal, home) = (&page.identity, page.recently_signed_in(PATH).await?, page.here("/me"));
    let setup = Setup { page: &page, user: &principal.user, path: PATH, return_to: &home };
    let kind = form.field("kind").parse().map_err(|_| page.stop(AccountError::FactorUnavailable, &home))?;
    let (answer, phone_number) = (answer_in(&form), form.field("phone_number"));
    if answer.state.is_empty() {
        return setup.begun(
            kind,
            phone_number,
            enrolment::begin_in_session(service, &principal, kind, phone_number).await,
        );
    }
    let factor = (kind, form.field("label"));
    match enrolment::confirm_in_session(service, &page.requester, &principal, None, factor, &answer).await {
        Ok(codes) if codes.is_empty() => page.saved(Ok(())),
        Ok(codes) => Ok(setup::recovery_codes(&page, &codes, &home)),
        Err(error) => setup.refused(kind, &answer.state, error),
    }
}

pub async fn remove(Submission(page, form): Submission) -> Outcome {
    let principal = page.signed_in("/me").await?;
    page.saved(factors::remove(&page.identity, &page.requester, &principal, form.field("id")).await)
}

pub async fn renew_recovery_codes(Submission(page, _): Submission) -> Outcome {
    let (principal, home) = (page.signed_in("/me").await?, page.here("/me"));
    let codes = factors::renew_recovery_codes(&page.identity, &page.requester, &principal).await;
    Ok(setup::recovery_codes(&page, &codes.map_err(|error| page.stop(error, &home))?, &home))
}
