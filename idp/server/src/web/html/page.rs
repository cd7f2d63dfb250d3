//! What a handler of a page starts from: the visitor's language, CSRF token and session.

use std::convert::Infallible;
use std::sync::{Arc, OnceLock};

use askama::Template;
use axum::extract::{FromRef, FromRequest, FromRequestParts, Request};
use axum::http::StatusCode;
use axum::http::header::{CONTENT_SECURITY_POLICY, REFERRER_POLICY, X_FRAME_OPTIONS};
use axum::http::request::Parts;
use axum::response::{Html, IntoResponse, Redirect, Response};
use keystead_core::access::Principal;
use keystead_core::random;

use super::submission::Addressee;
use super::{PageError, assets};
use crate::base::fault::Fault;
use crate::base::i18n::Locale;
use crate::base::{Requester, ReturnTo};
use crate::identity::{IdentityService, sign_in};
use crate::web::cookies::{self, SetCookie};
use crate::web::{Params, accepted_languages};

/// No `form-action`: browsers apply it to the redirects after a form too, and those lead to the client.
const POLICY: &str = "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self' data:; \
                      connect-src 'self'; base-uri 'none'; frame-ancestors 'none'";

#[derive(Clone)]
pub struct Page {
    pub identity: Arc<IdentityService>,
    pub requester: Requester,
    pub locale: Locale,
    /// Whether `ui_locales` chose the language; links then pass it on.
    locale_was_chosen: bool,
    session_cookie: Option<String>,
    pub(super) csrf_cookie: String,
    csrf_cookie_is_new: bool,
    /// The user whom this page's forms are bound to, once the handler has learnt of one.
    pub(super) addressee: Arc<OnceLock<Addressee>>,
}

impl Page {
    pub fn new(parts: &Parts, identity: &Arc<IdentityService>) -> Self {
        let csrf_cookie = cookies::read(&parts.headers, cookies::CSRF);
        let page = Self {
            identity: identity.clone(),
            requester: Requester::new(parts, identity),
            locale: Locale::negotiate(&accepted_languages(&parts.headers)).unwrap_or_default(),
            locale_was_chosen: false,
            session_cookie: cookies::read(&parts.headers, cookies::SESSION),
            csrf_cookie_is_new: csrf_cookie.is_none(),
            csrf_cookie: csrf_cookie.unwrap_or_else(random::token),
            addressee: Arc::default(),
        };
        page.speaking(Params::from_query(parts).unwrap_or_default().get("ui_locales"))
    }

    pub fn speaking(self, ui_locales: Option<&str>) -> Self {
        match ui_locales.and_then(Locale::negotiate) {
            Some(locale) => Self { locale, locale_was_chosen: true, ..self },
            None => self,
        }
    }

    /// Who is signed in with this browser. The page's forms then count for no other user.
    pub async fn principal(&self) -> Result<Option<Principal>, Fault> {
        let principal = sign_in::resume(&self.identity, self.session_cookie.as_deref()).await?;
        if let Some(principal) = &principal {
            self.addressee.get_or_init(|| Addressee::SignedIn(principal.user.id.clone()));
        }
        Ok(principal)
    }

