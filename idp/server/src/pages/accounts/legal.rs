//! The terms and the privacy notice.

use askama::Template;
use axum::extract::Path;
use axum::http::StatusCode;

use crate::identity::accounts::legal::{self, Document};
use crate::web::html::form::Outcome;
use crate::web::html::{Page, Submission};

#[derive(Template)]
#[template(path = "legal.html")]
struct Legal<'a> {
    page: &'a Page,
    title: &'a str,
    document: Option<&'a Document>,
    can_accept: bool,
}

pub async fn show(Path(name): Path<String>, page: Page) -> Outcome {
    let Some(title) = page.locale.lookup(&format!("legal.name.{name}")) else {
        return Ok(page.problem(StatusCode::NOT_FOUND, "problem.not_found", None));
    };
    let outstanding = match page.principal().await?.filter(|principal| principal.session.confined_to.is_none()) {
        Some(principal) => {
            page.identity.legal.outstanding(&mut *page.identity.store.conn().await?, &principal.user.id).await?
        }
        None => Vec::new(),
    };
    let can_accept = outstanding.contains(&name.as_str());
    Ok(page
        .render(StatusCode::OK, &Legal { page: &page, title, document: page.identity.legal.find(&name), can_accept }))
}

pub async fn accept(Path(name): Path<String>, Submission(page, form): Submission) -> Outcome {
    let principal = page.signed_in("/me").await?;
    let cause = page.requester.cause(&principal.user.id);
    page.saved(legal::accept(&page.identity, &cause, &principal, &name, form.field("version")).await)
}
