//! The namespace policy: what a client outside the platform namespace may ask for.

use std::path::Path;

use anyhow::Context;
use keystead_core::scopes;
use serde::Deserialize;

use crate::manifests;

/// The default has no rules, so it allows the least.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct NamespacePolicy {
    #[serde(default)]
    rules: Vec<Rule>,
    #[serde(skip)]
    unrestricted: bool,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
struct Rule {
    namespaces: Vec<String>,
    #[serde(default)]
    client_ids: Vec<String>,
    #[serde(default)]
    scopes: Vec<String>,
    #[serde(default)]
    audiences: Vec<String>,
    #[serde(default)]
    redirect_hosts: Vec<String>,
    #[serde(default)]
    omit_audience: bool,
    #[serde(default)]
    long_lived_tokens: bool,
}

impl NamespacePolicy {
    /// For a source with one author, who needs no protection from themselves.
    pub fn unrestricted() -> Self {
        Self { rules: Vec::new(), unrestricted: true }
    }

    pub fn load(path: &Path) -> anyhow::Result<Self> {
        let read = || {
            Self::parse(&String::from_utf8(
                manifests::read_bounded(std::fs::File::open(path)).map_err(anyhow::Error::msg)?,
            )?)
        };
        read().with_context(|| format!("KEYSTEAD_NAMESPACE_POLICY: cannot use {}", path.display()))
    }

    pub fn parse(yaml: &str) -> anyhow::Result<Self> {
        let yaml = yaml.trim_start_matches('\u{feff}');
        // serde_yaml counts aliases, but not what they stand for.
        manifests::check_yaml(yaml).map_err(|flaw| anyhow::anyhow!("line {}: {}", flaw.line, flaw.message))?;
        Ok(serde_yaml::from_str::<Option<Self>>(yaml)?.unwrap_or_default())
    }

    pub(crate) fn allowance(&self, namespace: &str, platform_namespace: &str) -> Allowance<'_> {
        Allowance {
            everything: self.unrestricted || namespace == platform_namespace,
            rules: self.rules.iter().filter(|rule| any_matches(&rule.namespaces, namespace)).collect(),
            all_rules: &self.rules,
        }
    }
}

/// The union of the rules that match one namespace.
pub(crate) struct Allowance<'a> {
    everything: bool,
    rules: Vec<&'a Rule>,
    all_rules: &'a [Rule],
}

impl Allowance<'_> {
    pub fn is_unlimited(&self) -> bool {
        self.everything
    }

    pub fn client_id(&self, id: &str) -> bool {
        self.any(|rule| any_matches(&rule.client_ids, id))
    }

    pub fn scope(&self, scope: &str) -> bool {
        if scopes::is_platform(scope) {
            return self.any(|rule| rule.scopes.iter().any(|named| named == scope));
        }
        scopes::STANDARD.contains(&scope) || self.any(|rule| any_matches(&rule.scopes, scope))
    }

    pub fn audience(&self, audience: &str) -> bool {
        self.any(|rule| any_matches(&rule.audiences, audience))
    }

    /// Whether a rule for any namespace spells this audience out.
    pub fn is_spelled_out(&self, audience: &str) -> bool {
        self.all_rules.iter().any(|rule| rule.audiences.iter().any(|named| named == audience))
    }

    pub fn omit_audience(&self) -> bool {
        self.any(|rule| rule.omit_audience)
    }

    pub fn long_lived_tokens(&self) -> bool {
        self.any(|rule| rule.long_lived_tokens)
    }

    pub fn first_party_host(&self, host: &str) -> bool {
        self.any(|rule| rule.redirect_hosts.iter().any(|pattern| matches(&pattern.to_lowercase(), host)))
    }

    fn any(&self, allows: impl Fn(&Rule) -> bool) -> bool {
        self.everything || self.rules.iter().any(|rule| allows(rule))
    }
}

fn any_matches(patterns: &[String], text: &str) -> bool {
    patterns.iter().any(|pattern| matches(pattern, text))
}

/// `*` matches any run of characters.
fn matches(pattern: &str, text: &str) -> bool {
    let Some((head, rest)) = pattern.split_once('*') else { return pattern == text };
    let (middle, tail) = rest.rsplit_once('*').unwrap_or(("", rest));
    let Some(between) = text.strip_prefix(head).and_then(|text| text.strip_suffix(tail)) else { return false };
    middle.split('*').try_fold(between, |text, part| Some(text.split_once(part)?.1)).is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_star_matches_any_run_of_characters_and_the_rest_matches_exactly() {
        for (pattern, text) in
            [("*", ""), ("shop-*", "shop-"), ("*.example.com", "a.b.example.com"), ("a*b*c", "a-c-b-c")]
        {
            assert!(matches(pattern, text), "{pattern} {text}");
        }
        for (pattern, text) in
            [("shop", "shop-eu"), ("*.example.com", "example.com"), ("ab*ba", "aba"), ("a*b*c", "a-c")]
        {
            assert!(!matches(pattern, text), "{pattern} {text}");
        }
    }

    #[test]
    fn a_namespace_gets_the_union_of_its_rules_and_nothing_of_another() {
        let yaml =
            "rules: [{namespaces: [shop], scopes: ['orders:*']}, {namespaces: ['sh*'], audiences: [orders-api]}]";
        let policy = NamespacePolicy::parse(yaml).unwrap();
        let (shop, blog) = (policy.allowance("shop", "keystead"), policy.allowance("blog", "keystead"));
        assert!(shop.scope("orders:read") && shop.audience("orders-api") && !shop.omit_audience());
        assert!(blog.scope("openid") && !blog.scope("orders:read") && !blog.audience("orders-api"));
    }

    #[test]
    fn a_keystead_scope_is_allowed_only_by_its_full_name() {
        let policy =
            NamespacePolicy::parse("rules: [{namespaces: [a], scopes: ['*', 'keystead:*', 'keystead:scim']}]").unwrap();
        let allowance = policy.allowance("a", "keystead");
        assert!(allowance.scope("keystead:scim") && !allowance.scope("keystead:admin"));
        assert!(policy.allowance("keystead", "keystead").scope("keystead:admin"));
    }

    #[test]
    fn aliases_are_limited_as_in_a_manifest() {
        let yaml = format!("rules: [&r {{namespaces: [{}]}}{}]", "a,".repeat(2000), ", *r".repeat(2000));
        assert!(NamespacePolicy::parse(&yaml).unwrap_err().to_string().contains("more than 64 MiB"));
    }

    #[test]
    fn an_empty_file_has_no_rules_and_a_misspelt_field_is_an_error() {
        assert!(NamespacePolicy::parse("# nothing yet\n").unwrap().rules.is_empty());
        let error = NamespacePolicy::parse("rules: [{namespaces: [a], scope: [x]}]").unwrap_err();
        assert!(error.to_string().contains("unknown field `scope`"), "{error}");
        assert!(NamespacePolicy::parse("unrestricted: true").is_err());
    }
}