    pub fn t(&self, key: &str) -> &'static str {
        self.locale.text(key)
    }

    /// A message with one placeholder filled.
    pub fn t_with(&self, key: &str, name: &str, value: &str) -> String {
        self.locale.format(key, &[(name, value)])
    }

    /// The address of one of our pages, in this language.
    pub fn link(&self, path: &str) -> String {
        self.link_with(path, &[])
    }

    pub fn link_with(&self, path: &str, query: &[(&str, &str)]) -> String {
        self.with_query(self.identity.path(path), query)
    }

    /// Where a request says that it goes on to.
    pub fn return_to(&self, params: &Params) -> ReturnTo {
        ReturnTo::new(&self.identity.issuer, params.field("return_to"))
    }

    /// One of our pages, to come back to.
    pub fn here(&self, path: &str) -> ReturnTo {
        ReturnTo::new(&self.identity.issuer, &self.link(path))
    }

    pub fn asset(&self, name: &str) -> String {
        self.identity.path(&assets::path(name))
    }

    pub fn logo(&self) -> String {
        self.identity.policy().brand.logo.map_or_else(|| self.asset("mark.svg"), String::from)
    }

    pub fn to_login(&self, return_to: &ReturnTo, login_hint: Option<&str>) -> Response {
        Redirect::to(&self.login_link(return_to, login_hint)).into_response()
    }

    pub fn login_link(&self, return_to: &ReturnTo, login_hint: Option<&str>) -> String {
        self.entrance(self.identity.settings.login_url.as_ref(), "/login", return_to, login_hint)
    }

    pub fn to_registration(&self, return_to: &ReturnTo, login_hint: Option<&str>) -> Response {
        Redirect::to(&self.registration_link(return_to, login_hint)).into_response()
    }

    pub fn registration_link(&self, return_to: &ReturnTo, login_hint: Option<&str>) -> String {
        self.entrance(self.identity.settings.register_url.as_ref(), "/register", return_to, login_hint)
    }

    fn entrance(&self, elsewhere: Option<&url::Url>, hosted: &str, return_to: &ReturnTo, hint: Option<&str>) -> String {
        let (target, return_to) = match elsewhere {
            Some(url) => (url.to_string(), format!("{}{return_to}", self.identity.issuer.origin())),
            None => (self.identity.path(hosted), return_to.to_string()),
        };
        let query = [("return_to", return_to.as_str()), ("login_hint", hint.unwrap_or_default())];
        self.with_query(target, &query)
    }

    /// Empty values are left out.
    fn with_query(&self, target: String, query: &[(&str, &str)]) -> String {
        let mut encoded = url::form_urlencoded::Serializer::new(String::new());
        encoded.extend_pairs(query.iter().filter(|(_, value)| !value.is_empty()));
        if self.locale_was_chosen {
            encoded.append_pair("ui_locales", &self.locale.to_string());
        }
        match encoded.finish() {
            query if query.is_empty() => target,
            query => format!("{target}{}{query}", if target.contains('?') { '&' } else { '?' }),
        }
    }

    pub fn render(&self, status: StatusCode, template: &impl Template) -> Response {
        let html = match template.render() {
            Ok(html) => html,
            Err(error) => return Fault::from(error).report().into_response(),
        };
        let cookie = self
            .csrf_cookie_is_new
            .then(|| SetCookie::new(&self.identity, cookies::CSRF, self.csrf_cookie.clone(), None));
        let policy = match self.identity.policy().brand.logo {
            Some(logo) => POLICY.replace("img-src", &format!("img-src {}", logo.origin().ascii_serialization())),
            None => POLICY.to_owned(),
        };
        // Not `no-referrer`, under which browsers would send `Origin: null` with our own forms.
        let headers =
            [(CONTENT_SECURITY_POLICY, policy.as_str()), (X_FRAME_OPTIONS, "DENY"), (REFERRER_POLICY, "same-origin")];
        (status, cookie, headers, Html(html)).into_response()
    }
}

impl<S: Send + Sync> FromRequestParts<S> for Page
where
    Arc<IdentityService>: FromRef<S>,
{
    type Rejection = Infallible;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Infallible> {
        let service = &Arc::<IdentityService>::from_ref(state);
        Ok(Self::new(parts, service))
    }
}

/// A request for a page with its parameters, which any site may have caused: it must change nothing unasked.
pub struct Visit(pub Page, pub Params);

impl<S: Send + Sync> FromRequest<S> for Visit
where
    Arc<IdentityService>: FromRef<S>,
{
    type Rejection = Response;

    async fn from_request(request: Request, state: &S) -> Result<Self, Response> {
        let service = &Arc::<IdentityService>::from_ref(state);
        let (parts, body) = request.into_parts();
        let page = Page::new(&parts, service);
        match Params::read(&parts, body).await {
            Ok(params) => Ok(Self(page.speaking(params.get("ui_locales")), params)),
            Err(error) => Err(page.explain(&PageError::BadRequest(error.to_string()))),
        }
    }
}
