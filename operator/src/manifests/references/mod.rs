//! What the planners would find out from the database, found out from the other files instead.

mod clients;
mod licensing;
mod providers;

use std::collections::{BTreeMap, HashMap};

use keystead_core::keys::PrivateKey;
use keystead_core::ownership::Owner;
use keystead_crds::{Problem, SigningKey, Workspace, nearest_name};
use kube::ResourceExt;

use super::objects::locate;
use super::{Finding, Manifests, Origin, Severity};
use crate::driver::Kind;
use crate::secrets::input_bytes;
use crate::{Secret, Settings};

pub(super) fn check(manifests: &Manifests, settings: &Settings) -> Vec<Finding> {
    let workspaces = by_name::<Workspace>(manifests);
    let keys = of_kind::<SigningKey>(manifests);
    let mut checker =
        Checker { manifests, settings, workspaces: &workspaces, claims: HashMap::new(), findings: Vec::new() };
    for (workspace, origin) in of_kind::<Workspace>(manifests) {
        for (index, domain) in workspace.spec.domains.iter().enumerate() {
            checker.claim(origin, format!("spec.domains[{index}]"), format!("the domain {domain}"));
        }
    }
    for (key, origin) in &keys {
        checker.claim(origin, "spec.algorithm", format!("the algorithm {:?}", key.spec.algorithm()));
        if let Some(import) = &key.spec.import_from {
            checker.input(key, origin, "spec.importFrom", &import.name, |found| {
                let read = PrivateKey::import(input_bytes(found, &import.name, &import.key)?);
                let found = read.map_err(|error| crate::Problem::invalid(error.to_string()))?.algorithm();
                let other =
                    || crate::Problem::invalid(format!("this is a key for {found}; set spec.algorithm to that"));
                (found == crate::keys::algorithm(key.spec.algorithm())).then_some(()).ok_or_else(other)
            });
        }
    }
    clients::check(&mut checker, &keys);
    providers::check(&mut checker);
    licensing::check(&mut checker);
    checker.findings
}

fn of_kind<K: Kind>(manifests: &Manifests) -> Vec<(K, &Origin)> {
    let matching = manifests.resources.iter().filter(|(resource, _)| resource.id.kind == K::kind(&()));
    matching.filter_map(|(resource, origin)| Some((resource.typed().ok()?, origin))).collect()
}

fn owner<K: Kind>(resource: &K) -> Owner {
    Owner { kind: K::kind(&()).into(), namespace: resource.namespace().unwrap_or_default(), name: resource.name_any() }
}

/// For the kinds that live in one namespace.
fn by_name<K: Kind>(manifests: &Manifests) -> BTreeMap<String, K> {
    of_kind::<K>(manifests).into_iter().map(|(resource, _)| (resource.name_any(), resource)).collect()
}

struct Checker<'a> {
    manifests: &'a Manifests,
    settings: &'a Settings,
    workspaces: &'a BTreeMap<String, Workspace>,
    /// What only one resource can have, and which has it.
    claims: HashMap<String, &'a Origin>,
    findings: Vec<Finding>,
}

impl<'a> Checker<'a> {
    fn error(&mut self, origin: &Origin, field: impl Into<String>, cause: String, remedy: impl Into<String>) {
        self.findings.push(origin.finding(Severity::Error, &Problem::new(field, cause, remedy)));
    }

    fn claim(&mut self, origin: &'a Origin, field: impl Into<String>, what: String) {
        let holder = *self.claims.entry(what.clone()).or_insert(origin);
        if !std::ptr::eq(holder, origin) {
            self.error(origin, field, format!("{what} belongs to {holder}"), "choose another, or remove it there");
        }
    }

    fn was_refused(&self, kind: &str) -> impl Iterator<Item = &str> {
        self.manifests.refused.iter().filter(move |(refused, _)| refused == kind).map(|(_, name)| name.as_str())
    }

    /// The resource called `name`, or a finding.
    fn find<'m, K: Kind>(
        &mut self,
        among: &'m BTreeMap<String, K>,
        name: &str,
        (origin, field): (&Origin, &str),
        severity: Severity,
    ) -> Option<&'m K> {
        let kind = K::kind(&());
        if !among.contains_key(name) && !self.was_refused(&kind).any(|refused| refused == name) {
            let remedy = match nearest_name(name, among.keys().map(String::as_str)) {
                Some(nearest) => format!("did you mean `{nearest}`?"),
                None => "give the file that declares it too".into(),
            };
            let problem = Problem::new(field, format!("no {kind} {name:?} is among the files"), remedy);
            self.findings.push(origin.finding(severity, &problem));
        }
        among.get(name)
    }

    /// The workspace that `spec.workspace` names, which must list the resource's namespace.
    fn workspace(&mut self, resource: &impl Kind, origin: &Origin, id: &str) -> Option<&'a Workspace> {
        let namespace = resource.namespace().unwrap_or_default();
        let is_platform = namespace == self.settings.platform_namespace;
        // One made through the API is in no file, and a team's files need not hold the platform's.
        let elsewhere = id.contains('_') || (!is_platform && self.workspaces.is_empty());
        let severity = if elsewhere { Severity::Warning } else { Severity::Error };
        let workspace = self.find(self.workspaces, id, (origin, "spec.workspace"), severity)?;
        let is_client = owner(resource).kind == "OAuthClient";
        let has_clients = workspace.spec.client_namespaces.contains(&namespace);
        let is_listed = workspace.spec.namespaces.contains(&namespace) || (is_client && has_clients);
        if !is_platform && !is_listed {
            let (cause, fields) = crate::workspaces::unlisted(id, &namespace, is_client, has_clients);
            self.error(origin, "spec.workspace", cause, format!("add it to the workspace's {fields}"));
        }
        Some(workspace)
    }

    fn secret(&self, resource: &impl Kind, name: &str) -> Option<&'a super::secrets::Given> {
        let namespace = resource.namespace().unwrap_or_default();
        self.manifests.secrets.iter().find(|given| given.secret.namespace == namespace && given.secret.name == name)
    }

    /// Checks a Secret that `field` refers to. Most are kept out of Git, so a missing one is only a warning.
    fn input(
        &mut self,
        resource: &impl Kind,
        origin: &Origin,
        field: &str,
        name: &str,
        read: impl FnOnce(Option<&Secret>) -> Result<(), crate::Problem>,
    ) {
        let Some(given) = self.secret(resource, name) else {
            let remedy = "it must exist in this namespace, with the label keystead.dev/role: input";
            let problem =
                Problem::new(format!("{field}.name"), format!("no Secret {name:?} is among the files"), remedy);
            return self.findings.push(origin.finding(Severity::Warning, &problem));
        };
        if let (true, Err(refusal)) = (given.problems.is_empty(), read(Some(&given.secret))) {
            let Problem { cause, remedy, .. } = locate(&refusal);
            self.error(origin, field, cause, remedy);
        }
    }
}
