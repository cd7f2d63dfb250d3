//! Who gets into the console. Every page and form is behind [`guard`], so none can forget a check.

use std::collections::HashMap;
use std::ops::Deref;
use std::sync::Arc;

use axum::body::Body;
use axum::extract::{FromRequest, FromRequestParts, Request, State};
use axum::http::StatusCode;
use axum::http::request::Parts;
use axum::middleware::Next;
use axum::response::{IntoResponse, Redirect, Response};
use keystead_core::access::Principal;
use keystead_core::events::Cause;
use keystead_core::mfa::is_strong;
use keystead_core::tenancy::{Refusal, Right, Tenant};
use keystead_core::users::PlatformRole;
use keystead_core::workspaces::Workspace;
use keystead_store as store;

use super::{ConsoleState, Shown};
use crate::admin::is_any_admin;
use crate::base::ReturnTo;
use crate::identity::mfa::{self, Need};
use crate::identity::sign_in::RecentSignIn;
use crate::identity::{AccountError, IdentityService};
use crate::tenancy::TenantAccess;
use crate::web::Params;
use crate::web::html::form::Outcome;
use crate::web::html::{Page, Submission, Visit, ask_for_factor};
use crate::web::json::extract::Path;
use crate::web::json::{ApiError, Explanation};

#[derive(Clone, Copy, PartialEq)]
pub enum Audience {
    Platform,
    /// Also a workspace's owners and admins. Where the path names a `{workspace}`, only its own.
    AnyAdmin,
}

/// An admin's request, once it has passed the gate.
#[derive(Clone)]
pub struct Console(Arc<Admitted>);

pub struct Admitted {
    pub page: Page,
    pub principal: Principal,
    /// The query, or the form.
    pub params: Params,
    /// The page's path under the issuer.
    pub path: String,
    /// This page; for a form, the one that it was sent from.
    pub here: ReturnTo,
    /// The workspace that the path names, and the admin's access to it.
    pub workspace: Option<(Workspace, TenantAccess)>,
}

/// The reply in place of the page. Where it is an API error, the guard shows its message.
pub struct Refused(Box<Response>);

impl<E: Into<ApiError>> From<E> for Refused {
    fn from(error: E) -> Self {
        Self(error.into().into_response().into())
    }
}

impl IntoResponse for Refused {
    fn into_response(self) -> Response {
        *self.0
    }
}

pub async fn guard(State((state, audience)): State<(ConsoleState, Audience)>, request: Request, next: Next) -> Outcome {
    let (mut parts, body) = request.into_parts();
    let (is_visit, request) = (parts.method.is_safe(), Request::from_parts(parts.clone(), body));
    let (page, params) = match is_visit {
        true => Visit::from_request(request, &state).await.map(|Visit(page, params)| (page, params))?,
        false => Submission::from_request(request, &state).await.map(|Submission(page, form)| (page, form))?,
    };
    let service = &state.identity;
    let path = service.route_of(parts.uri.path()).to_owned();
    let here = match is_visit {
        true => ReturnTo::new(&service.issuer, &service.path(&without_outcome(&path, parts.uri.query()))),
        false => page.return_to(&params),
    };
    let principal = admit(&page, audience, &here).await?;
    let (workspace, refusal) = match enter_workspace(&page, &mut parts, &principal).await {
        Ok(workspace) => (workspace, None),
        Err(refusal) => (None, Some(refusal)),
    };
    let console = Console(Arc::new(Admitted { page, principal, params, path, here, workspace }));
    parts.extensions.insert(console.clone());
    let response = match refusal {
        Some(refusal) => refusal.into_response(),
        None => next.run(Request::from_parts(parts, Body::empty())).await,
    };
    Ok(match response.extensions().get::<Explanation>() {
        Some(Explanation(message)) => console.refuse(response.status(), message, is_visit),
        None => response,
    })
}

