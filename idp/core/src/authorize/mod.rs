//! The next step of a valid authorization request: a code needs the right user, recently enough, who agrees.

#[cfg(test)]
mod tests;

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use crate::clock::Timestamp;
use crate::mfa::{Demand, Need};
use crate::proofs::CLOCK_SKEW;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, strum::EnumString, strum::VariantNames)]
#[strum(serialize_all = "snake_case")]
pub enum Prompt {
    None,
    Login,
    Consent,
    SelectAccount,
    Create,
}

/// How much a request insists on a second factor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum SecondFactor {
    Indifferent,
    /// `acr_values`, which is voluntary: the token's `acr` says what was reached.
    Preferred,
    Essential,
}

/// What the user pressed on the consent page or the account page.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::EnumString)]
#[strum(serialize_all = "snake_case")]
pub enum Answer {
    Allow,
    Deny,
    /// Go on with the account that is signed in.
    Continue,
    /// Sign in with another.
    Switch,
}

/// `E` is the caller's error for a user who may not use the client.
#[derive(Clone, Debug)]
pub struct Facts<'a, E> {
    pub request: Request<'a>,
    pub user: Option<SignedIn<'a, E>>,
    pub answer: Option<Answer>,
}

#[derive(Clone, Debug)]
pub struct Request<'a> {
    pub prompts: &'a [Prompt],
    pub signup_hint: bool,
    pub max_age: Option<u32>,
    /// The only user who may answer.
    pub subject: Option<&'a str>,
    pub second_factor: SecondFactor,
    pub has_admin_scope: bool,
    pub received_at: Timestamp,
    /// When the browser's session had last been authenticated, as the request came in.
    pub found_authenticated_at: Option<Timestamp>,
    /// Whom the last page was shown to: an answer counts for no one else.
    pub asked: Option<&'a str>,
}

#[derive(Clone, Debug)]
pub struct SignedIn<'a, E> {
    pub user_id: &'a str,
    pub amr: &'a [String],
    pub authenticated_at: Timestamp,
    pub is_confined: bool,
    pub admission: Admission<E>,
    /// Read only where [`Request::depends_on_factors`].
    pub has_factor: bool,
    /// The client needs no consent, or an earlier one covers the request.
    pub has_consent: bool,
}

/// Whether the session may use the client where the request asks.
#[derive(Clone, Debug)]
pub enum Admission<E> {
    Admitted,
    NeedsSecondFactor,
    /// The session does not reach that place. Another session of the same user might.
    OutOfReach(E),
    Denied(E),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step<E> {
    SignIn,
    Register,
    SelectAccount,
    /// With `or_sign_in`, a user who has no such factor signs in another way. Without it, they are refused.
    StepUp {
        need: Need,
        or_sign_in: bool,
    },
    AskConsent,
    IssueCode {
        records_consent: bool,
    },
    Refuse(Refusal<E>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal<E> {
    Declined,
    WrongUser,
    NotAdmitted(E),
    /// This and the next two replace the pages that `prompt=none` forbids.
    LoginRequired,
    SecondFactorRequired,
    ConsentRequired,
}

pub fn decide<E>(facts: Facts<'_, E>) -> Step<E> {
    let Facts { request, user, answer } = facts;
    let Some(user) = user else {
        return request.sign_in(request.signup_hint || request.prompts(Prompt::Create));
    };
    let answer = answer.filter(|_| request.asked == Some(user.user_id));
    let is_fresh = request.is_fresh(user.authenticated_at);
    let is_someone_else = request.subject.is_some_and(|subject| subject != user.user_id);
    if answer == Some(Answer::Deny) {
        return Step::Refuse(Refusal::Declined);
    }
    if is_someone_else && is_fresh {
        return Step::Refuse(Refusal::WrongUser);
    }
    let is_recent_enough = is_fresh || request.accepts_earlier(user.authenticated_at);
    if is_someone_else || answer == Some(Answer::Switch) || !is_recent_enough {
        return request.sign_in(request.prompts(Prompt::Create));
    }
    if request.prompts(Prompt::SelectAccount) && !is_fresh && answer.is_none() {
        return Step::SelectAccount;
    }

    // Another way of signing in may reach further than this workspace's provider does.
    let or_sign_in = user.is_confined && !is_fresh;
    let mut demand = request.demand();
    match user.admission {
        Admission::Admitted => {}
        Admission::NeedsSecondFactor => demand.required = true,
        Admission::OutOfReach(_) if or_sign_in => return request.sign_in(false),
        Admission::OutOfReach(error) | Admission::Denied(error) => return Step::Refuse(Refusal::NotAdmitted(error)),
    }
    if let Some(need) = demand.unmet(user.amr, user.has_factor) {
        return request.ask(Step::StepUp { need, or_sign_in }, Refusal::SecondFactorRequired);
    }

    let records_consent = answer == Some(Answer::Allow);
    if !records_consent && (request.prompts(Prompt::Consent) || !user.has_consent) {
        return request.ask(Step::AskConsent, Refusal::ConsentRequired);
    }
    Step::IssueCode { records_consent }
}

impl Request<'_> {
    /// Whether it matters that the user has a factor. Most requests spare that query.
    pub fn depends_on_factors(&self, amr: &[String]) -> bool {
        self.demand().depends_on_factors(amr)
    }

    fn demand(&self) -> Demand {
        Demand {
            required: self.second_factor == SecondFactor::Essential,
            preferred: self.second_factor == SecondFactor::Preferred && !self.prompts(Prompt::None),
            for_admin: self.has_admin_scope,
        }
    }

    fn prompts(&self, prompt: Prompt) -> bool {
        self.prompts.contains(&prompt)
    }

    /// Whether the user has signed in since the request came. Another replica's clock may have timed that.
    fn is_fresh(&self, authenticated_at: Timestamp) -> bool {
        Some(authenticated_at) != self.found_authenticated_at && authenticated_at > self.received_at - CLOCK_SKEW
    }

    /// Whether a sign-in from before the request will do.
    fn accepts_earlier(&self, authenticated_at: Timestamp) -> bool {
        let age = self.received_at - authenticated_at;
        let is_too_old = self.max_age.is_some_and(|seconds| age >= TimeDelta::seconds(seconds.into()));
        !(is_too_old || self.prompts(Prompt::Login) || self.prompts(Prompt::Create))
    }

    fn sign_in<E>(&self, is_registering: bool) -> Step<E> {
        self.ask(if is_registering { Step::Register } else { Step::SignIn }, Refusal::LoginRequired)
    }

    fn ask<E>(&self, step: Step<E>, otherwise: Refusal<E>) -> Step<E> {
        if self.prompts(Prompt::None) { Step::Refuse(otherwise) } else { step }
    }
}
