use std::collections::{BTreeMap, HashMap, HashSet};

use keystead_core::workspaces::ROOT_NODE_TYPE;
use keystead_crds::{LicenseScope, LicenseState, Module, ModuleLicense, ModuleLicenseSpec, Workspace, nearest_name};
use kube::ResourceExt;

use super::{Checker, Origin, Severity, by_name, of_kind};

type Catalogue = BTreeMap<String, Module>;
/// Each node's type and parent, by its id.
type Tree<'a> = HashMap<&'a str, (&'a str, Option<&'a str>)>;
/// The licence of each workspace, node and module.
type Assignments<'a> = HashMap<(&'a str, &'a str, &'a str), &'a ModuleLicenseSpec>;

pub(super) fn check(checker: &mut Checker) {
    let catalogue = by_name::<Module>(checker.manifests);
    for (module, origin) in of_kind::<Module>(checker.manifests) {
        for (index, code) in module.spec.depends_on.iter().enumerate() {
            let field = format!("spec.dependsOn[{index}]");
            checker.find(&catalogue, code, (origin, &field), Severity::Error);
            if leads_to(&catalogue, code, &module.name_any()) {
                let cause = format!("{code} in turn depends on this module, which makes a cycle");
                checker.error(origin, field, cause, "remove one of the dependencies");
            }
        }
    }

    let licenses = of_kind::<ModuleLicense>(checker.manifests);
    let trees: HashMap<_, _> = checker.workspaces.iter().map(|(id, workspace)| (id, tree(id, workspace))).collect();
    let mut assignments = Assignments::new();
    for spec in licenses.iter().map(|(license, _)| &license.spec) {
        assignments
            .extend(spec.modules.iter().map(|code| ((spec.workspace.as_str(), spec.node(), code.as_str()), spec)));
    }
    for (license, origin) in &licenses {
        checker.workspace(license, origin, &license.spec.workspace);
        let (node, tree) = (license.spec.node(), trees.get(&license.spec.workspace));
        if let Some(tree) = tree.filter(|tree| !tree.contains_key(node)) {
            let remedy = nearest_name(node, tree.keys().copied()).map_or_else(
                || "add it to the workspace's spec.nodes".into(),
                |nearest| format!("did you mean `{nearest}`?"),
            );
            checker.error(origin, "spec.node", format!("the workspace has no node {node:?}"), remedy);
        }
        check_modules(
            checker,
            origin,
            &license.spec,
            &catalogue,
            tree.filter(|tree| tree.contains_key(node)),
            &assignments,
        );
    }
}

fn check_modules<'a>(
    checker: &mut Checker<'a>,
    origin: &'a Origin,
    license: &ModuleLicenseSpec,
    catalogue: &Catalogue,
    tree: Option<&Tree>,
    assignments: &Assignments,
) {
    let node = license.node();
    for (index, code) in license.modules.iter().enumerate() {
        let field = format!("spec.modules[{index}]");
        let Some(Module { spec: module, .. }) = checker.find(catalogue, code, (origin, &field), Severity::Error) else {
            continue;
        };
        checker.claim(origin, &field, format!("{code} at the node {node} of {}", license.workspace));
        if module.always_on && !grants(license) {
            checker.error(origin, "spec.state", format!("{code} is always on"), "take it out of this licence");
        }
        let Some(tree) = tree else { continue };
        let allowed = |(node_type, _): &(&str, _)| module.node_types.iter().any(|allowed| allowed == node_type);
        if !module.node_types.is_empty() && !tree.get(node).is_some_and(allowed) {
            let cause = format!("{code} can be licensed only at nodes of type {}", module.node_types.join(" or "));
            checker.error(origin, &field, cause, "choose such a node");
        }
        let all_licenses_read = checker.was_refused("ModuleLicense").next().is_none();
        for needed in module.depends_on.iter().filter(|_| grants(license) && all_licenses_read) {
            let needs_license = catalogue.get(needed).is_some_and(|needed| !needed.spec.always_on);
            if needs_license && !is_licensed(needed, license, tree, assignments) {
                let cause = format!("{code} depends on {needed}, which is not licensed at {node}");
                checker.error(origin, &field, cause, "add it to this licence, or license it at or above the node");
            }
        }
    }
}

fn grants(license: &ModuleLicenseSpec) -> bool {
    matches!(license.state(), LicenseState::Active | LicenseState::Trial)
}

/// Whether some licence of `code` applies at the node of `license`.
fn is_licensed(code: &str, license: &ModuleLicenseSpec, tree: &Tree, assignments: &Assignments) -> bool {
    let upwards = std::iter::successors(Some(license.node()), |node| tree.get(node)?.1);
    let mut found = upwards.filter_map(|node| assignments.get(&(license.workspace.as_str(), node, code)));
    found.any(|other| other.node() == license.node() || other.scope() == LicenseScope::InheritDown)
}

fn tree<'a>(root: &'a str, workspace: &'a Workspace) -> Tree<'a> {
    let nodes =
        workspace.spec.nodes.iter().map(|node| (node.id.as_str(), (node.type_.as_str(), Some(node.parent(root)))));
    nodes.chain([(root, (ROOT_NODE_TYPE, None))]).collect()
}

fn leads_to(catalogue: &Catalogue, start: &str, goal: &str) -> bool {
    let (mut open, mut seen) = (vec![start], HashSet::new());
    while let Some(code) = open.pop() {
        let needed = catalogue.get(code).into_iter().flat_map(|module| &module.spec.depends_on);
        open.extend(needed.map(String::as_str).filter(|needed| seen.insert(*needed)));
    }
    seen.contains(goal)
}
