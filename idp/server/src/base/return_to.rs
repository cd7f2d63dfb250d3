//! Where to go on after signing in: one of our own pages, never another site.

use std::fmt;

use axum::response::Redirect;
use keystead_core::issuer::Issuer;
use url::{Position, Url};

/// A path and query under the issuer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReturnTo(String);

impl ReturnTo {
    /// Anything that leads elsewhere becomes the home page.
    pub fn new(issuer: &Issuer, wanted: &str) -> Self {
        let home = format!("{}/", issuer.base_path());
        // Resolved as a browser would, so that no spelling means one thing here and another there.
        let resolved = Url::parse(&issuer.url("/")).and_then(|base| base.join(wanted)).ok().filter(|url| {
            &url[..Position::BeforePath] == issuer.origin()
                && url.path().starts_with(&home)
                && !url.path().starts_with("//")
        });
        Self(resolved.map_or(home, |url| url[Position::BeforePath..Position::AfterQuery].to_owned()))
    }

    pub fn redirect(&self) -> Redirect {
        Redirect::to(&self.0)
    }
}

impl fmt::Display for ReturnTo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_our_own_pages_are_returned_to() {
        let root = "https://id.example".parse().unwrap();
        assert_eq!(ReturnTo::new(&root, "https://id.example/device?a=b#c").0, "/device?a=b");
        let elsewhere = ["//a.example", "/\\a.example", "/\t/a.example", "/.//a.example", "javascript:x", ""];
        for wanted in elsewhere.into_iter().chain(["https://id.example@a.example/x", "http://id.example/x"]) {
            assert_eq!(ReturnTo::new(&root, wanted).0, "/", "{wanted:?}");
        }
        let nested = "https://example.com/id".parse().unwrap();
        assert_eq!(ReturnTo::new(&nested, "/id/device").0, "/id/device");
        assert_eq!(ReturnTo::new(&nested, "/id/../shop").0, "/id/");
    }
}
