//! The forms that strings take. Patterns keep to ASCII classes, which Go and Rust read alike.

use std::{collections::HashMap, sync::LazyLock};

use regex::Regex;
use schemars::{Schema, transform::Transform};
use serde_json::{Value, json};

use super::{Problem, cel_rule};

/// The prefixes of generated ids, without their `_`. No declared id may start with one.
pub const RESERVED_ID_PREFIXES: &[&str] =
    &["agy", "azn", "dev", "evt", "fac", "grt", "inv", "key", "lic", "req", "ses", "svc", "usr", "wsp"];

/// The names that may stand between `{{` and `}}` in a Secret's template.
pub const TEMPLATE_PLACEHOLDERS: &[&str] = &[
    "clientId",
    "clientSecret",
    "issuer",
    "discoveryUrl",
    "jwksUri",
    "authorizationEndpoint",
    "tokenEndpoint",
    "userinfoEndpoint",
    "introspectionEndpoint",
    "revocationEndpoint",
    "endSessionEndpoint",
    "deviceAuthorizationEndpoint",
    "pushedAuthorizationRequestEndpoint",
];

const LABEL: &str = "[a-z0-9]([-a-z0-9]*[a-z0-9])?";
const LABEL_VALUE: &str = "[A-Za-z0-9]([-A-Za-z0-9_.]{0,61}[A-Za-z0-9])?";
const HOST: &str = r"([-A-Za-z0-9._]+|\[[0-9A-Fa-f:.]+\])(:[0-9]{1,5})?";
const LOOPBACK: &str = r"(localhost|127(\.[0-9]{1,3}){3}|\[::1\])(:[0-9]{1,5})?";
const PATH_AND_QUERY: &str = r#"([/?][!"$-~]*)?"#;

macro_rules! formats {
    ($($name:ident),* $(,)?) => {
        /// Named in `#[schemars(transform = ...)]` on a string, or on a list or map of strings.
        #[derive(Clone, Copy, Debug)]
        pub(crate) enum Format { $($name),* }

        const FORMATS: &[Format] = &[$(Format::$name),*];
    };
}

formats! {
    Audience, ClientId, DisplayName, Document, Domain, Duration, Email, HttpUrl, Id, Identifier, LabelKey, LabelValue,
    Namespace, NodeId, ObjectName, PositiveDuration, RedirectUri, Scope, SecretKey, SecureUrl, Template, Timestamp,
}

struct Grammar {
    pattern: String,
    max_length: usize,
    noun: &'static str,
    remedy: String,
    refusals: Vec<Refusal>,
}

/// A mistake common enough to deserve its own message. It reaches the API server as CEL.
struct Refusal {
    when: String,
    unless: Option<String>,
    cause: &'static str,
    remedy: &'static str,
}

