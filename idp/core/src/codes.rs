//! Error codes are public, so each enum writes them out in its `code`: renaming a variant changes none.

use crate::federation::linking::Refusal;
use crate::licensing::Obstacle;
use crate::passwords::PasswordProblem;
use crate::scim::Mistake;

macro_rules! convert_to_code {
    ($($error:ty),+) => {$(
        impl From<$error> for &'static str {
            fn from(error: $error) -> Self {
                error.code()
            }
        }

        impl From<&$error> for &'static str {
            fn from(error: &$error) -> Self {
                error.code()
            }
        }
    )+};
}
convert_to_code!(Mistake, Obstacle, PasswordProblem, Refusal);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn federated_login_reasons_stay_as_released() {
        let released = [
            (Refusal::NotProvisioned, "not_provisioned"),
            (Refusal::OutOfReach, "out_of_reach"),
            (Refusal::OtherProviderEnforced, "other_provider_enforced"),
            (Refusal::NotAMember, "not_a_member"),
            (Refusal::AccountInactive, "account_inactive"),
            (Refusal::LinkedElsewhere, "linked_elsewhere"),
            (Refusal::LinkRequired, "link_required"),
        ];
        for (error, code) in released {
            assert_eq!(<&str>::from(error), code);
        }
    }

    #[test]
    fn scim_types_stay_as_released() {
        let released = [
            (Mistake::InvalidFilter, "invalidFilter"),
            (Mistake::InvalidPath, "invalidPath"),
            (Mistake::InvalidSyntax, "invalidSyntax"),
            (Mistake::InvalidValue, "invalidValue"),
            (Mistake::Mutability, "mutability"),
            (Mistake::NoTarget, "noTarget"),
            (Mistake::TooMany, "tooMany"),
            (Mistake::Uniqueness, "uniqueness"),
        ];
        for (error, code) in released {
            assert_eq!(<&str>::from(error), code);
        }
    }

    #[test]
    fn licence_reasons_stay_as_released() {
        let released = [
            (Obstacle::NotLicensed, "not_licensed"),
            (Obstacle::NotYetValid, "not_yet_valid"),
            (Obstacle::Expired, "expired"),
            (Obstacle::Suspended, "suspended"),
            (Obstacle::Terminated, "terminated"),
            (Obstacle::DependencyNotEffective(String::new()), "dependency_not_effective"),
        ];
        for (error, code) in released {
            assert_eq!(<&str>::from(error), code);
        }
    }

    #[test]
    fn password_problems_stay_as_released() {
        let released = [
            (PasswordProblem::TooShort(8), "too_short"),
            (PasswordProblem::TooLong(8), "too_long"),
            (PasswordProblem::TooPlain(8), "too_plain"),
            (PasswordProblem::Guessable, "guessable"),
            (PasswordProblem::Breached, "breached"),
        ];
        for (error, code) in released {
            assert_eq!(<&str>::from(error), code);
        }
    }
}
