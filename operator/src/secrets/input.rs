//! Reading a value that a resource refers to.

use keystead_crds::marks::{ROLE_INPUT, ROLE_LABEL};
use secrecy::SecretString;

use super::Secret;
use crate::driver::{Problem, Reason};

/// The value at `key` of the Secret called `name`, given what was `found` under that name.
pub fn input_bytes<'a>(found: Option<&'a Secret>, name: &str, key: &str) -> Result<&'a [u8], Problem> {
    // One answer for a missing and an unlabelled Secret: the author of a resource may not know which Secrets exist.
    let Some(secret) = found.filter(|secret| secret.role() == Some(ROLE_INPUT)) else {
        let message =
            format!("waiting for Secret {name}: it must exist in this namespace, with the label {ROLE_LABEL}: input");
        return Err(Problem::Wait(Reason::SecretNotFound, message));
    };
    match secret.data.get(key) {
        Some(value) if !value.is_empty() => Ok(value),
        Some(_) => Err(unusable(name, key, "is empty: give it a value")),
        None => Err(unusable(name, key, "does not exist: add it, or name another key")),
    }
}

/// As [`input_bytes`], for a value that travels in an HTTP header or form.
pub fn input_text(found: Option<&Secret>, name: &str, key: &str) -> Result<SecretString, Problem> {
    let text = str::from_utf8(input_bytes(found, name, key)?).map_err(|_| unusable(name, key, "is not UTF-8 text"))?;
    if text.ends_with(['\n', '\r']) {
        return Err(unusable(name, key, "ends in a newline: store it without one, as with `printf %s` or `echo -n`"));
    }
    if text.contains(|c: char| c.is_control() || c == '\u{feff}') {
        return Err(unusable(name, key, "holds a control character or a byte-order mark: store it without"));
    }
    Ok(text.into())
}

fn unusable(name: &str, key: &str, fault: &str) -> Problem {
    Problem::Wait(Reason::SecretInvalid, format!("key {key} of Secret {name} {fault}"))
}

#[cfg(test)]
mod tests {
    use secrecy::ExposeSecret;

    use super::*;
    use crate::driver::samples::input_secret;

    #[test]
    fn a_secret_that_did_not_opt_in_looks_like_a_missing_one() {
        let missing = input_bytes(None, "mine", "value").unwrap_err();
        for role in [None, Some("output")] {
            let labels = role.map(|role| (ROLE_LABEL.to_owned(), role.to_owned())).into_iter().collect();
            let secret = Secret { labels, ..input_secret("value", "hunter2") };
            assert_eq!(input_bytes(Some(&secret), "mine", "value").unwrap_err(), missing);
        }
    }

    #[test]
    fn an_unusable_value_is_named_but_not_shown() {
        for (value, fault) in
            [("hunter2\n", "newline"), ("hunter2\r\n", "newline"), ("\u{feff}hunter2", "mark"), ("", "empty")]
        {
            let message = input_text(Some(&input_secret("value", value)), "mine", "value").unwrap_err().to_string();
            assert!(message.starts_with("key value of Secret mine") && message.contains(fault), "{message}");
            assert!(!message.contains("hunter2"));
        }
    }

    #[test]
    fn punctuation_and_spaces_are_kept() {
        let value = input_text(Some(&input_secret("value", " a%b+c:d ")), "mine", "value").unwrap();
        assert_eq!(value.expose_secret(), " a%b+c:d ");
    }
}