impl Format {
    fn grammar(self) -> Grammar {
        let form = |noun, max_length, pattern: &str, remedy: &str| Grammar {
            pattern: format!("^{pattern}$"),
            max_length,
            noun,
            remedy: remedy.to_owned(),
            refusals: self.refusals(),
        };
        let dns_name = format!(r"{LABEL}(\.{LABEL})*");
        match self {
            Self::Audience => form("an audience", 255, "[!-~]+", "use a name or a URL, without spaces"),
            Self::ClientId => form(
                "a client id",
                255,
                "[A-Za-z0-9][-A-Za-z0-9._]*",
                "use letters, digits, '-', '.' and '_', starting with a letter or digit",
            ),
            Self::DisplayName => form("a name", 120, r"[^\x00-\x1f\x7f]+", "write one line of text"),
            Self::Document => form("a document", 524_288, r"[^\x00]*", "give its text"),
            Self::Domain => form(
                "a domain",
                253,
                &format!(r"{LABEL}(\.{LABEL})+"),
                "write it in lower case, without '@' or '*', such as example.com",
            ),
            Self::Duration | Self::PositiveDuration => form(
                "a duration",
                32,
                "([0-9]{1,4}d)?([0-9]{1,5}h)?([0-9]{1,6}m)?([0-9]{1,8}s)?",
                "write days, hours, minutes and seconds in that order, such as 90d, 1h30m or 15s",
            ),
            Self::Email => form(
                "an email address",
                254,
                r"[^\x00-\x20\x7f@<>,;]+@[^\x00-\x20\x7f@<>,;]+",
                "write the bare address, such as ada@example.com",
            ),
            Self::HttpUrl => form(
                "a URL",
                2048,
                &format!("https?://{HOST}{PATH_AND_QUERY}"),
                "write an absolute http or https URL, without a user name or a fragment",
            ),
            Self::Id => form("an id", 253, "[A-Za-z0-9][-A-Za-z0-9._]*", "use letters, digits, '-', '.' and '_'"),
            Self::Identifier => form("an identifier", 512, r"[^\x00-\x1f\x7f]+", "write one line of text"),
            Self::LabelKey => form(
                "a label or annotation key",
                317,
                &format!("({dns_name}/)?{LABEL_VALUE}"),
                "use at most 63 letters, digits, '-', '_' and '.', after an optional prefix such as example.com/",
            ),
            Self::LabelValue => form(
                "a label value",
                63,
                &format!("({LABEL_VALUE})?"),
                "use letters, digits, '-', '_' and '.', starting and ending with a letter or digit",
            ),
            Self::Namespace => form("a namespace", 63, LABEL, "use lower-case letters, digits and '-'"),
            Self::NodeId => form("a node id", 253, "[A-Za-z0-9][-A-Za-z0-9.]*", "use letters, digits, '-' and '.'"),
            Self::ObjectName => form(
                "a Kubernetes name",
                253,
                &dns_name,
                "use lower-case letters, digits, '-' and '.', starting and ending with a letter or digit",
            ),
            Self::RedirectUri => form(
                "a redirect URI",
                2048,
                "[a-z][-a-z0-9+.]*:[!-~]+",
                "write an absolute URI without spaces, such as https://app.example.com/callback",
            ),
            // RFC 6749, section 3.3.
            Self::Scope => {
                form("a scope", 128, r"[!#-\[\]-~]+", "list each scope on its own, without spaces or quotes")
            }
            Self::SecretKey => {
                form("a Secret key", 253, r"\.?[-A-Za-z0-9_][-A-Za-z0-9._]*", "use letters, digits, '-', '_' and '.'")
            }
            Self::SecureUrl => form(
                "an https URL",
                2048,
                &format!("(https://{HOST}|http://{LOOPBACK}){PATH_AND_QUERY}"),
                "write an absolute https URL, without a user name or a fragment (http is for loopback only)",
            ),
            Self::Template => form(
                "a template",
                16_384,
                &format!(r"([^{{]|\{{[^{{]|\{{\{{ *({}) *\}}\}})*\{{?", TEMPLATE_PLACEHOLDERS.join("|")),
                &format!("between {{{{ and }}}} write one of {}", TEMPLATE_PLACEHOLDERS.join(", ")),
            ),
            Self::Timestamp => form(
                "a time",
                40,
                r"[0-9]{4}-[0-9]{2}-[0-9]{2}T[0-9]{2}:[0-9]{2}:[0-5][0-9](\.[0-9]{1,9})?(Z|[-+]([01][0-9]|2[0-3]):[0-5][0-9])",
                "write the date, a T, the time, and Z or an offset like +02:00, as in \"2030-01-01T00:00:00Z\"",
            ),
        }
    }

    fn refusals(self) -> Vec<Refusal> {
        let refuse =
            |when: &str, unless: Option<String>, cause, remedy| Refusal { when: when.into(), unless, cause, remedy };
        match self {
            Self::ClientId => vec![refuse(
                &format!("^({})_", RESERVED_ID_PREFIXES.join("|")),
                None,
                "this prefix is reserved for generated ids",
                "choose an id that starts differently",
            )],
            Self::Duration => {
                vec![refuse("^$", None, "the duration is empty", "write one such as 24h, or leave it out")]
            }
            Self::PositiveDuration => {
                vec![refuse(
                    "^[0dhms]*$",
                    None,
                    "the duration must be longer than zero",
                    "write one such as 15m or 30d",
                )]
            }
            Self::RedirectUri => vec![
                refuse(r"\*", None, "wildcards are not allowed", "list each redirect URI in full"),
                // RFC 6749, section 3.1.2.
                refuse("#", None, "a redirect URI cannot have a fragment", "remove the part from '#' on"),
                // RFC 8252, section 7.3.
                refuse(
                    "^http:",
                    Some(format!("^http://{LOOPBACK}([/?#]|$)")),
                    "http is allowed only for localhost, 127.0.0.1 and [::1]",
                    "use https",
                ),
                refuse(
                    "^https:",
                    Some(format!("^https://{HOST}([/?#]|$)")),
                    "https:// must be followed by a host, without a user name",
                    "write it like https://app.example.com/callback",
                ),
                refuse(
                    "^(about|blob|data|file|ftp|javascript|vbscript|ws|wss):",
                    None,
                    "this scheme cannot receive a login",
                    "use https, or the application's own scheme",
                ),
            ],
            Self::Scope => vec![refuse(r"\*", None, "wildcards are not allowed", "list each scope in full")],
            _ => Vec::new(),
        }
    }

