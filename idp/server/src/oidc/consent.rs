//! Asking a user whether a client may have what it asks for.

use askama::Template;
use keystead_core::clients::Client;
use keystead_core::scopes::Scopes;

use crate::web::html::Page;

#[derive(Template)]
#[template(path = "consent.html")]
pub struct Consent<'a> {
    pub page: &'a Page,
    pub client: &'a Client,
    pub email: &'a str,
    pub scopes: &'a Scopes,
    /// Where the answer goes: a name can be made up, an address cannot.
    pub destination: Option<String>,
    /// For a device, the code that it must be showing.
    pub user_code: Option<&'a str>,
    pub action: &'a str,
    /// The hidden field that says what is being answered.
    pub subject: (&'a str, &'a str),
}

impl Consent<'_> {
    fn permissions(&self) -> Vec<String> {
        let describe = |scope| match self.page.locale.lookup(&format!("scope.{scope}")) {
            Some(text) => text.to_owned(),
            None => self.page.t_with("consent.other_scope", "scope", scope),
        };
        self.scopes.iter().map(describe).collect()
    }
}
