//! OpenID Connect RP-Initiated Logout.

use askama::Template;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Redirect, Response};
use keystead_core::access::Principal;
use keystead_core::tokens::IdTokenHint;
use url::Url;

use super::detour::{Arrival, Detour};
use crate::base::Base;
use crate::identity::sign_in;
use crate::web::Params;
use crate::web::cookies::{self, SetCookie};
use crate::web::html::form::Form;
use crate::web::html::{Page, PageResult, Submission, Visit};

pub const CONFIRM_PATH: &str = "/oidc/logout/confirm";

/// The value of `everywhere` when its button promises no more than one workspace's sessions.
const IN_WORKSPACE: &str = "workspace";

/// What the confirmation form carries along, to be checked again.
const CARRIED: [&str; 4] = ["id_token_hint", "client_id", "post_logout_redirect_uri", "state"];

#[derive(Template)]
#[template(path = "logout.html")]
struct Confirm<'a> {
    page: &'a Page,
    carried: Vec<(&'a str, &'a str)>,
    mistake: Option<&'a str>,
    is_confined: bool,
}

struct LogoutRequest {
    hint: IdTokenHint,
    redirect: Option<Url>,
}

/// Without a hint nothing is known about who asks, so nobody is redirected anywhere (§3).
fn read(base: &Base, params: &Params) -> Result<Option<LogoutRequest>, &'static str> {
    if params.repeated().is_some() {
        return Err("a parameter is given twice");
    }
    let Some(hint) = params.get("id_token_hint") else { return Ok(None) };
    let hint = IdTokenHint::verify(hint, &base.issuer, &base.catalog.keys(), base.now());
    let hint = hint.ok_or("id_token_hint is not an ID token from this provider, or its key has been retired")?;
    if params.get("client_id").is_some_and(|id| id != hint.aud) {
        return Err("client_id is not the client that id_token_hint was issued to");
    }
    let Some(uri) = params.get("post_logout_redirect_uri") else {
        return Ok(Some(LogoutRequest { hint, redirect: None }));
    };

    let registered =
        base.catalog.client(&hint.aud).is_some_and(|c| c.settings.post_logout_redirect_uris.iter().any(|u| u == uri));
    let redirect = Url::parse(uri).ok().filter(|_| registered);
    let mut redirect = redirect.ok_or("post_logout_redirect_uri is not among the client's postLogoutRedirectUris")?;
    if let Some(state) = params.get("state") {
        redirect.query_pairs_mut().append_pair("state", state);
    }
    Ok(Some(LogoutRequest { hint, redirect: Some(redirect) }))
}

pub async fn start(arrival: Arrival, Visit(page, params): Visit) -> PageResult {
    let current = page.principal().await?;
    let mistake = match read(&page.identity, &params) {
        // A server calling for its user has no cookie, nor has a form posted from another site.
        Ok(Some(request)) if current.as_ref().is_none_or(|principal| principal.session.id == request.hint.sid) => {
            sign_in::sign_out(&page.identity, &page.requester, &request.hint.sub, &request.hint.sid).await?;
            let cookie = current.as_ref().map(|_| SetCookie::removal(&page.identity, cookies::SESSION));
            return Ok((cookie, farewell(&page, &arrival, current.as_ref(), Some(request))).into_response());
        }
        // §2: any site could have sent this, so the user must agree.
        other => other.err(),
    };
    let carried = CARRIED.into_iter().filter_map(|name| Some((name, params.get(name)?))).collect();
    let status = if mistake.is_some() { StatusCode::BAD_REQUEST } else { StatusCode::OK };
    let is_confined = current.is_some_and(|principal| principal.session.confined_to.is_some());
    Ok(page.render(status, &Confirm { page: &page, carried, mistake, is_confined }))
}

pub async fn confirm(arrival: Arrival, Submission(page, form): Submission) -> PageResult {
    let (service, requester) = (&page.identity, &page.requester);
    let current = page.principal().await?;
    let everywhere = form.get("everywhere");
    match &current {
        Some(principal) if everywhere.is_some() => sign_in::sign_out_everywhere(service, requester, principal).await?,
        Some(principal) => sign_in::sign_out(service, requester, &principal.user.id, &principal.session.id).await?,
        None => {}
    }
    let request = read(service, &form).ok().flatten();
    if let Some(LogoutRequest { hint, .. }) = &request {
        sign_in::sign_out(service, requester, &hint.sub, &hint.sid).await?;
    }
    let has_redirect = request.as_ref().is_some_and(|request| request.redirect.is_some());
    let is_confined = current.as_ref().is_some_and(|principal| principal.session.confined_to.is_some());
    // A redirect would pass for success, so there is none where less was done than the button promised.
    let farewell = match everywhere {
        Some(_) if current.is_none() => sessions_remain(&page, "logout.session_over"),
        Some(promised) if is_confined && !(promised == IN_WORKSPACE && has_redirect) => {
            sessions_remain(&page, "logout.workspace_done")
        }
        Some(_) if !has_redirect => page.notice("logout.everywhere_done"),
        _ => farewell(&page, &arrival, current.as_ref(), request),
    };
    Ok((SetCookie::removal(service, cookies::SESSION), farewell).into_response())
}

/// Says which sessions may be left, and leads through a sign-in to where they can be ended.
fn sessions_remain(page: &Page, key: &str) -> Response {
    let link = page.login_link(&page.here("/oidc/logout"), None);
    Form::choices(page, key, [(link, "logout.sign_in_first".to_owned())]).respond(StatusCode::OK)
}

fn farewell(page: &Page, arrival: &Arrival, current: Option<&Principal>, request: Option<LogoutRequest>) -> Response {
    let Some(LogoutRequest { hint, redirect: Some(url) }) = request else { return page.notice("logout.done") };
    // A client's author can put their own ID token into a link for others to follow.
    let is_own = current.is_some_and(|principal| principal.user.id == hint.sub);
    let uri = url.as_str();
    if is_own || page.identity.catalog.client(&hint.aud).is_some_and(|client| !arrival.needs_detour(&client, uri)) {
        return Redirect::to(uri).into_response();
    }
    page.render(StatusCode::OK, &Detour { page, title: "logout.done.title", detail: None, uri, fields: Vec::new() })
}
