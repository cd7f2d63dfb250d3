//! A request that waits for its user, as it travels in a URL or a form.

use chrono::TimeDelta;
use keystead_core::access::Principal;
use keystead_core::authorize::{Prompt, Request};
use keystead_core::clock::Timestamp;
use keystead_core::scopes;
use serde::{Deserialize, Serialize};

use super::{AuthorizationRequest, RESUME_PATH};
use crate::base::{Base, ReturnTo};
use crate::web::Params;
use crate::web::html::{Page, PageError};

const STAMP_PURPOSE: &str = "authorization-request";
pub const FIELD: &str = "request";
/// As long as a verification link, which may stand between a request and its sign-in.
const LONGEST_WAIT: TimeDelta = TimeDelta::hours(24);

/// [`Request`] explains the fields.
#[derive(Serialize, Deserialize)]
pub struct Pending {
    pub request: AuthorizationRequest,
    received_at: Timestamp,
    found_authenticated_at: Option<Timestamp>,
    pub asked: Option<String>,
}

fn awaited_request(base: &Base, return_to: &ReturnTo) -> Option<AuthorizationRequest> {
    let return_to = return_to.to_string();
    let (_, stamped) =
        url::form_urlencoded::parse(return_to.split_once('?')?.1.as_bytes()).find(|(name, _)| name == FIELD)?;
    Some(base.vault().read_stamped::<Pending>(STAMP_PURPOSE, &stamped)?.request)
}

/// Whether the request waiting at `return_to` cares when the user signed in.
pub fn awaits_fresh_sign_in(base: &Base, return_to: &ReturnTo) -> bool {
    awaited_request(base, return_to).is_some_and(|request| request.max_age.is_some() || request.prompts(Prompt::Login))
}

/// The workspace that the request waiting at `return_to` names, else its client's.
pub fn awaited_workspace(base: &Base, return_to: &ReturnTo) -> Option<String> {
    let request = awaited_request(base, return_to)?;
    request.context.workspace_id.or_else(|| base.catalog.client(&request.client_id)?.workspace_id.clone())
}

impl Pending {
    pub fn new(request: AuthorizationRequest, principal: Option<&Principal>, now: Timestamp) -> Self {
        let found_authenticated_at = principal.map(|principal| principal.session.authenticated_at);
        Self { request, received_at: now, found_authenticated_at, asked: None }
    }

    pub fn read(page: &Page, params: &Params) -> Result<Self, PageError> {
        let pending = page.identity.vault().read_stamped::<Self>(STAMP_PURPOSE, params.field(FIELD));
        pending.filter(|pending| page.identity.now() < pending.received_at + LONGEST_WAIT).ok_or(PageError::Expired)
    }

    pub fn return_to(&self, page: &Page) -> ReturnTo {
        ReturnTo::new(&page.identity.issuer, &page.link_with(RESUME_PATH, &[(FIELD, &self.stamped(page))]))
    }

    pub fn stamped(&self, page: &Page) -> String {
        page.identity.vault().stamp(STAMP_PURPOSE, self)
    }

    pub fn facts(&self) -> Request<'_> {
        let request = &self.request;
        Request {
            prompts: &request.prompts,
            signup_hint: request.signup_hint,
            max_age: request.max_age,
            subject: request.subject.as_deref(),
            second_factor: request.second_factor,
            has_admin_scope: request.scopes.contains(scopes::ADMIN),
            received_at: self.received_at,
            found_authenticated_at: self.found_authenticated_at,
            asked: self.asked.as_deref(),
        }
    }
}
