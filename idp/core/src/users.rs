//! People. A user exists once and belongs to many workspaces.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::clock::Timestamp;
use crate::ids::IdKind;

const LONGEST_EMAIL: usize = 254;

/// Stored, and handed to queries, as one JSON value: the names are the columns of `users`.
#[derive(Clone, Debug, PartialEq, Deserialize)]
pub struct User {
    pub id: String,
    pub email: String,
    pub email_verified_at: Option<Timestamp>,
    pub name: String,
    pub first_surname: Option<String>,
    pub second_surname: Option<String>,
    pub tax_id: Option<String>,
    pub locale: Option<String>,
    pub phone_number: Option<String>,
    pub phone_verified_at: Option<Timestamp>,
    pub address: Option<String>,
    pub role: PlatformRole,
    pub status: UserStatus,
    /// The address is in one of the platform's own domains.
    pub internal: bool,
    /// Set until an administrator lets the user in.
    pub waitlisted_at: Option<Timestamp>,
    pub last_workspace_id: Option<String>,
    pub created_at: Timestamp,
    pub updated_at: Timestamp,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[derive(schemars::JsonSchema, utoipa::ToSchema, strum::Display, strum::EnumString, strum::IntoStaticStr)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum PlatformRole {
    Admin,
    User,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[derive(schemars::JsonSchema, utoipa::ToSchema, strum::Display, strum::EnumString, strum::IntoStaticStr)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum UserStatus {
    Created,
    AwaitingPassword,
    Active,
    Suspended,
    Deleted,
}

impl User {
    /// Someone who has only been named so far: not verified, and unable to sign in.
    pub fn new(email: &Email, name: &str, now: Timestamp) -> Self {
        Self { email: email.to_string(), ..Self::unaddressed(name, now) }
    }

    pub(crate) fn unaddressed(name: &str, now: Timestamp) -> Self {
        Self {
            id: IdKind::User.generate(),
            email: String::new(),
            email_verified_at: None,
            name: name.to_owned(),
            first_surname: None,
            second_surname: None,
            tax_id: None,
            locale: None,
            phone_number: None,
            phone_verified_at: None,
            address: None,
            role: PlatformRole::User,
            status: UserStatus::Created,
            internal: false,
            waitlisted_at: None,
            last_workspace_id: None,
            created_at: now,
            updated_at: now,
        }
    }

    /// Someone whose address an administrator or a trusted provider vouches for.
    pub fn verified(email: &Email, name: &str, now: Timestamp) -> Self {
        Self { email_verified_at: Some(now), status: UserStatus::Active, ..Self::new(email, name, now) }
    }

    pub fn is_active(&self) -> bool {
        self.status == UserStatus::Active
    }
}

/// An address in the one spelling that is stored and compared: trimmed, and in lower case.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Email(String);

#[derive(Debug, thiserror::Error, PartialEq, Eq)]
#[error("this is not an email address; write it like name@example.com")]
pub struct InvalidEmail;

impl Email {
    pub fn as_str(&self) -> &str {
        &self.0
    }

    pub fn local_part(&self) -> &str {
        self.0.split_once('@').map_or("", |(local, _)| local)
    }

    pub fn domain(&self) -> &str {
        self.0.split_once('@').map_or("", |(_, domain)| domain)
    }
}

impl FromStr for Email {
    type Err = InvalidEmail;

    /// The local part is ASCII and the domain becomes punycode, so that no look-alike folds into another's address.
    fn from_str(text: &str) -> Result<Self, InvalidEmail> {
        let (local, domain) = text.trim().split_once('@').ok_or(InvalidEmail)?;
        let Ok(url::Host::Domain(host)) = url::Host::parse(domain) else { return Err(InvalidEmail) };
        let made_of = |text: &str, marks: &str| {
            text.split('.')
                .all(|part| !part.is_empty() && part.chars().all(|c| c.is_ascii_alphanumeric() || marks.contains(c)))
        };
        let address = format!("{}@{host}", local.to_ascii_lowercase());
        let valid = made_of(local, "!#$%&'*+-/=?^_`{|}~") && made_of(&host, "-") && !domain.contains('%');
        if valid && address.len() <= LONGEST_EMAIL { Ok(Self(address)) } else { Err(InvalidEmail) }
    }
}

impl fmt::Display for Email {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_address_has_one_spelling() {
        assert_eq!(" Ana.O'Neil+x@Example.COM\n".parse::<Email>().unwrap().as_str(), "ana.o'neil+x@example.com");
        assert_eq!("a@münchen.example".parse::<Email>().unwrap().domain(), "xn--mnchen-3ya.example");
    }

    #[test]
    fn what_could_pass_for_another_address_or_break_a_header_is_refused() {
        for text in ["", "a", "a@", "@b.c", "a@b@c", "a b@c.d", "a\r\nBcc:x@c.d", "\u{212a}@c.d", "a@c%2ed", "a@c.d."] {
            assert_eq!(text.parse::<Email>(), Err(InvalidEmail), "{text:?}");
        }
    }
}
