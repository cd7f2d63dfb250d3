//! Connecting an identity to the account that its user has just signed in to, or whose mail they have opened.

use askama::Template;
use axum::http::{HeaderMap, StatusCode};
use axum::response::{IntoResponse, Redirect, Response};
use keystead_core::access::Principal;
use keystead_core::providers::Provider;
use keystead_core::random;
use keystead_core::users::User;

use super::attempt::{Attempt, Stage};
use super::outcome::answer;
use crate::base::ReturnTo;
use crate::base::fault::Fault;
use crate::identity::federation::accounts::Login;
use crate::identity::federation::error::FederationError;
use crate::identity::federation::mailbox;
use crate::identity::{AccountError, sign_in};
use crate::web::html::form::Form;
use crate::web::html::{Page, PageError, PageResult, Submission, Visit};

#[derive(Template)]
#[template(path = "sso_link.html")]
struct LinkPage<'a> {
    page: &'a Page,
    provider: &'a str,
    identity: &'a str,
    account: Option<&'a User>,
    offers_mail: bool,
    ticket: &'a str,
    login_link: String,
}

/// Who may confirm the link in this browser.
enum Confirmer {
    SignedIn(Box<Principal>),
    ByMail(Box<User>),
}

impl Confirmer {
    async fn find(page: &Page, attempt: &Attempt, login: Login<'_>) -> Result<Option<Self>, Fault> {
        // A link is a new credential, so a session left open somewhere is not enough to add one.
        let is_holder = |it: &Principal| it.session.confined_to.is_none() && sign_in::is_recent(&page.identity, it);
        if let Some(holder) = page.principal().await?.filter(is_holder) {
            return Ok(Some(Self::SignedIn(holder.into())));
        }
        let Some(address) = &attempt.mailed_to else { return Ok(None) };
        let reader = mailbox::reader(login).await?.filter(|user| user.email == *address);
        Ok(reader.map(|user| Self::ByMail(user.into())))
    }

    fn user(&self) -> &User {
        match self {
            Self::SignedIn(holder) => &holder.user,
            Self::ByMail(user) => user,
        }
    }
}

fn address(page: &Page, ticket: &str) -> String {
    page.link_with("/sso/link", &[("ticket", ticket)])
}

pub async fn offer(page: &Page, attempt: Attempt) -> Result<Response, FederationError> {
    let ticket = random::token();
    attempt.keep(&page.identity, Stage::AwaitingLink, &ticket).await?;
    Ok(Redirect::to(&address(page, &ticket)).into_response())
}

pub async fn show(headers: HeaderMap, Visit(page, query): Visit) -> PageResult {
    let ticket = query.field("ticket");
    let (attempt, provider) = Attempt::resume(&page.identity, &headers, Stage::AwaitingLink, ticket).await?;
    let login = attempt.login(&page, &provider)?;
    let confirmer = Confirmer::find(&page, &attempt, login).await?;
    let link = LinkPage {
        page: &page,
        provider: &provider.settings.display_name,
        identity: login.identity.email.as_deref().unwrap_or(&login.identity.subject),
        account: confirmer.as_ref().map(Confirmer::user),
        offers_mail: confirmer.is_none() && mailbox::reader(login).await?.is_some(),
        ticket,
        login_link: page.link_with("/login", &[("return_to", &address(&page, ticket)), ("method", "password")]),
    };
    Ok(page.render(StatusCode::OK, &link))
}

/// The mailed ticket works only in this browser, so its reader cannot confirm a stranger's login by a click.
pub async fn send_mail(headers: HeaderMap, Submission(page, form): Submission) -> PageResult {
    let service = &page.identity;
    let (mut attempt, provider) = Attempt::resume(service, &headers, Stage::AwaitingLink, form.field("ticket")).await?;
    let user = mailbox::reader(attempt.login(&page, &provider)?).await?.ok_or(PageError::Expired)?;
    let ticket = random::token();
    attempt.mailed_to = Some(user.email.clone());
    let link = service.issuer.url(&format!("/sso/link?ticket={ticket}"));
    if let Err(error) = mailbox::send(attempt.login(&page, &provider)?, &user, link).await {
        return Ok(page.stop(error, &attempt.return_to(service)).into_response());
    }
    attempt.keep(service, Stage::AwaitingLink, &ticket).await?;
    Ok(Form::notice(&page, "sso.link.mailed").respond(StatusCode::OK))
}

pub async fn confirm(headers: HeaderMap, Submission(page, form): Submission) -> PageResult {
    let service = &page.identity;
    let ticket = form.field("ticket");
    let (attempt, provider) = Attempt::resume(service, &headers, Stage::AwaitingLink, ticket).await?;
    let login = attempt.login(&page, &provider)?;
    let confirmer = Confirmer::find(&page, &attempt, login).await?;
    // Someone else may have signed in since the page named the account.
    match confirmer.filter(|confirmer| form.get("account").is_none_or(|shown| shown == confirmer.user().id)) {
        None => Ok(Redirect::to(&address(&page, ticket)).into_response()),
        Some(Confirmer::ByMail(user)) => confirm_by_mail(&page, attempt, &provider, &user, ticket).await,
        Some(Confirmer::SignedIn(holder)) => {
            if let Err(error) = sign_in::require_held_factors(service, &holder).await {
                return Ok(interrupt(&page, error, ticket));
            }
            Attempt::spend(service, Stage::AwaitingLink, ticket).await?;
            let connected = login.connect(&holder).await;
            answer(&page, &provider, connected.map(|()| attempt.return_to(service).redirect().into_response())).await
        }
    }
}

async fn confirm_by_mail(page: &Page, attempt: Attempt, provider: &Provider, user: &User, ticket: &str) -> PageResult {
    let login = attempt.login(page, provider)?;
    // Giving the factor starts a session, so whoever would be refused must not get that far.
    match mailbox::connect(login, user).await {
        Ok(rehearsal) => drop(rehearsal),
        Err(error) => return answer(page, provider, Err(error)).await,
    }
    let current = page.principal().await?;
    if let Err(error) = mailbox::require_factor(login, user, current.as_ref()).await {
        return Ok(interrupt(page, error, ticket));
    }
    Attempt::spend(&page.identity, Stage::AwaitingLink, ticket).await?;
    let outcome = async {
        mailbox::connect(login, user).await?.commit().await?;
        match current.filter(|current| current.user.id == user.id) {
            Some(_) => Ok(attempt.return_to(&page.identity).redirect().into_response()),
            None => attempt.sign_in(page, login).await,
        }
    };
    answer(page, provider, outcome.await).await
}

/// Leads to the step that `error` asks for, and back here.
fn interrupt(page: &Page, error: AccountError, ticket: &str) -> Response {
    page.stop(error, &ReturnTo::new(&page.identity.issuer, &address(page, ticket))).into_response()
}
