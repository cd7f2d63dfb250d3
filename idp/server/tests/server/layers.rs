//! Imports point down the layers that docs/architecture.md draws.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use regex::Regex;

/// From the top down. A module may name only those after it, so there can be no ring.
const ORDER: [&str; 14] = [
    "app", "console", "pages", "api", "scim", "oidc", "web", "admin", "events", "tokens", "machines", "tenancy",
    "identity", "base",
];
/// The features begin here.
const FIRST_WITHOUT_HTTP: &str = "admin";

fn source() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

fn files(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

/// The top-level names that `code` uses. `depth` is how many `super`s lead from its file to the crate's root.
fn top_level_names(code: &str, depth: usize) -> BTreeSet<String> {
    let paths = Regex::new(&format!(r"(?:\bcrate::|(?:super::){{{depth}}})(\w+|\{{[^;]*)")).unwrap();
    let nested = Regex::new(r"::\{[^{}]*\}|::\w+").unwrap();
    let words = Regex::new(r"\w+").unwrap();
    let code = code.split("#[cfg(test)]\nmod tests").next().unwrap();
    let mut names = BTreeSet::new();
    for path in paths.captures_iter(code) {
        names.extend(words.find_iter(&nested.replace_all(&path[1], "")).map(|word| word.as_str().to_owned()));
    }
    names
}

#[test]
fn every_top_level_module_has_its_place() {
    let entries = fs::read_dir(source()).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    assert_eq!(BTreeSet::from_iter(entries), ORDER.into_iter().chain(["lib.rs"]).map(String::from).collect());
}

#[test]
fn no_module_names_one_above_it_and_no_feature_knows_http() {
    let mut faults = Vec::new();
    let features = ORDER.iter().position(|name| *name == FIRST_WITHOUT_HTTP).unwrap()..ORDER.len() - 1;
    for (place, module) in ORDER.into_iter().enumerate() {
        for file in files(&source().join(module)) {
            let code = fs::read_to_string(&file).unwrap();
            let file = file.strip_prefix(source()).unwrap();
            let depth = file.components().count() - usize::from(file.ends_with("mod.rs"));
            let above = top_level_names(&code, depth).into_iter().filter(|name| !ORDER[place..].contains(&&**name));
            faults.extend(above.map(|name| format!("{} names {name}", file.display())));
            if features.contains(&place) && code.contains("axum::") {
                faults.push(format!("{} names axum", file.display()));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn each_way_to_name_a_module_is_seen() {
    let code = "use crate::{App, web::{a, b}, base::c};\nuse super::super::pages::d;\nuse super::e;\ncrate::api::f();";
    assert_eq!(Vec::from_iter(top_level_names(code, 2)), ["App", "api", "base", "pages", "web"]);
}
