//! Second factors: their kinds, when one is asked for, and the codes that prove them.

use serde::{Deserialize, Serialize};
use totp_rs::{Builder, Totp};

use crate::clock::Timestamp;
use crate::random;
use crate::sessions::{ACR_MULTI_FACTOR, acr, methods};
use crate::users::PlatformRole;

const RECOVERY_CODES: usize = 10;
/// The risk score from which the `adaptive` policy asks for a second factor.
const RISKY: u8 = 30;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[derive(schemars::JsonSchema, utoipa::ToSchema, strum::Display, strum::EnumString)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum FactorKind {
    Passkey,
    Totp,
    Sms,
    RecoveryCode,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[derive(utoipa::ToSchema, strum::Display, strum::EnumString, strum::VariantNames)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum MfaPolicy {
    /// Whoever has a factor gives it.
    #[default]
    Optional,
    /// Everyone gives one when the sign-in is unusual.
    Adaptive,
    /// As `Optional`, and platform admins must have one.
    Admins,
    Required,
}

impl MfaPolicy {
    /// Whether a user with this role may not be without a factor.
    pub fn obliges(self, role: PlatformRole) -> bool {
        self == Self::Required || (self == Self::Admins && role == PlatformRole::Admin)
    }

    pub fn asks(self, role: PlatformRole, has_factor: bool, risk_score: u8) -> bool {
        if self == Self::Adaptive { risk_score >= RISKY } else { has_factor || self.obliges(role) }
    }
}

/// The second factor that a session must still give.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Need {
    Any,
    /// A text message will not do.
    Strong,
}

/// Why an authorization may want a second factor.
#[derive(Clone, Copy, Debug)]
pub struct Demand {
    /// A client, a workspace or the request insists on one.
    pub required: bool,
    /// Asks only those who have one.
    pub preferred: bool,
    /// The admin scope asks those who have one for a strong one.
    pub for_admin: bool,
}

impl Demand {
    pub fn unmet(self, amr: &[String], has_factor: bool) -> Option<Need> {
        let is_multi_factor = acr(amr) == ACR_MULTI_FACTOR;
        let need = if self.for_admin { Need::Strong } else { Need::Any };
        let is_met = if self.for_admin { is_strong(amr) } else { is_multi_factor };
        let is_due = self.required || ((self.preferred || self.for_admin) && (is_multi_factor || has_factor));
        (is_due && !is_met).then_some(need)
    }

    pub fn depends_on_factors(self, amr: &[String]) -> bool {
        self.unmet(amr, true) != self.unmet(amr, false)
    }
}

/// Whether more than one factor was checked, and not merely by a text message.
pub fn is_strong(amr: &[String]) -> bool {
    let has = |method: &str| amr.iter().any(|held| held == method);
    let others = [methods::ONE_TIME_CODE, methods::HARDWARE_KEY, methods::SOFTWARE_KEY, methods::RECOVERY_CODE];
    has(methods::MULTI_FACTOR) && (!has(methods::SMS) || others.into_iter().any(has))
}

/// `amr` once `method` has been checked as well.
pub fn with_second_factor(amr: &[String], method: &str) -> Vec<String> {
    let earlier = amr.iter().map(String::as_str).filter(|held| ![method, methods::MULTI_FACTOR].contains(held));
    earlier.chain([method, methods::MULTI_FACTOR]).map(str::to_owned).collect()
}

/// RFC 6238 as every authenticator app has it: SHA-1, six digits, 30 seconds.
pub struct Authenticator(Totp);

impl Authenticator {
    pub fn new_seed() -> Vec<u8> {
        random::bytes::<20>().into()
    }

    pub fn new(seed: &[u8], issuer: &str, account: &str) -> Self {
        // The URI's label puts a colon between the two.
        let (issuer, account) = (issuer.replace(':', " "), account.replace(':', " "));
        let builder = Builder::new().with_secret(seed.to_vec()).with_skew(1);
        Self(builder.with_issuer(Some(issuer)).with_account_name(account).build_noncompliant())
    }

    /// The time step that `code` belongs to, if that is this one or a neighbour.
    pub fn step_of(&self, code: &str, now: Timestamp) -> Option<i64> {
        self.0.check(&as_issued(code), now.timestamp().try_into().ok()?)?.try_into().ok()
    }

    pub fn secret(&self) -> String {
        self.0.secret().to_base32()
    }

    pub fn uri(&self) -> String {
        self.0.to_url().unwrap_or_default()
    }
}

/// A code without the spaces, dashes and capitals that people type.
pub fn as_issued(code: &str) -> String {
    code.chars().filter(|c| !c.is_whitespace() && *c != '-').map(|c| c.to_ascii_lowercase()).collect()
}

/// 60 random bits each, in groups of four.
pub fn new_recovery_codes() -> Vec<String> {
    (0..RECOVERY_CODES).map(|_| [(); 3].map(|()| random::legible::<4>()).join("-")).collect()
}

pub fn new_sms_code() -> String {
    format!("{:06}", u64::from_le_bytes(random::bytes()) % 1_000_000)
}

/// The number in E.164, if it was written with its country code.
pub fn phone_number(text: &str) -> Option<String> {
    let number: String = text.chars().filter(|c| !c.is_whitespace() && !"-().".contains(*c)).collect();
    let digits = number.strip_prefix('+').filter(|digits| !digits.starts_with('0'))?;
    ((7..=15).contains(&digits.len()) && digits.bytes().all(|byte| byte.is_ascii_digit())).then_some(number)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_code_of_rfc_6238_counts_in_its_own_step_and_the_two_beside_it() {
        let authenticator = Authenticator::new(b"12345678901234567890", "A: B", "a@example.com");
        let at = |seconds| authenticator.step_of("081 804", Timestamp::from_timestamp(seconds, 0).unwrap());
        assert_eq!([at(1_111_111_109), at(1_111_111_079), at(1_111_111_139)], [Some(37_037_036); 3]);
        assert_eq!([at(1_111_111_049), at(1_111_111_169)], [None; 2]);
        assert!(authenticator.uri().contains("secret=GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ"));
    }

    #[test]
    fn a_text_message_is_a_second_factor_but_no_strong_one() {
        let by_sms = with_second_factor(&["pwd".into()], methods::SMS);
        assert_eq!(by_sms, ["pwd", "sms", "mfa"]);
        assert!(!is_strong(&by_sms) && !is_strong(&["pwd".into()]));
        assert!(is_strong(&with_second_factor(&by_sms, methods::ONE_TIME_CODE)));
    }
}
