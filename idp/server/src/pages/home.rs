//! Where a sign-in that no application asked for ends.

use askama::Template;
use axum::http::StatusCode;

use crate::base::ReturnTo;
use crate::web::html::{Page, PageResult};

#[derive(Template)]
#[template(path = "home.html")]
struct Home<'a> {
    page: &'a Page,
    email: &'a str,
    is_admin: bool,
}

pub async fn show(page: Page) -> PageResult {
    Ok(match page.principal().await? {
        Some(principal) => {
            let (email, is_admin) = (&principal.user.email, crate::admin::is_any_admin(&principal));
            page.render(StatusCode::OK, &Home { page: &page, email, is_admin })
        }
        None => page.to_login(&ReturnTo::new(&page.identity.issuer, ""), None),
    })
}
