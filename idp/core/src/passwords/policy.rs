//! What a new password must be like.

use unicode_normalization::UnicodeNormalization;
use zxcvbn::Score;

pub const LONGEST: usize = 256;
/// The estimate's cost grows fast with length, and a password's start is enough to judge it by.
const JUDGED: usize = 48;

#[derive(Clone, Copy, Debug)]
pub struct PasswordPolicy {
    pub shortest: usize,
    /// How many of lower case, upper case, digits and other characters it must mix.
    pub classes: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PasswordProblem {
    TooShort(usize),
    TooLong(usize),
    TooPlain(usize),
    Guessable,
    Breached,
}

impl PasswordProblem {
    /// Names the message in the catalogue.
    pub fn code(&self) -> &'static str {
        match self {
            Self::TooShort(_) => "too_short",
            Self::TooLong(_) => "too_long",
            Self::TooPlain(_) => "too_plain",
            Self::Guessable => "guessable",
            Self::Breached => "breached",
        }
    }
}

impl PasswordPolicy {
    /// `personal` is what a guesser knows: the address, the name.
    pub fn check(&self, password: &str, personal: &[&str]) -> Result<(), PasswordProblem> {
        let characters: Vec<char> = password.nfkc().collect();
        let kinds: [fn(char) -> bool; 4] =
            [char::is_lowercase, char::is_uppercase, char::is_numeric, |c| !c.is_alphanumeric()];
        if characters.len() < self.shortest {
            return Err(PasswordProblem::TooShort(self.shortest));
        }
        if characters.len() > LONGEST {
            return Err(PasswordProblem::TooLong(LONGEST));
        }
        if kinds.iter().filter(|is_kind| characters.iter().any(|c| is_kind(*c))).count() < self.classes {
            return Err(PasswordProblem::TooPlain(self.classes));
        }
        let start: String = characters.iter().take(JUDGED).collect();
        if zxcvbn::zxcvbn(&start, personal).score() < Score::Two { Err(PasswordProblem::Guessable) } else { Ok(()) }
    }
}

#[cfg(test)]
mod tests {
    use super::PasswordProblem::*;
    use super::*;

    #[test]
    fn short_common_patterned_and_personal_passwords_are_refused() {
        let policy = PasswordPolicy { shortest: 8, classes: 0 };
        let check = |password: &str| policy.check(password, &["ada.quill@example.com"]);
        for weak in
            ["password123", "P@ssw0rd", "qwertyuiop", "aaaaaaaaaaaaaaaa", "Ada.Quill@example.com", "ｐａｓｓｗｏｒｄ"]
        {
            assert_eq!(check(weak), Err(Guessable), "{weak}");
        }
        assert_eq!(check(&"n\u{303}".repeat(7)), Err(TooShort(8)));
        assert_eq!(check(&"x".repeat(257)), Err(TooLong(256)));
        assert_eq!(check("plum tree harbour"), Ok(()));
        assert_eq!(PasswordPolicy { classes: 3, ..policy }.check("plum tree harbour", &[]), Err(TooPlain(3)));
    }
}
