//! The provider's public address, and the endpoints under it.

use std::fmt;
use std::str::FromStr;

use url::{Host, Url};

pub mod paths {
    pub const AUTHORIZE: &str = "/oidc/authorize";
    pub const DEVICE: &str = "/oidc/device";
    pub const DISCOVERY: &str = "/.well-known/openid-configuration";
    pub const INTROSPECT: &str = "/oidc/introspect";
    pub const JWKS: &str = "/.well-known/jwks.json";
    pub const LOGOUT: &str = "/oidc/logout";
    pub const PAR: &str = "/oidc/par";
    pub const REVOKE: &str = "/oidc/revoke";
    pub const SSO_CALLBACK: &str = "/sso/callback";
    pub const TOKEN: &str = "/oidc/token";
    pub const USERINFO: &str = "/oidc/userinfo";
}

/// The `iss` of every token. It never ends in a slash.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Issuer {
    text: String,
    origin_len: usize,
}

#[derive(Debug, thiserror::Error, PartialEq, Eq)]
pub enum InvalidIssuer {
    #[error("it is not a URL ({0}); write it like https://id.example.com")]
    Malformed(#[from] url::ParseError),
    #[error("it must start with https://, unless its host is localhost or a loopback address")]
    Insecure,
    #[error("it must have no user name, query or fragment")]
    Decorated,
    #[error("its path may hold only letters, digits and - . _ ~ /")]
    Path,
}

impl Issuer {
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// Scheme, host and port, as a browser's `Origin` header has them.
    pub fn origin(&self) -> &str {
        &self.text[..self.origin_len]
    }

    /// Empty, or a path with a leading slash.
    pub fn base_path(&self) -> &str {
        &self.text[self.origin_len..]
    }

    pub fn is_https(&self) -> bool {
        self.text.starts_with("https:")
    }

    pub fn url(&self, path: &str) -> String {
        format!("{}{path}", self.text)
    }
}

impl FromStr for Issuer {
    type Err = InvalidIssuer;

    fn from_str(text: &str) -> Result<Self, InvalidIssuer> {
        let url = Url::parse(text)?;
        if !is_secure(&url) {
            return Err(InvalidIssuer::Insecure);
        }
        if url.query().is_some() || url.fragment().is_some() || !url.username().is_empty() || url.password().is_some() {
            return Err(InvalidIssuer::Decorated);
        }
        let path = url.path().trim_end_matches('/');
        if path.contains("//") || !path.chars().all(|c| c.is_ascii_alphanumeric() || "-._~/".contains(c)) {
            return Err(InvalidIssuer::Path);
        }
        let origin = url.origin().ascii_serialization();
        Ok(Self { text: format!("{origin}{path}"), origin_len: origin.len() })
    }
}

impl fmt::Display for Issuer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// Whether nobody on the network can read what is sent to `url`.
pub fn is_secure(url: &Url) -> bool {
    url.scheme() == "https" || (url.scheme() == "http" && is_loopback(url))
}

pub fn is_loopback(url: &Url) -> bool {
    match url.host() {
        Some(Host::Domain(name)) => name == "localhost",
        Some(Host::Ipv4(address)) => address.is_loopback(),
        Some(Host::Ipv6(address)) => address.is_loopback(),
        None => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_is_kept_without_its_trailing_slash() {
        let issuer: Issuer = "https://example.com:8443/id/".parse().unwrap();
        assert_eq!((issuer.origin(), issuer.base_path()), ("https://example.com:8443", "/id"));
        assert_eq!(issuer.url(paths::TOKEN), "https://example.com:8443/id/oidc/token");
    }

    #[test]
    fn plain_http_is_for_loopback_only() {
        assert!("http://[::1]:8082".parse::<Issuer>().is_ok());
        assert_eq!("http://localhost.example.com".parse::<Issuer>(), Err(InvalidIssuer::Insecure));
        assert_eq!("https://example.com/?a=b".parse::<Issuer>(), Err(InvalidIssuer::Decorated));
    }
}
