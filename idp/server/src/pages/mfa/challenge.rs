//! Asking for the second factor while signing in.

use axum::http::HeaderMap;
use axum::response::IntoResponse;
use keystead_core::mfa::FactorKind;

use super::answer_in;
use super::setup::{self, Setup};
use crate::base::ReturnTo;
use crate::identity::mfa::passkeys;
use crate::identity::mfa::pending::Pending;
use crate::identity::{AccountError, sign_in};
use crate::web::html::form::{Field, Form, Outcome};
use crate::web::html::{FACTOR_COOKIE, FACTOR_PATH as PATH, Page, Submission, Visit, finish_sign_in};
use crate::web::{Params, cookies};

struct Step<'a> {
    page: &'a Page,
    pending: Pending,
    kind: Option<FactorKind>,
    return_to: ReturnTo,
}

impl<'a> Step<'a> {
    async fn read(page: &'a Page, headers: &HeaderMap, params: &Params) -> Outcome<Self> {
        let return_to = page.return_to(params);
        let pending = Pending::find(&page.identity, &cookies::read(headers, FACTOR_COOKIE).unwrap_or_default()).await;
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
                    self.pending.passkey_prompt(&page.identity).map_err(|error| page.stop(error, &self.return_to))?;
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
        self.setup().begun(
            kind,
            phone_number,
            self.pending.begin_enrolment(&self.page.identity, kind, phone_number).await,
        )
    }

    async fn confirm_setup(&self, kind: FactorKind, form: &Params) -> Outcome {
        let (page, answer) = (self.page, answer_in(form));
        let outcome = async {
            let (proof, codes) =
                self.pending.enroll(&page.identity, &page.requester, (kind, form.field("label")), &answer).await?;
            let earlier = page.principal().await?;
            let (_, secrets) = sign_in::start_session(&page.identity, &page.requester, proof, earlier.as_ref()).await?;
            let cookies = cookies::of_sign_in(&page.identity, secrets);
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
    let (service, step) = (&page.identity, Step::read(&page, &headers, &form).await?);
    let kind = step.kind.ok_or_else(|| page.stop(AccountError::FactorUnavailable, &step.return_to))?;
    match (step.pending.must_enroll(), kind) {
        (true, _) if form.get("state").is_none() => step.begin_setup(kind, form.field("phone_number")).await,
        (true, _) => step.confirm_setup(kind, &form).await,
        (false, FactorKind::Sms) if form.get("code").is_none() => match step.pending.send_sms(service).await {
            Ok(()) => step.question(kind, true)?.show(),
            Err(error) => step.question(kind, false)?.refuse(error),
        },
        (false, _) => {
            let outcome = async {
                let proof = step.pending.prove(service, &page.requester, kind, &answer_in(&form)).await?;
                finish_sign_in(&page, proof, &step.return_to).await
            };
            outcome.await.or_else(|error| step.question(kind, true)?.refuse(error))
        }
    }
}

pub async fn passkey_alone(Submission(page, form): Submission) -> Outcome {
    let return_to = page.return_to(&form);
    let outcome = async {
        let proof = passkeys::identify(&page.identity, &page.requester, &answer_in(&form)).await?;
        finish_sign_in(&page, proof, &return_to).await
    };
    outcome.await.or_else(|error| crate::pages::login::refuse(&page, return_to, "", error))
}
