//! From a valid request to a code: gathers the facts, and takes the step that [`authorize::decide`] chooses.

use askama::Template;
use axum::http::StatusCode;
use axum::response::Response;
use keystead_core::access::{Context, ContextError, Principal};
use keystead_core::authorize::{self, Admission, Answer, Facts, Refusal, SignedIn, Step};
use keystead_core::clients::Client;
use keystead_core::mfa::Need;
use keystead_store as store;

use super::RESUME_PATH;
use super::pending::{FIELD, Pending};
use crate::identity::{AccountError, mfa, sign_in};
use crate::oidc::consent::Consent;
use crate::oidc::detour::{Arrival, destination};
use crate::oidc::error::{Code, OAuthError};
use crate::oidc::token::code;
use crate::tokens::{self, GrantError, TokenService};
use crate::web::html::{Page, PageError, PageResult, ask_for_factor};

#[derive(Template)]
#[template(path = "select_account.html")]
struct SelectAccount<'a> {
    page: &'a Page,
    client: &'a Client,
    email: &'a str,
    request: String,
}

pub async fn advance(
    tokens: &TokenService,
    page: &Page,
    arrival: &Arrival,
    pending: Pending,
    principal: Option<Principal>,
    answer: Option<Answer>,
) -> PageResult {
    let reply = pending.request.reply.clone();
    // The resource may have changed while the request waited.
    let client = page.identity.catalog.client(&pending.request.client_id);
    let client = client.filter(|client| client.accepts_redirect(&reply.redirect_uri)).ok_or(PageError::Expired)?;
    let outcome = Flow { tokens, page, client: &client, pending }.advance(principal.as_ref(), answer).await;
    Ok(outcome.unwrap_or_else(|error| reply.refuse(page, arrival, &client, &error)))
}

struct Flow<'a> {
    tokens: &'a TokenService,
    page: &'a Page,
    client: &'a Client,
    pending: Pending,
}

impl Flow<'_> {
    async fn advance(mut self, principal: Option<&Principal>, answer: Option<Answer>) -> Result<Response, OAuthError> {
        let user = match principal {
            Some(principal) => Some(self.observe(principal).await?),
            None => None,
        };
        let step = authorize::decide(Facts { request: self.pending.facts(), user, answer });
        let hint = self.pending.request.login_hint.as_deref();
        match (step, principal) {
            (Step::Refuse(refusal), _) => Err(refusal.into()),
            (Step::Register, _) => Ok(self.page.to_registration(&self.pending.return_to(self.page), hint)),
            (Step::SignIn, _) | (_, None) => Ok(self.to_login()),
            (Step::SelectAccount, Some(principal)) => Ok(self.asking(principal).select_account(principal)),
            (Step::StepUp { need, or_sign_in }, Some(principal)) => {
                self.asking(principal).step_up(principal, need, or_sign_in).await
            }
            (Step::AskConsent, Some(principal)) => Ok(self.asking(principal).ask_consent(principal)),
            (Step::IssueCode { records_consent }, Some(principal)) => self.issue_code(principal, records_consent).await,
        }
    }

    async fn observe<'p>(&self, principal: &'p Principal) -> Result<SignedIn<'p, OAuthError>, OAuthError> {
        let Principal { user, session, .. } = principal;
        let service = &self.page.identity;
        let request = &self.pending.request;
        let conn = &mut *service.store.conn().await?;
        let admission = match tokens::admit(self.tokens, conn, principal, self.client, &self.context(principal)).await {
            Ok(()) => Admission::Admitted,
            Err(GrantError::Context(ContextError::SecondFactorRequired)) => Admission::NeedsSecondFactor,
            Err(GrantError::Context(error)) => Admission::OutOfReach(Code::AccessDenied.because(error.to_string())),
            Err(other) => Admission::Denied(other.into()),
        };
        let has_factor = self.pending.facts().depends_on_factors(&session.amr)
            && !store::mfa::factors(conn, &user.id).await?.is_empty();
        let has_consent = !self.client.needs_consent(&request.reply.redirect_uri)
            || store::consents::covers(conn, session, &self.client.id, &request.exposure()).await?;
        Ok(SignedIn {
            user_id: &user.id,
            amr: &session.amr,
            authenticated_at: session.authenticated_at,
            is_confined: session.confined_to.is_some(),
            admission,
            has_factor,
            has_consent,
        })
    }

    fn context(&self, principal: &Principal) -> Context {
        principal.starting_context(&self.pending.request.context, self.client.workspace_id.as_deref())
    }

    /// Notes whom the next page is shown to.
    fn asking(&mut self, principal: &Principal) -> &Self {
        self.pending.asked = Some(principal.user.id.clone());
        self
    }

    fn to_login(&self) -> Response {
        self.page.to_login(&self.pending.return_to(self.page), self.pending.request.login_hint.as_deref())
    }

    fn select_account(&self, principal: &Principal) -> Response {
        let Self { page, client, pending, .. } = self;
        let request = pending.stamped(page);
        page.render(StatusCode::OK, &SelectAccount { page, client, email: &principal.user.email, request })
    }

    async fn step_up(&self, principal: &Principal, need: Need, or_sign_in: bool) -> Result<Response, OAuthError> {
        let page = self.page;
        match mfa::step_up(&page.identity, principal, need).await {
            AccountError::MfaRequired(challenge) => Ok(ask_for_factor(page, challenge, &self.pending.return_to(page))),
            AccountError::Fault(fault) => Err(fault.into()),
            AccountError::RecentLoginRequired => Ok(self.to_login()),
            _ if or_sign_in => Ok(self.to_login()),
            _ => Err(Code::UnmetAuthenticationRequirements.because(ContextError::SecondFactorRequired.to_string())),
        }
    }

    fn ask_consent(&self, principal: &Principal) -> Response {
        let Self { page, client, pending, .. } = self;
        let consent = Consent {
            page,
            client,
            email: &principal.user.email,
            scopes: &pending.request.exposure(),
            destination: destination(&pending.request.reply.redirect_uri),
            user_code: None,
            action: RESUME_PATH,
            subject: (FIELD, &pending.stamped(page)),
        };
        page.render(StatusCode::OK, &consent)
    }

    async fn issue_code(&self, principal: &Principal, records_consent: bool) -> Result<Response, OAuthError> {
        let service = &self.page.identity;
        let request = &self.pending.request;
        let mut tx = service.store.begin().await?;
        if records_consent {
            let cause = self.page.requester.cause(&principal.user.id);
            store::consents::grant(&mut tx, &cause, &principal.session, &self.client.id, &request.exposure()).await?;
        }
        let code = code::issue(service, &mut tx, request, principal, self.context(principal)).await?;
        sign_in::keep_alive(service, &mut tx, principal).await?;
        tx.commit().await?;
        Ok(request.reply.grant(self.page, &code))
    }
}

impl From<Refusal<OAuthError>> for OAuthError {
    fn from(refusal: Refusal<OAuthError>) -> Self {
        match refusal {
            Refusal::Declined => Code::AccessDenied.because("the user declined"),
            Refusal::WrongUser => Code::LoginRequired.because("another user signed in than the request names"),
            Refusal::NotAdmitted(error) => error,
            Refusal::LoginRequired => Code::LoginRequired.because("the user must sign in"),
            Refusal::SecondFactorRequired => Code::InteractionRequired.because("the user must give a second factor"),
            Refusal::ConsentRequired => Code::ConsentRequired.because("the user must allow this client first"),
        }
    }
}
