//! How much XML may ask for, judged before it is parsed.
//!
//! Size alone is not enough. The parser compares each attribute of an element with all the others, and
//! canonicalisation writes a namespace out again for each element that uses it. It also goes through a signature's
//! `PrefixList` for each element, before the signature is checked.

use std::collections::HashSet;

use crate::federation::Rejection;

pub const DEEPEST: u32 = 32;
const LARGEST: usize = 1024 * 1024;
const MOST_ELEMENTS: usize = 10_000;
const MOST_ATTRIBUTES: usize = 100;
const MOST_PREFIXES: usize = 100;
/// From `xmlns` to the closing quote.
const LONGEST_DECLARATION: usize = 256;
const LONGEST_PREFIX_LIST: usize = 512;

/// It may count too much, such as text that looks like an attribute, but never too little.
pub fn check(text: &str) -> Result<(), Rejection> {
    Rejection::unless(text.len() <= LARGEST, "it is larger than 1 MiB")?;
    let mut prefixes = HashSet::new();
    // No attribute's value may hold a `<` (XML 1.0 §3.1), so each start tag lies within one piece.
    for (count, tag) in (1..).zip(text.split('<').skip(1).filter(|piece| !piece.starts_with(['/', '?', '!']))) {
        Rejection::unless(count <= MOST_ELEMENTS, "it has more than 10000 elements")?;
        for (count, (declaration, name)) in (1..).zip(attributes(tag)) {
            Rejection::unless(count <= MOST_ATTRIBUTES, "an element has more than 100 attributes")?;
            let is_prefix_list = name.ends_with("PrefixList");
            Rejection::unless(!is_prefix_list || declaration <= LONGEST_PREFIX_LIST, "a PrefixList is over 512 bytes")?;
            if name.starts_with("xmlns") {
                Rejection::unless(
                    declaration <= LONGEST_DECLARATION,
                    "a namespace is declared in more than 256 bytes",
                )?;
                prefixes.insert(name);
                Rejection::unless(prefixes.len() <= MOST_PREFIXES, "it has more than 100 namespace prefixes")?;
            }
        }
    }
    Ok(())
}

/// The whole length and the name of all that reads `name="value"`.
fn attributes(tag: &str) -> impl Iterator<Item = (usize, &str)> {
    tag.match_indices('=').filter_map(|(at, _)| {
        let quoted = tag[at + 1..].trim_ascii_start();
        let quote = quoted.chars().next().filter(|first| ['"', '\''].contains(first))?;
        let value = quoted[1..].split(quote).next()?;
        let name = tag[..at].trim_ascii_end().rsplit([' ', '\t', '\r', '\n', '"', '\'']).next()?;
        Some((name.len() + "=\"\"".len() + value.len(), name))
    })
}

#[cfg(test)]
mod tests {
    use super::super::xml::parse;

    #[track_caller]
    fn assert_limit(limit: usize, words: &str, document: impl Fn(usize) -> String) {
        assert_eq!(parse(&document(limit)).err(), None);
        let refusal = parse(&document(limit + 1)).err().unwrap().0;
        assert!(refusal.contains(words), "{refusal}");
    }

    #[test]
    fn xml_is_read_up_to_each_limit_and_refused_by_its_name_past_it() {
        let each = |count, piece: fn(usize) -> String| (0..count).map(piece).collect::<String>();
        assert_limit(1 << 20, "1 MiB", |size| format!("<a>{}</a>", "x".repeat(size - 7)));
        assert_limit(32, "32 deep", |depth| "<a>".repeat(depth) + &"</a>".repeat(depth));
        assert_limit(10_000, "10000 elements", |count| {
            format!("<?xml version='1.0'?><a>{}</a>", "<b/>".repeat(count - 1))
        });
        assert_limit(100, "100 attributes", |count| format!("<a{}/>", each(count, |n| format!(" a{n}\n=\n'>'"))));
        assert_limit(100, "100 namespace", |count| {
            format!("<a>{}</a>", each(count, |n| format!("<b xmlns:n{n}='u'/>")))
        });
        assert_limit(256, "256 bytes", |size| format!("<a xmlns:b = \"'{}\"/>", "u".repeat(size - 11)));
        assert_limit(256, "256 bytes", |size| format!("<a\txmlns:{}='u'/>", "b".repeat(size - 10)));
        assert_limit(512, "PrefixList", |size| format!("<a PrefixList='{}'/>", "b".repeat(size - 13)));
        assert_limit(512, "PrefixList", |size| format!("<a xmlns:c='u' c:PrefixList='{}'/>", " ".repeat(size - 15)));
    }

    #[test]
    fn no_entity_is_defined_and_no_spelling_of_nul_is_read() {
        for text in [
            "<!DOCTYPE a [<!ENTITY b 'c'>]><a>&b;</a>",
            "<a>&#0;</a>",
            "<a b='&#x0;'/>",
            "<a>\0</a>",
            "<a b='\0'/>",
            "<a><![CDATA[\0]]></a>",
        ] {
            assert!(parse(text).is_err(), "{text:?}");
        }
    }
}
