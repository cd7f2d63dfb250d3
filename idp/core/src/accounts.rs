//! Who may register, and what a profile may hold.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use crate::users::{Email, PlatformRole};

pub const LONGEST_NAME: usize = 200;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[derive(utoipa::ToSchema, strum::Display, strum::EnumString, strum::VariantNames)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum RegistrationMode {
    Open,
    DomainRestricted,
    #[default]
    InviteOnly,
    Waitlist,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Admission {
    Admitted,
    Waitlisted,
    DomainNotAllowed,
    NotInvited,
}

pub struct RegistrationRules<'a> {
    pub mode: RegistrationMode,
    pub allowed_domains: &'a [String],
    pub internal_domains: &'a [String],
    pub internal_role: PlatformRole,
}

impl RegistrationRules<'_> {
    pub fn admit(&self, email: &Email, is_invited: bool) -> Admission {
        let is_listed = self.is_internal(email) || self.allowed_domains.iter().any(|domain| domain == email.domain());
        match self.mode {
            _ if is_invited => Admission::Admitted,
            RegistrationMode::Open => Admission::Admitted,
            RegistrationMode::DomainRestricted | RegistrationMode::Waitlist if is_listed => Admission::Admitted,
            RegistrationMode::DomainRestricted => Admission::DomainNotAllowed,
            RegistrationMode::Waitlist => Admission::Waitlisted,
            RegistrationMode::InviteOnly => Admission::NotInvited,
        }
    }

    pub fn is_internal(&self, email: &Email) -> bool {
        self.internal_domains.iter().any(|domain| domain == email.domain())
    }

    pub fn role_of(&self, email: &Email) -> PlatformRole {
        if self.is_internal(email) { self.internal_role } else { PlatformRole::User }
    }
}

/// What a mailed link does. A user has at most one live link for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, strum::Display)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum LinkPurpose {
    Verification,
    Invitation,
    MagicLink,
    PasswordReset,
    EmailChange,
}

impl LinkPurpose {
    pub fn lifetime(self) -> TimeDelta {
        match self {
            Self::Verification | Self::EmailChange => TimeDelta::hours(24),
            Self::Invitation => TimeDelta::days(7),
            Self::MagicLink => TimeDelta::minutes(10),
            Self::PasswordReset => TimeDelta::hours(1),
        }
    }
}

#[derive(Debug, thiserror::Error, PartialEq, Eq)]
#[error("it must be one line of at most {LONGEST_NAME} characters")]
pub struct InvalidName;

/// A name or the like without its surrounding spaces; nothing if it is blank.
pub fn one_line(text: &str) -> Result<Option<String>, InvalidName> {
    let text = text.trim();
    if text.chars().count() > LONGEST_NAME || text.contains(char::is_control) {
        return Err(InvalidName);
    }
    Ok(Some(text.to_owned()).filter(|text| !text.is_empty()))
}

#[cfg(test)]
mod tests {
    use Admission::*;

    use super::*;

    #[test]
    fn each_mode_admits_whom_it_says_and_all_admit_the_invited() {
        let (allowed_domains, internal_domains) = (&["partner.example".into()], &["staff.example".into()]);
        for (mode, listed, stranger) in [
            (RegistrationMode::Open, Admitted, Admitted),
            (RegistrationMode::DomainRestricted, Admitted, DomainNotAllowed),
            (RegistrationMode::Waitlist, Admitted, Waitlisted),
            (RegistrationMode::InviteOnly, NotInvited, NotInvited),
        ] {
            let rules =
                RegistrationRules { mode, allowed_domains, internal_domains, internal_role: PlatformRole::User };
            let admit = |email: &str, invited| rules.admit(&email.parse().unwrap(), invited);
            assert_eq!([admit("a@partner.example", false), admit("a@staff.example", false)], [listed; 2], "{mode}");
            assert_eq!([admit("a@b.example", false), admit("a@x.staff.example", false)], [stranger; 2], "{mode}");
            assert_eq!(admit("a@b.example", true), Admitted);
        }
    }
}
