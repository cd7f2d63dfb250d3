//! Pages that say what went wrong.

use askama::Template;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};

use super::Page;
use crate::base::fault::{Fault, accept_faults};
use crate::web::current_request;

pub type PageResult = Result<Response, PageError>;

#[derive(Debug)]
pub enum PageError {
    /// The application that sent the user here made a mistake; the text is for its developer.
    BadRequest(String),
    /// A link or a half-finished sign-in is too old, or was used.
    Expired,
    /// The upstream provider that a sign-in began with takes no logins any more.
    ProviderOff,
    Fault(Fault),
}

impl From<Fault> for PageError {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}
accept_faults!(PageError);

/// Carries the error to [`Page::explained`], which knows the visitor's language.
#[derive(Clone)]
struct Unexplained(std::sync::Arc<PageError>);

impl IntoResponse for PageError {
    fn into_response(self) -> Response {
        (StatusCode::INTERNAL_SERVER_ERROR, axum::Extension(Unexplained(self.into()))).into_response()
    }
}

#[derive(Template)]
#[template(path = "notice.html")]
struct Notice<'a> {
    page: &'a Page,
    title: &'a str,
    text: &'a str,
    detail: Option<&'a str>,
    request_id: Option<String>,
}

impl Page {
    /// Renders the [`PageError`] that a handler returned.
    pub fn explained(&self, response: Response) -> Response {
        match response.extensions().get::<Unexplained>() {
            Some(Unexplained(error)) => self.explain(error),
            None => response,
        }
    }

    pub fn explain(&self, error: &PageError) -> Response {
        match error {
            PageError::BadRequest(detail) => self.problem(StatusCode::BAD_REQUEST, "problem.bad_request", Some(detail)),
            PageError::Expired => self.problem(StatusCode::BAD_REQUEST, "problem.expired", None),
            PageError::ProviderOff => self.problem(StatusCode::BAD_REQUEST, "problem.provider_off", None),
            PageError::Fault(fault) => {
                let (status, detail) = fault.report();
                self.problem(status, "problem.fault", Some(detail))
            }
        }
    }

    /// A page with the catalogue's `<key>.title` and `<key>.text`, and a reference for whoever is asked to help.
    pub fn problem(&self, status: StatusCode, key: &str, detail: Option<&str>) -> Response {
        self.render(status, &Notice { detail, request_id: Some(current_request().id), ..self.words(key) })
    }

    /// A page with the catalogue's `<key>.title` and `<key>.text`.
    pub fn notice(&self, key: &str) -> Response {
        self.render(StatusCode::OK, &self.words(key))
    }

    fn words(&self, key: &str) -> Notice<'_> {
        let (title, text) = (self.t(&format!("{key}.title")), self.t(&format!("{key}.text")));
        Notice { page: self, title, text, detail: None, request_id: None }
    }
}