    /// The schema's `title`, by which [`check_text`] finds the format again.
    pub(super) fn title(self) -> String {
        format!("{self:?}")
    }
}

impl Transform for Format {
    fn transform(&mut self, schema: &mut Schema) {
        let inner = ["items", "additionalProperties"].into_iter().find(|keyword| schema.get(*keyword).is_some());
        if let Some(Ok(inner)) = inner.and_then(|keyword| schema.get_mut(keyword)).map(<&mut Schema>::try_from) {
            return self.transform(inner);
        }
        let grammar = self.grammar();
        schema.insert("title".into(), self.title().into());
        schema.insert("pattern".into(), grammar.pattern.into());
        schema.insert("maxLength".into(), grammar.max_length.into());
        if !grammar.refusals.is_empty() {
            schema.insert("x-kubernetes-validations".into(), grammar.refusals.iter().map(Refusal::to_schema).collect());
        }
    }
}

impl Refusal {
    fn to_schema(&self) -> Value {
        let unless = self.unless.as_ref().map(|unless| format!(" || self.matches(r'{unless}')")).unwrap_or_default();
        cel_rule(&format!("!self.matches(r'{}'){unless}", self.when), self.cause, self.remedy)
    }
}

/// The format of a map's keys, which only CEL can state in a CRD.
pub(crate) struct Keys(pub Format);

impl Transform for Keys {
    fn transform(&mut self, schema: &mut Schema) {
        let Grammar { pattern, max_length, noun, remedy, .. } = self.0.grammar();
        let cel = format!("self.all(key, size(key) <= {max_length} && key.matches(r'{pattern}'))");
        schema.insert("title".into(), format!("{KEYED_BY}{}", self.0.title()).into());
        schema.insert(
            "x-kubernetes-validations".into(),
            json!([cel_rule(&cel, &format!("a key is not {noun}"), &remedy)]),
        );
    }
}

/// Starts the `title` of a map whose keys have a format.
pub(super) const KEYED_BY: &str = "MapBy";

/// What is wrong with `text`, if `title` names a format.
pub(super) fn check_text(title: &str, text: &str, path: &str) -> Option<Problem> {
    static GRAMMARS: LazyLock<HashMap<String, Grammar>> =
        LazyLock::new(|| FORMATS.iter().map(|format| (format.title(), format.grammar())).collect());
    static COMPILED: LazyLock<HashMap<&str, Regex>> = LazyLock::new(|| {
        let refusals = GRAMMARS.values().flat_map(|grammar| &grammar.refusals);
        let patterns = refusals.flat_map(|refusal| refusal.unless.iter().chain([&refusal.when]));
        let patterns = patterns.chain(GRAMMARS.values().map(|grammar| &grammar.pattern));
        patterns.filter_map(|pattern| Some((pattern.as_str(), Regex::new(pattern).ok()?))).collect()
    });
    let matches = |pattern: &String| COMPILED.get(pattern.as_str()).is_some_and(|regex| regex.is_match(text));

    let grammar = GRAMMARS.get(title)?;
    let length = text.chars().count();
    if length > grammar.max_length {
        let remedy = format!("shorten it to {} or fewer", grammar.max_length);
        return Some(Problem::new(path, format!("it has {length} characters"), remedy));
    }
    let refused = |refusal: &&Refusal| matches(&refusal.when) && !refusal.unless.as_ref().is_some_and(matches);
    if let Some(refusal) = grammar.refusals.iter().find(refused) {
        return Some(Problem::new(path, refusal.cause, refusal.remedy));
    }
    // A template may hold a literal password, and a URL a token, so long values are not repeated.
    let quoted = if length <= 64 && !text.contains(['{', '?']) { format!("{text:?}") } else { "the value".into() };
    (!matches(&grammar.pattern))
        .then(|| Problem::new(path, format!("{quoted} is not {}", grammar.noun), &grammar.remedy))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_pattern_compiles() {
        for grammar in FORMATS.iter().map(|format| format.grammar()) {
            Regex::new(&grammar.pattern).unwrap();
            for refusal in grammar.refusals {
                Regex::new(&refusal.when).unwrap();
                refusal.unless.map(|unless| Regex::new(&unless).unwrap());
            }
        }
    }
}
