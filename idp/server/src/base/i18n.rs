//! Everything said to end users, in each language, from the Fluent files in `locales/`.

use std::collections::HashMap;
use std::sync::OnceLock;

use fluent_bundle::concurrent::FluentBundle;
use fluent_bundle::{FluentArgs, FluentResource, FluentValue};
use fluent_syntax::ast::Entry;
use strum::EnumCount;

/// The one value that is a number, and so can choose a plural form. Any other stays text, a code like `007` too.
const COUNT: &str = "count";

/// A language, or a region of one, that has a file. It is displayed as its tag, such as `es` or `es-MX`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum::Display, EnumCount, strum::EnumString, strum::VariantNames)]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
pub enum Locale {
    #[default]
    En,
    Es,
}

impl Locale {
    fn source(self) -> &'static str {
        match self {
            Self::En => include_str!("../../locales/en.ftl"),
            Self::Es => include_str!("../../locales/es.ftl"),
        }
    }

    /// The best supported language in an `Accept-Language` header or a `ui_locales` list.
    pub fn negotiate(preferences: &str) -> Option<Self> {
        let entries = preferences.split(',').flat_map(|entry| {
            let (tags, parameter) = entry.split_once(';').unwrap_or((entry, ""));
            let weight = parameter.trim().strip_prefix("q=").map_or(1.0, |q| q.parse().unwrap_or(0.0_f32));
            tags.split_whitespace().filter_map(move |tag| Some((Self::matching(tag).next()?, weight)))
        });
        let acceptable = entries.filter(|(_, weight)| *weight > 0.0);
        acceptable.reduce(|best, next| if next.1 > best.1 { next } else { best }).map(|(locale, _)| locale)
    }

    /// The locales that serve a tag, the closest first: `es-MX`, then `es` (RFC 4647, section 3.4).
    fn matching(tag: &str) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(tag), |tag| Some(tag.rsplit_once('-')?.0)).filter_map(|tag| tag.parse().ok())
    }

    /// A file is parsed when its first message is needed.
    fn catalog(self) -> &'static Catalog {
        static CATALOGS: [OnceLock<Catalog>; Locale::COUNT] = [const { OnceLock::new() }; Locale::COUNT];
        CATALOGS[self as usize].get_or_init(|| Catalog::new(self.tag(), self.source()))
    }

    fn tag(self) -> &'static str {
        <Self as strum::VariantNames>::VARIANTS[self as usize]
    }

    /// Where a message is looked for: in the region's file, in its language's, and in English.
    fn catalogs(self) -> impl Iterator<Item = &'static Catalog> {
        Self::matching(self.tag()).chain([Self::En]).map(Self::catalog)
    }

    pub fn lookup(self, key: &str) -> Option<&'static str> {
        self.catalogs().find_map(|catalog| catalog.text(key))
    }

    pub fn text(self, key: &str) -> &'static str {
        let text = self.lookup(key);
        debug_assert!(text.is_some(), "no catalog has {key}");
        text.unwrap_or_default()
    }

    /// Fills each `{ $name }`. A value that looks like a placeholder stays text.
    pub fn format(self, key: &str, values: &[(&str, &str)]) -> String {
        let text = self.catalogs().find_map(|catalog| catalog.format(key, values));
        debug_assert!(text.is_some(), "no catalog has {key}, or it needs another value");
        text.unwrap_or_else(|| self.text(key).to_owned())
    }
}

/// The messages of one file.
struct Catalog {
    bundle: FluentBundle<FluentResource>,
    /// By key. Some keys hold a client's text, such as a scope, so no second spelling may find a message.
    messages: HashMap<String, Message>,
}

struct Message {
    id: String,
    /// As it reads when given no values.
    text: String,
}

impl Catalog {
    /// Leaves out what does not parse, so that the next catalog supplies it.
    fn new(tag: &str, source: &str) -> Self {
        let resource = FluentResource::try_new(source.to_owned()).unwrap_or_else(|(readable, _)| readable);
        let ids: Vec<_> = message_ids(&resource).map(str::to_owned).collect();
        let mut bundle = FluentBundle::new_concurrent(vec![tag.parse().unwrap_or_default()]);
        // Isolation marks around values would reach mail subjects, text messages and JSON.
        bundle.set_use_isolating(false);
        bundle.add_resource_overriding(resource);
        let messages = ids.into_iter().filter_map(|id| {
            let text = bundle.format_pattern(bundle.get_message(&id)?.value()?, None, &mut Vec::new()).into_owned();
            // A Fluent id can hold neither a colon nor a dot.
            Some((id.replace("--", ":").replace('-', "."), Message { id, text }))
        });
        Self { messages: messages.collect(), bundle }
    }

    fn text(&self, key: &str) -> Option<&str> {
        Some(&self.messages.get(key)?.text)
    }

