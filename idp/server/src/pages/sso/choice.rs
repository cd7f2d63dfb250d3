//! Asking before a login that is not the one expected. Any site can send a browser to a provider, and a provider's
//! own session can answer for someone who has left.

use askama::Template;
use axum::http::{HeaderMap, StatusCode};
use axum::response::{IntoResponse, Redirect, Response};
use keystead_core::federation::{has_stand_in, linking};
use keystead_core::random;
use keystead_core::users::User;

use super::attempt::{Attempt, Stage};
use super::outcome::answer;
use crate::base::fault::Fault;
use crate::identity::federation::accounts::Login;
use crate::identity::federation::error::FederationError;
use crate::web::html::{Page, PageResult, Submission, Visit};

pub const PATH: &str = "/sso/choose";

#[derive(Template)]
#[template(path = "sso_choose.html")]
struct ChoicePage<'a> {
    page: &'a Page,
    provider: &'a str,
    question: Question,
    ticket: &'a str,
}

pub struct Question {
    /// Whom the provider vouched for.
    identity: String,
    /// The address that was typed, if it is someone else's.
    typed: Option<String>,
    /// The other user, whose session would end.
    current: Option<String>,
}

impl Question {
    pub async fn about(page: &Page, attempt: &Attempt, login: Login<'_>) -> Result<Self, Fault> {
        let identity = login.identity;
        let mut question =
            Self { identity: identity.email.as_ref().unwrap_or(&identity.subject).clone(), typed: None, current: None };
        let typed = attempt.typed_address();
        let current = page.principal().await?.map(|principal| principal.user);
        if typed.is_none() && current.is_none() {
            return Ok(question);
        }
        let (account, would_sign_in) = match login.foresee().await {
            Ok(account) => (account, true),
            Err(FederationError::Fault(fault)) => return Err(fault),
            Err(_) => (None, false),
        };
        let typed = typed.filter(|typed| !linking::answers_for(typed, identity, account.as_ref()));
        question.typed = typed.map(|typed| typed.to_string());
        let is_replaced = |current: &User| would_sign_in && account.as_ref().is_none_or(|it| it.id != current.id);
        question.current = current.filter(is_replaced).map(|it| if has_stand_in(&it) { it.name } else { it.email });
        Ok(question)
    }

    pub fn is_due(&self) -> bool {
        self.typed.is_some() || self.current.is_some()
    }
}

pub async fn ask(page: &Page, attempt: &Attempt) -> Result<Response, FederationError> {
    let ticket = random::token();
    attempt.keep(&page.identity, Stage::AwaitingChoice, &ticket).await?;
    Ok(Redirect::to(&page.link_with(PATH, &[("ticket", &ticket)])).into_response())
}

pub async fn show(headers: HeaderMap, Visit(page, query): Visit) -> PageResult {
    let ticket = query.field("ticket");
    let (attempt, provider) = Attempt::resume(&page.identity, &headers, Stage::AwaitingChoice, ticket).await?;
    let question = Question::about(&page, &attempt, attempt.login(&page, &provider)?).await?;
    let provider = &provider.settings.display_name;
    Ok(page.render(StatusCode::OK, &ChoicePage { page: &page, provider, question, ticket }))
}

/// Every answer spends the ticket, so that a login which was declined cannot be taken up from the browser's history.
pub async fn decide(headers: HeaderMap, Submission(page, form): Submission) -> PageResult {
    let ticket = form.field("ticket");
    let (attempt, provider) = Attempt::resume(&page.identity, &headers, Stage::AwaitingChoice, ticket).await?;
    Attempt::spend(&page.identity, Stage::AwaitingChoice, ticket).await?;
    match form.field("decision") {
        "continue" => answer(&page, &provider, attempt.sign_in(&page, attempt.login(&page, &provider)?).await).await,
        "switch" => Ok(attempt.again(&page, attempt.typed.as_deref().unwrap_or_default())),
        _ => Ok(attempt.return_to(&page.identity).redirect().into_response()),
    }
}
