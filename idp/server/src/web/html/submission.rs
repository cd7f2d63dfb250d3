//! Accepting a form: it comes from one of our own pages, in this browser, for the user whom that page showed.
//!
//! Tabs share their cookies, so another user may have signed in since a page was shown. Its CSRF token therefore
//! names the user too: `<browser's MAC>.<kind of addressee>.<user's MAC>`.

use std::sync::Arc;

use axum::extract::{FromRef, FromRequest, Request};
use axum::http::StatusCode;
use axum::response::Response;
use keystead_core::vault::same_secret;

use super::form::Outcome;
use super::{Page, PageError, Visit};
use crate::identity::IdentityService;
use crate::web::{Params, cors};

const SIGNED_IN: &str = "session.";
const SIGNING_IN: &str = "pending.";

/// The user, by id, whom a page is shown to.
pub(super) enum Addressee {
    SignedIn(String),
    /// Has given a first factor, and is asked for the second.
    SigningIn(String),
}

/// The token's part for the browser, and its part for the user if it has one.
fn token_in(form: &Params) -> (&str, Option<&str>) {
    let token = form.field("csrf");
    token.split_once('.').map_or((token, None), |(browser, user)| (browser, Some(user)))
}

impl Page {
    pub fn csrf_token(&self) -> String {
        match self.user_part() {
            Some(user) => format!("{}.{user}", self.browser_part()),
            None => self.browser_part(),
        }
    }

    /// For forms that sign in, which mean the same whoever is signed in already.
    pub fn for_anyone(&self) -> Self {
        let mut page = self.clone();
        page.addressee = Arc::default();
        page
    }

    /// Binds this page's forms to a user who is signing in, and refuses a `form` that was shown to another.
    pub fn bind_to_pending(&self, user_id: &str, form: &Params) -> Outcome<()> {
        self.addressee.get_or_init(|| Addressee::SigningIn(user_id.to_owned()));
        if self.is_for_another(form) { Err(self.refuse_other_user().into()) } else { Ok(()) }
    }

    fn browser_part(&self) -> String {
        self.identity.vault().hash_to_text("csrf", &self.csrf_cookie)
    }

    fn user_part(&self) -> Option<String> {
        let (kind, user_id) = match self.addressee.get()? {
            Addressee::SignedIn(user_id) => (SIGNED_IN, user_id),
            Addressee::SigningIn(user_id) => (SIGNING_IN, user_id),
        };
        let mac = self.identity.vault().hash_to_text("form-addressee", format!("{user_id} {}", self.csrf_cookie));
        Some(format!("{kind}{mac}"))
    }

    /// With nobody signed in any more it is not: the handler then has no account to act on.
    fn is_for_another(&self, form: &Params) -> bool {
        token_in(form).1.zip(self.user_part()).is_some_and(|(shown, present)| !same_secret(shown, present))
    }

    fn refuse_other_user(&self) -> Response {
        self.problem(StatusCode::CONFLICT, "problem.other_user", None)
    }
}

/// A form that was sent from one of our own pages, in this browser, where no other user has signed in since.
pub struct Submission(pub Page, pub Params);

impl<S: Send + Sync> FromRequest<S> for Submission
where
    Arc<IdentityService>: FromRef<S>,
{
    type Rejection = Response;

    async fn from_request(request: Request, state: &S) -> Result<Self, Response> {
        let UnboundSubmission(page, form) = UnboundSubmission::from_request(request, state).await?;
        if token_in(&form).1.is_some_and(|user| user.starts_with(SIGNED_IN)) {
            page.principal().await.map_err(|fault| page.explain(&PageError::Fault(fault)))?;
        }
        if page.is_for_another(&form) {
            return Err(page.refuse_other_user());
        }
        Ok(Self(page, form))
    }
}

/// The same without the check of the user, for a handler that makes it itself so as to ask the new user afresh.
pub struct UnboundSubmission(pub Page, pub Params);

impl<S: Send + Sync> FromRequest<S> for UnboundSubmission
where
    Arc<IdentityService>: FromRef<S>,
{
    type Rejection = Response;

    async fn from_request(request: Request, state: &S) -> Result<Self, Response> {
        let service = &Arc::<IdentityService>::from_ref(state);
        // The token alone would not stop a sibling domain, which can plant the cookie that goes with it.
        let from_elsewhere = cors::is_from_own_page(service, request.headers(), &[]) == Some(false);
        let Visit(page, form) = Visit::from_request(request, state).await?;
        if from_elsewhere || !same_secret(token_in(&form).0, page.browser_part()) {
            return Err(page.problem(StatusCode::FORBIDDEN, "problem.stale_form", None));
        }
        Ok(Self(page, form))
    }
}
