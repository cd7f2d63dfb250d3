use chrono::SubsecRound;
use keystead_core::licensing::{Assignment, LicenseState, Limits};
use keystead_crds::{self as crds, LicenseScope, ModuleLicense};

use super::Observed;
use super::apply::Action;
use crate::driver::{Plan, Problem, Subject};

pub fn plan(resource: &ModuleLicense, observed: &Observed, subject: &Subject) -> Result<Plan<ModuleLicense>, Problem> {
    let spec = &resource.spec;
    let (workspace, node) = (&spec.workspace, spec.node());
    if !observed.workspace_exists {
        return Err(Problem::waiting_for(format_args!("Workspace {workspace}")));
    }
    if observed.node.is_none() {
        return Err(Problem::waiting_for(format_args!("Workspace {workspace} to have the node {node}")));
    }
    let mut action = Action { put: Vec::new(), withdraw: in_force(observed, subject) };
    for (code, fresh_id) in spec.modules.iter().zip(&observed.fresh_ids) {
        if !observed.catalogue.iter().any(|module| module.code == *code) {
            return Err(Problem::waiting_for(format_args!("Module {code}")));
        }
        let place = (workspace.as_str(), node, code.as_str());
        let stored = observed.assignments.iter().find(|row| place_of(&row.assignment) == place);
        if let Some(held) = stored.filter(|row| row.assignment.owner.as_ref() != Some(subject.owner)) {
            let holder =
                held.assignment.owner.as_ref().map_or("an assignment made through the API".into(), ToString::to_string);
            return Err(Problem::conflict(format_args!("the module {code} at the node {node}"), holder));
        }
        let id = stored.map_or(fresh_id, |row| &row.assignment.id);
        let assignment = assignment(resource, id, code, subject);
        action.withdraw.retain(|held| held.id != *id);
        if stored.is_none_or(|row| row.withdrawn || row.assignment != assignment) {
            action.put.push((stored.cloned(), assignment));
        }
    }
    let mut plan =
        Plan::ready(format!("{} at the node {node} of {workspace}: {}", state(spec.state()), spec.modules.join(", ")));
    if !action.put.is_empty() || !action.withdraw.is_empty() {
        plan.write(action, subject.was_ready);
    }
    Ok(plan)
}

pub fn release(observed: &Observed, subject: &Subject) -> Plan<ModuleLicense> {
    let withdraw = in_force(observed, subject);
    Plan::release((!withdraw.is_empty()).then_some(Action { put: Vec::new(), withdraw }))
}

fn in_force(observed: &Observed, subject: &Subject) -> Vec<Assignment> {
    let own = observed
        .assignments
        .iter()
        .filter(|row| !row.withdrawn && row.assignment.owner.as_ref() == Some(subject.owner));
    own.map(|row| row.assignment.clone()).collect()
}

fn place_of(assignment: &Assignment) -> (&str, &str, &str) {
    (&assignment.workspace_id, &assignment.node_id, &assignment.module_code)
}

fn assignment(resource: &ModuleLicense, id: &str, code: &str, subject: &Subject) -> Assignment {
    let spec = &resource.spec;
    Assignment {
        id: id.into(),
        workspace_id: spec.workspace.clone(),
        node_id: spec.node().into(),
        module_code: code.into(),
        inherits: spec.scope() == LicenseScope::InheritDown,
        state: state(spec.state()),
        // PostgreSQL keeps microseconds; anything finer would never compare equal.
        valid_from: spec.valid_from.map(|time| time.trunc_subsecs(6)),
        valid_until: spec.valid_until.map(|time| time.trunc_subsecs(6)),
        limits: Limits { seats: spec.limits.seats, usage: spec.limits.usage.clone() },
        owner: Some(subject.owner.clone()),
    }
}

fn state(declared: crds::LicenseState) -> LicenseState {
    match declared {
        crds::LicenseState::Active => LicenseState::Active,
        crds::LicenseState::Trial => LicenseState::Trial,
        crds::LicenseState::Suspended => LicenseState::Suspended,
        crds::LicenseState::Terminated => LicenseState::Terminated,
    }
}

#[cfg(test)]
mod tests {
    use keystead_core::licensing::Module;
    use keystead_core::workspaces::Node;
    use keystead_store::declared::licenses::AssignmentRow;
    use serde_json::json;

    use super::*;
    use crate::driver::Reason;
    use crate::driver::samples::{START, resource, subject};

    fn planned(name: &str, modules: &[&str], assignments: Vec<AssignmentRow>) -> Result<Plan<ModuleLicense>, Problem> {
        let module = |code: &str| {
            let (code, name) = (code.into(), code.into());
            Module { code, name, always_on: false, depends_on: Vec::new(), node_types: Vec::new(), owner: None }
        };
        let observed = Observed {
            assignments,
            workspace_exists: true,
            node: Some(Node { id: "mercy".into(), parent_id: None, node_type: "root".into() }),
            catalogue: vec![module("lab"), module("ward")],
            fresh_ids: modules.iter().map(|code| format!("{name}-{code}")).collect(),
        };
        let resource =
            resource("ModuleLicense", &format!("keystead/{name}"), json!({"workspace": "mercy", "modules": modules}));
        plan(&resource.typed().unwrap(), &observed, &subject(&resource.id, START))
    }

    fn lab(withdrawn: bool) -> Vec<AssignmentRow> {
        let put = planned("first", &["lab"], Vec::new()).unwrap().actions.remove(0).put;
        put.into_iter()
            .map(|(_, assignment)| AssignmentRow {
                assignment: Assignment { id: "old".into(), ..assignment },
                withdrawn,
            })
            .collect()
    }

    #[test]
    fn a_settled_licence_plans_nothing() {
        assert!(planned("first", &["lab"], lab(false)).unwrap().actions.is_empty());
    }

    #[test]
    fn one_conflict_or_missing_module_stops_the_whole_bundle() {
        assert_eq!(planned("second", &["ward", "lab"], lab(false)).err().unwrap().reason(), Reason::Conflict);
        assert_eq!(planned("second", &["ward", "x"], Vec::new()).err().unwrap().to_string(), "waiting for Module x");
    }

    #[test]
    fn a_dropped_module_is_withdrawn_and_returns_as_the_same_assignment() {
        assert_eq!(planned("first", &["ward"], lab(false)).unwrap().actions[0].withdraw[0].id, "old");
        assert_eq!(planned("first", &["lab"], lab(true)).unwrap().actions[0].put[0].1.id, "old");
    }
}