fn without_outcome(path: &str, query: Option<&str>) -> String {
    let kept: Vec<_> = query.unwrap_or_default().split('&').filter(|pair| !["", "done=1"].contains(pair)).collect();
    if kept.is_empty() { path.into() } else { format!("{path}?{}", kept.join("&")) }
}

async fn admit(page: &Page, audience: Audience, here: &ReturnTo) -> Outcome<Principal> {
    let principal = page.principal().await?.ok_or_else(|| page.to_login(here, None))?;
    let is_welcome = match audience {
        Audience::Platform => principal.platform_role() == PlatformRole::Admin,
        Audience::AnyAdmin => is_any_admin(&principal),
    };
    if !is_welcome {
        return Err(page.problem(StatusCode::FORBIDDEN, "problem.not_admin", None).into());
    }
    if is_strong(&principal.session.amr) || principal.session.is_break_glass() {
        return Ok(principal);
    }
    Err(match mfa::step_up(&page.identity, &principal, Need::Strong).await {
        AccountError::MfaRequired(challenge) => ask_for_factor(page, challenge, here).into(),
        AccountError::RecentLoginRequired => page.to_login(here, Some(&principal.user.email)).into(),
        error => page.stop(error, here),
    })
}

async fn enter_workspace(
    page: &Page,
    parts: &mut Parts,
    principal: &Principal,
) -> Result<Option<(Workspace, TenantAccess)>, ApiError> {
    let service = &page.identity;
    let Path::<HashMap<String, String>>(named) = Path::from_request_parts(parts, service).await?;
    let Some(id) = named.get("workspace") else { return Ok(None) };
    let tenant = Tenant::Workspace(id);
    let cause = page.requester.cause(&principal.user.id);
    let access = match principal.platform_role() {
        PlatformRole::Admin => TenantAccess::of_platform_admin(service, principal, tenant, cause).await?,
        PlatformRole::User => TenantAccess::of_member(service, principal, tenant, Right::Administer, cause)?,
    };
    let workspace = store::workspaces::find(&mut *service.store.conn().await?, id).await?;
    Ok(Some((workspace.ok_or(tenant.not_found())?, access)))
}

impl Console {
    pub fn identity(&self) -> &IdentityService {
        &self.page.identity
    }

    pub fn is_platform_admin(&self) -> bool {
        self.principal.platform_role() == PlatformRole::Admin
    }

    pub fn cause(&self) -> Cause {
        self.page.requester.cause(&self.principal.user.id)
    }

    pub fn workspace_id(&self) -> Option<&str> {
        self.workspace.as_ref().map(|(workspace, _)| workspace.id.as_str())
    }

    /// For pages that exist only within a workspace.
    pub fn within(&self) -> Result<&(Workspace, TenantAccess), Refusal> {
        self.workspace.as_ref().ok_or(Refusal::NotFound("workspace"))
    }

    pub fn access(&self) -> Result<&TenantAccess, Refusal> {
        self.within().map(|(_, access)| access)
    }

    /// An admin whose sign-in is too old goes to the login page, and comes back.
    pub async fn recent_sign_in(&self) -> Result<RecentSignIn<'_>, Refused> {
        RecentSignIn::in_console(self.identity(), &self.principal).await.map_err(|error| match error {
            AccountError::RecentLoginRequired => {
                Refused(self.page.to_login(&self.here, Some(&self.principal.user.email)).into())
            }
            error => error.into(),
        })
    }

    /// Back to the page that the form was sent from.
    pub fn done(&self) -> Shown {
        let here = self.here.to_string();
        Ok(Redirect::to(&format!("{here}{}done=1", if here.contains('?') { '&' } else { '?' })).into_response())
    }
}

impl Deref for Console {
    type Target = Admitted;

    fn deref(&self) -> &Admitted {
        &self.0
    }
}

impl FromRequestParts<ConsoleState> for Console {
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, _: &ConsoleState) -> Result<Self, ApiError> {
        Ok(parts.extensions.get::<Self>().cloned().ok_or_else(|| anyhow::anyhow!("the page is behind no guard"))?)
    }
}