    /// `None` if the message is missing, or needs a value that is not given.
    fn format(&self, key: &str, values: &[(&str, &str)]) -> Option<String> {
        let pattern = self.bundle.get_message(&self.messages.get(key)?.id)?.value()?;
        let arguments: FluentArgs = values.iter().map(|&(name, value)| (name, argument(name, value))).collect();
        let mut errors = Vec::new();
        let text = self.bundle.format_pattern(pattern, Some(&arguments), &mut errors);
        errors.is_empty().then(|| text.into_owned())
    }
}

fn message_ids(resource: &FluentResource) -> impl Iterator<Item = &str> {
    resource.entries().filter_map(|entry| match entry {
        Entry::Message(message) => Some(message.id.name),
        _ => None,
    })
}

fn argument<'a>(name: &str, value: &'a str) -> FluentValue<'a> {
    match value.parse::<u32>() {
        Ok(count) if name == COUNT => count.into(),
        _ => value.into(),
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use strum::VariantNames;

    use super::*;

    fn locales() -> impl Iterator<Item = Locale> {
        Locale::VARIANTS.iter().map(|tag| tag.parse().unwrap())
    }

    /// Fluent prints a value that it was not given as `{$name}`.
    fn placeholders(text: &str) -> BTreeSet<&str> {
        text.split('{').skip(1).map(|piece| piece.split_once('}').unwrap().0.trim_start_matches('$')).collect()
    }

    #[test]
    fn every_message_is_unique_and_has_the_same_placeholders_in_each_language() {
        let english = &Locale::En.catalog().messages;
        for locale in locales() {
            let resource = FluentResource::try_new(locale.source().to_owned()).map_err(|(_, errors)| errors).unwrap();
            let messages = &locale.catalog().messages;
            assert_eq!(message_ids(&resource).count(), messages.len(), "{locale} repeats a message");
            for (key, message) in messages {
                let original = english.get(key).unwrap_or_else(|| panic!("only {locale} has {key}"));
                assert_eq!(placeholders(&message.text), placeholders(&original.text), "{locale} {key}");
            }
        }
    }

    #[test]
    fn no_language_needs_english_for_a_message_in_any_plural_form() {
        for (key, message) in &Locale::En.catalog().messages {
            for count in ["0", "1", "2", "1000000"] {
                let values: Vec<_> = placeholders(&message.text).into_iter().map(|name| (name, count)).collect();
                for locale in locales() {
                    let text = Locale::matching(locale.tag()).find_map(|own| own.catalog().format(key, &values));
                    assert!(text.is_some(), "{locale} lacks {key}");
                }
            }
        }
    }

    #[test]
    fn a_count_chooses_the_plural_form() {
        for (locale, key, count, expected) in [
            (Locale::Es, "me.codes_left", "1", "Queda 1"),
            (Locale::Es, "me.codes_left", "0", "Quedan 0"),
            (Locale::Es, "me.codes_left", "10", "Quedan 10"),
            (Locale::En, "refusal.rate_limited", "1", "Too many attempts. Try again in 1 minute."),
            (Locale::En, "refusal.rate_limited", "1440", "Too many attempts. Try again in 1440 minutes."),
        ] {
            assert_eq!(locale.format(key, &[("count", count)]), expected);
        }
    }

    #[test]
    fn values_stay_text_and_get_no_isolation_marks() {
        let text = Locale::En.format("mfa.sms.message", &[("code", "007100"), ("brand", "{ $code } {code} 1.50")]);
        assert_eq!(text, "007100 is your { $code } {code} 1.50 code. Give it to nobody.");
    }

    #[test]
    fn a_key_has_one_spelling() {
        assert!(Locale::En.lookup("scope.keystead:admin").is_some());
        for key in ["scope.keystead--admin", "scope.keystead..admin", "scope.keystead.admin", "scope-openid"] {
            assert_eq!(Locale::En.lookup(key), None, "{key}");
        }
    }

    #[test]
    fn what_a_file_lacks_or_gets_wrong_is_left_to_the_next_and_at_last_to_english() {
        let regional = Catalog::new("es-MX", "a-b = { $count ->\n [one] uno\n *[other] más\n}\nc = { $typo }\nd = {\n");
        assert_eq!(regional.format("a.b", &[("count", "1")]).unwrap(), "uno");
        for key in ["c", "d", "e"] {
            assert_eq!(regional.format(key, &[("name", "Ada")]), None, "{key}");
        }
        let titles: Vec<_> = Locale::Es.catalogs().filter_map(|catalog| catalog.text("login.title")).collect();
        assert_eq!(titles, ["Iniciar sesión", "Sign in"]);
    }

    #[test]
    fn the_best_supported_language_wins() {
        assert_eq!(Locale::negotiate("fr-CH, en;q=0.7, es-MX;q=0.8"), Some(Locale::Es));
        assert_eq!(Locale::negotiate("fr ES en"), Some(Locale::Es));
        assert_eq!(Locale::negotiate("de, es;q=0"), None);
        assert_eq!(Locale::negotiate("est, es-Latn-419-u-co-trad, en"), Some(Locale::Es));
    }
}
