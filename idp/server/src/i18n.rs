//! Everything said to end users, in each language, from the catalogues in `locales/`.

use std::collections::HashMap;
use std::sync::LazyLock;

const CATALOGUES: &[&str] = &[
    include_str!("../locales/accounts.yaml"),
    include_str!("../locales/federation.yaml"),
    include_str!("../locales/mail.yaml"),
    include_str!("../locales/mfa.yaml"),
    include_str!("../locales/oidc.yaml"),
    include_str!("../locales/pages.yaml"),
    include_str!("../locales/refusals.yaml"),
];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum::Display, strum::EnumString, strum::VariantNames)]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
pub enum Locale {
    #[default]
    En,
    Es,
}

#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields)]
struct Translations {
    en: String,
    es: String,
}

static MESSAGES: LazyLock<HashMap<String, Translations>> = LazyLock::new(|| {
    CATALOGUES.iter().flat_map(|text| serde_yaml::from_str::<HashMap<_, _>>(text).unwrap_or_default()).collect()
});

impl Locale {
    /// The best supported language in an `Accept-Language` header or a `ui_locales` list.
    pub fn negotiate(preferences: &str) -> Option<Self> {
        let entries = preferences.split(',').flat_map(|entry| {
            let (tags, parameter) = entry.split_once(';').unwrap_or((entry, ""));
            let weight = parameter.trim().strip_prefix("q=").map_or(1.0, |q| q.parse().unwrap_or(0.0_f32));
            tags.split_whitespace().filter_map(move |tag| Some((tag.split('-').next()?.parse().ok()?, weight)))
        });
        let acceptable = entries.filter(|(_, weight)| *weight > 0.0);
        acceptable.reduce(|best, next| if next.1 > best.1 { next } else { best }).map(|(locale, _)| locale)
    }

    pub fn lookup(self, key: &str) -> Option<&'static str> {
        MESSAGES.get(key).map(|translations| match self {
            Self::En => translations.en.as_str(),
            Self::Es => translations.es.as_str(),
        })
    }

    pub fn text(self, key: &str) -> &'static str {
        let text = self.lookup(key);
        debug_assert!(text.is_some(), "no catalogue has {key}");
        text.unwrap_or_default()
    }

    /// Fills each `{name}` in one pass, so that a value which looks like a placeholder stays text.
    pub fn format(self, key: &str, values: &[(&str, &str)]) -> String {
        let mut pieces = self.text(key).split('{');
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for (name, rest) in pieces.filter_map(|piece| piece.split_once('}')) {
            text.extend(values.iter().find(|(known, _)| *known == name).map(|(_, value)| *value));
            text.push_str(rest);
        }
        text
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_message_is_unique_and_has_the_same_placeholders_in_each_language() {
        let parse = |text: &&str| serde_yaml::from_str::<HashMap<String, Translations>>(text).unwrap().len();
        assert_eq!(CATALOGUES.iter().map(parse).sum::<usize>(), MESSAGES.len());
        let placeholders = |text: &str| -> std::collections::BTreeSet<_> {
            text.split('{').skip(1).map(|piece| piece.split_once('}').unwrap().0.to_owned()).collect()
        };
        for (key, message) in MESSAGES.iter() {
            assert_eq!(placeholders(&message.en), placeholders(&message.es), "{key}");
        }
    }

    #[test]
    fn the_best_supported_language_wins() {
        assert_eq!(Locale::negotiate("fr-CH, en;q=0.7, es-MX;q=0.8"), Some(Locale::Es));
        assert_eq!(Locale::negotiate("fr ES en"), Some(Locale::Es));
        assert_eq!(Locale::negotiate("de, es;q=0"), None);
    }
}
