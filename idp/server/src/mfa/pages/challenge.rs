//! Asking for the second factor while signing in.

use axum::http::HeaderMap;
use axum::response::{IntoResponse, Redirect, Response};
use keystead_core::mfa::FactorKind;

use super::answer_in;
use super::setup::{self, Setup};
use crate::accounts::AccountError;
use crate::http::Params;
use crate::http::cookies::{self, SetCookie};
use crate::mfa::pending::Pending;
use crate::mfa::{Challenge, ceremony, passkeys};
use crate::pages::form::{Field, Form, Outcome};
use crate::pages::{Page, ReturnTo, Submission, Visit};
use crate::sign_in;

pub const PATH: &str = "/login/second-factor";
const COOKIE: &str = "id-second-factor";

/// Sends the browser to answer a challenge.
pub fn ask(page: &Page, challenge: Challenge, return_to: &ReturnTo) -> Response {
    let cookie = SetCookie::new(&page.app, COOKIE, challenge.token, Some(ceremony::LIFETIME));
    (cookie, Redirect::to(&page.link_with(PATH, &[("return_to", &return_to.to_string())]))).into_response()
}

struct Step<'a> {
    page: &'a Page,
    pending: Pending,
    kind: Option<FactorKind>,
    return_to: ReturnTo,
}

impl<'a> Step<'a> {
    async fn read(page: &'a Page, headers: &HeaderMap, params: &Params) -> Outcome<Self> {
        let return_to = page.return_to(params);
        let pending = Pending::find(&page.app, &cookies::read(headers, COOKIE).unwrap_or_default()).await;
        let pending = pending.map_err(|error| page.stop(error, &return_to))?;
        page.bind_to_pending(&pending.user.id, params)?;
        let kind = params.field("kind").parse().ok().filter(|kind| pending.methods.contains(kind));
        Ok(Self { page, pending, kind, return_to })
    }

    fn setup(&self) -> Setup<'_> {
        Setup { page: self.page, user: &self.pending.user, path: PATH, return_to: &self.return_to }
    }

    /// `is_sent` tells the two steps of a text message apart.
    fn question(&self, kind: FactorKind, is_sent: bool) -> Outcome<Form<'a>> {
        let page = self.page;
        let key = if kind == FactorKind::Sms && !is_sent { "mfa.send".into() } else { format!("mfa.ask.{kind}") };
        let form = Form::new(page, &key, PATH).returning(&self.return_to).hidden("kind", kind);
        let mut form = match kind {
            FactorKind::Passkey => {
                let prompt =
                    self.pending.passkey_prompt(&page.app).map_err(|error| page.stop(error, &self.return_to))?;
                form.hidden("state", prompt.state).passkey(&prompt.options)
            }
            FactorKind::Sms if !is_sent => form,
            FactorKind::Sms | FactorKind::Totp => form.field(Field::code()),
            FactorKind::RecoveryCode => form.field(Field::new("code", "text", "off").labelled("mfa.recovery_code")),
        };
        let return_to = self.return_to.to_string();
        if kind == FactorKind::Sms && is_sent {
            form = form.link(page.link_with(PATH, &[("kind", "sms"), ("return_to", &return_to)]), "mfa.send.again");
        }
        for other in self.pending.methods.iter().filter(|other| **other != kind) {
            let link = page.link_with(PATH, &[("kind", &other.to_string()), ("return_to", &return_to)]);
            form = form.link(link, &format!("mfa.use.{other}"));
        }
        Ok(form.back_to_login())
    }

    async fn begin_setup(&self, kind: FactorKind, phone_number: &str) -> Outcome {
        self.setup().begun(kind, phone_number, self.pending.begin_enrolment(&self.page.app, kind, phone_number).await)
    }

    async fn confirm_setup(&self, kind: FactorKind, form: &Params) -> Outcome {
        let (page, answer) = (self.page, answer_in(form));
        let outcome = async {
            let (proof, codes) =
                self.pending.enroll(&page.app, &page.requester, (kind, form.field("label")), &answer).await?;
            let earlier = page.principal().await?;
            let (_, cookies) = sign_in::start_session(&page.app, &page.requester, proof, earlier.as_ref()).await?;
            Ok((cookies, setup::recovery_codes(page, &codes, &self.return_to)).into_response())
        };
        outcome.await.or_else(|error| self.setup().refused(kind, &answer.state, error))
    }
}

pub async fn show(headers: HeaderMap, Visit(page, query): Visit) -> Outcome {
    let step = Step::read(&page, &headers, &query).await?;
    match (step.pending.must_enroll(), step.kind) {
        (true, None) => step.setup().choice("mfa.required", &step.pending.methods).back_to_login().show(),
        (true, Some(FactorKind::Sms)) => step.setup().phone_number("").show(),
        (true, Some(kind)) => step.begin_setup(kind, "").await,
        (false, kind) => {
            let kind = kind.or(step.pending.methods.first().copied()).unwrap_or(FactorKind::RecoveryCode);
            step.question(kind, false)?.show()
        }
    }
}

pub async fn submit(headers: HeaderMap, Submission(page, form): Submission) -> Outcome {
    let (app, step) = (&page.app, Step::read(&page, &headers, &form).await?);
    let kind = step.kind.ok_or_else(|| page.stop(AccountError::FactorUnavailable, &step.return_to))?;
    match (step.pending.must_enroll(), kind) {
        (true, _) if form.get("state").is_none() => step.begin_setup(kind, form.field("phone_number")).await,
        (true, _) => step.confirm_setup(kind, &form).await,
        (false, FactorKind::Sms) if form.get("code").is_none() => match step.pending.send_sms(app).await {
            Ok(()) => step.question(kind, true)?.show(),
            Err(error) => step.question(kind, false)?.refuse(error),
        },
        (false, _) => {
            let outcome = async {
                let proof = step.pending.prove(app, &page.requester, kind, &answer_in(&form)).await?;
                sign_in::finish(&page, proof, &step.return_to).await
            };
            outcome.await.or_else(|error| step.question(kind, true)?.refuse(error))
        }
    }
}

pub async fn passkey_alone(Submission(page, form): Submission) -> Outcome {
    let return_to = page.return_to(&form);
    let outcome = async {
        let proof = passkeys::identify(&page.app, &page.requester, &answer_in(&form)).await?;
        sign_in::finish(&page, proof, &return_to).await
    };
    outcome.await.or_else(|error| crate::pages::login::refuse(&page, return_to, "", error))
}
