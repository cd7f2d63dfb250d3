//! What the README and the manual show must be true of the binary.

use std::fs;
use std::path::{Path, PathBuf};

use keystead_e2e::checkout;

use crate::project::Project;

/// Every Markdown page, with its text.
fn pages() -> Vec<(PathBuf, String)> {
    fn within(folder: &Path) -> impl Iterator<Item = PathBuf> {
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
    }
    let mut paths: Vec<_> = within(&checkout("")).collect();
    let mut folders = vec![checkout("docs")];
    while let Some(folder) = folders.pop() {
        within(&folder).for_each(|path| if path.is_dir() { folders.push(path) } else { paths.push(path) });
    }
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "md"));
    paths.into_iter().map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}

/// The YAML of a page, at the lines where the page has it: in blocks, here-documents and Rust's strings.
fn yaml_blocks(page: &str) -> Vec<String> {
    let mut blocks = Vec::new();
    let mut lines = page.lines().enumerate();
    while let Some((index, opening)) = lines.next() {
        let end = match opening.trim() {
            "```yaml" | "```yml" => "```",
            command if command.contains("<<") && command.contains("EOF") => "EOF",
            call if call.ends_with("(\"") => "\")",
            _ => continue,
        };
        let mut block = "\n".repeat(index + 1);
        let indent = &opening[..opening.len() - opening.trim_start().len()];
        for (_, line) in lines.by_ref() {
            let line = line.strip_prefix(indent).unwrap_or(line);
            let last = line.split_once(end).map(|(before, _)| before);
            block += &format!("{}\n", last.unwrap_or(line));
            if last.is_some() {
                break;
            }
        }
        blocks.push(block);
    }
    blocks
}

#[test]
fn every_resource_that_a_page_shows_is_valid() {
    const RESOURCE: &str = "apiVersion: keystead.dev/";
    let project = Project::new();
    let (mut checked, mut faults) = (0, String::new());
    for (path, page) in pages() {
        let blocks: Vec<_> = yaml_blocks(&page).into_iter().filter(|block| block.contains(RESOURCE)).collect();
        let found = blocks.concat().matches(RESOURCE).count();
        assert_eq!(found, page.matches(RESOURCE).count(), "{} has a resource outside a yaml block", path.display());
        checked += found;
        for block in blocks {
            project.write("page.yaml", &block);
            let outcome = project.run("validate page.yaml");
            // An example may refer to a resource that the page does not show.
            let errors =
                outcome.stderr.lines().filter(|line| line.contains("error:") && !line.contains("among the files"));
            for error in errors.filter(|line| !line.starts_with("error: the manifests have")) {
                faults += &format!("{}{}\n", path.display(), error.trim_start_matches("page.yaml"));
            }
        }
    }
    assert!(faults.is_empty(), "{faults}");
    assert!(checked >= 6, "only {checked} resources were found");
}

#[test]
fn every_setting_that_a_page_names_exists() {
    // These belong to the tests.
    let testing = ["KEYSTEAD_TEST_", "KEYSTEAD_BIN", "KEYSTEAD_CHROMIUM"];
    let reference = Project::new().run("settings").is(0, "| `KEYSTEAD_ISSUER` |").stdout;
    let mut unknown = Vec::new();
    for (path, page) in pages() {
        for (start, _) in page.match_indices("KEYSTEAD_") {
            let name = page[start..].split(|c: char| !c.is_ascii_uppercase() && !c.is_ascii_digit() && c != '_').next();
            let name = name.unwrap();
            // A name that ends in an underscore stands for a family.
            let row = format!("| `{name}{}", if name.ends_with('_') { "" } else { "`" });
            if !reference.contains(&row) && !testing.iter().any(|prefix| name.starts_with(prefix)) {
                unknown.push(format!("{}: {name}", path.display()));
            }
        }
    }
    assert!(unknown.is_empty(), "{unknown:#?}");
}
