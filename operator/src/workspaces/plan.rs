use std::collections::{BTreeMap, BTreeSet, HashMap};

use keystead_core::sessions::SessionOverrides;
use keystead_core::users::Email;
use keystead_core::workspaces::{self as core, MemberRole, Node, WorkspaceSettings};
use keystead_crds::{Duration, NamespaceMaxRole, Requirement, Workspace, WorkspaceStatus};

use super::apply::Action;
use super::{Observed, member_role};
use crate::driver::{Plan, Problem, Subject};

pub fn plan(resource: &Workspace, observed: &Observed, subject: &Subject) -> Result<Plan<Workspace>, Problem> {
    let (id, stored) = (&subject.owner.name, observed.row.as_ref());
    if let Some(holder) = stored.and_then(|row| row.owner.as_ref()).filter(|holder| *holder != subject.owner) {
        return Err(Problem::conflict(format_args!("the workspace id {id}"), holder));
    }
    if stored.is_some_and(|row| row.status == core::WorkspaceStatus::Terminated) {
        return Err(Problem::invalid(format!(
            "the workspace {id} was terminated, which is final: choose another name"
        )));
    }
    let mut action = Action::unchanged(stored, row(resource, subject));
    if observed.on_hold {
        action.row.status = core::WorkspaceStatus::Suspended;
    }
    if let Some(stored) = stored {
        let kept = &action.row.settings;
        let listed = outside_platform(&stored.settings.namespaces, subject);
        action.taken_back = listed.into_iter().filter(|namespace| !kept.namespaces.contains(namespace)).collect();
        action.lowers_max_role = stored.settings.namespace_owners && !kept.namespace_owners;
    }

    let free = resource.spec.domains.iter().filter(|domain| !observed.taken_domains.contains_key(*domain));
    action.domains = Some(free.cloned().collect::<BTreeSet<_>>()).filter(|domains| *domains != observed.domains);

    let mut stale: HashMap<_, _> = observed.nodes.iter().map(|node| (&node.id, node)).collect();
    action.put_nodes = nodes(resource, id).filter(|node| stale.remove(&node.id) != Some(node)).collect();
    action.removed_nodes = stale.into_keys().cloned().collect();
    action.removed_nodes.sort();

    let members = members(resource)?;
    let former = observed.members.keys().filter(|email| !members.contains_key(*email));
    action.members.extend(former.map(|email| (email.clone(), None)));
    let changed = members.into_iter().filter(|(email, role)| observed.members.get(email) != Some(&Some(*role)));
    action.members.extend(changed.map(|(email, role)| (email, Some(role))));

    let mut plan = Plan::ready(match observed.on_hold {
        true => format!("workspace {id} is up to date, and suspended until a platform admin reactivates it"),
        false => format!("workspace {id} is active"),
    });
    if observed.kept || action.changes_anything() {
        plan.write(action, subject.was_ready);
    }
    let nodes = u32::try_from(resource.spec.nodes.len() + 1).ok();
    plan.status = Some(WorkspaceStatus { nodes, ..WorkspaceStatus::default() });
    // The rest is applied all the same: a disputed domain must not hold up the removal of a member.
    if let Some((domain, holder)) = observed.taken_domains.first_key_value() {
        plan.verdict = Err(Problem::conflict(format_args!("the domain {domain}"), format_args!("Workspace {holder}")));
    }
    Ok(plan)
}

/// A Git prune must never destroy a tenant.
pub fn release(observed: &Observed, subject: &Subject) -> Plan<Workspace> {
    let Some(stored) = observed.row.as_ref().filter(|row| row.owner.as_ref() == Some(subject.owner) && !observed.kept)
    else {
        return Plan::release([]);
    };
    let mut row = stored.clone();
    if row.status == core::WorkspaceStatus::Active {
        row.status = core::WorkspaceStatus::Suspended;
    }
    Plan::release([Action { kept: true, ..Action::unchanged(Some(stored), row) }])
}

fn row(resource: &Workspace, subject: &Subject) -> core::Workspace {
    let (spec, seconds) = (&resource.spec, |duration: Duration| duration.to_chrono().num_seconds());
    let sessions = SessionOverrides {
        idle_seconds: spec.sessions.idle_timeout.map(seconds),
        absolute_seconds: spec.sessions.max_lifetime.map(seconds),
        concurrent: spec.sessions.max_concurrent,
    };
    let require_mfa = spec.mfa() == Requirement::Required;
    core::Workspace {
        id: subject.owner.name.clone(),
        name: resource.display_name(),
        status: core::WorkspaceStatus::Active,
        settings: WorkspaceSettings {
            namespaces: outside_platform(&spec.namespaces, subject),
            client_namespaces: spec.client_namespaces.clone(),
            namespace_owners: spec.namespace_max_role() == NamespaceMaxRole::Owner,
            sessions,
            require_mfa,
        },
        owner: Some(subject.owner.clone()),
    }
}

/// The platform namespace needs no listing. The IdP caps the providers of every namespace that the row lists.
fn outside_platform(namespaces: &[String], subject: &Subject) -> Vec<String> {
    namespaces.iter().filter(|namespace| **namespace != subject.settings.platform_namespace).cloned().collect()
}

fn nodes(resource: &Workspace, root: &str) -> impl Iterator<Item = Node> {
    let below = resource.spec.nodes.iter().map(|node| Node {
        id: node.id.clone(),
        parent_id: Some(node.parent(root).into()),
        node_type: node.type_.clone(),
    });
    [Node::root(root)].into_iter().chain(below)
}

pub fn members(resource: &Workspace) -> Result<BTreeMap<String, MemberRole>, Problem> {
    let members = resource.spec.members.iter().enumerate().map(|(index, member)| {
        let email = member
            .email
            .parse::<Email>()
            .map_err(|error| Problem::invalid(format!("spec.members[{index}].email: {error}")))?;
        Ok((email.to_string(), member_role(member.role())))
    });
    members.collect()
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;
    use crate::driver::samples::{START, resource, subject};
    use crate::driver::{Reason, Step};

    fn planned(spec: Value, observed: &Observed) -> Plan<Workspace> {
        let resource = resource("Workspace", "keystead/mercy", spec);
        plan(&resource.typed().unwrap(), observed, &subject(&resource.id, START)).unwrap()
    }

    fn spec() -> Value {
        json!({"domains": ["mercy.example"], "members": [{"email": "Lead@mercy.example"}], "nodes": [{"id": "north", "type": "ward"}]})
    }

    fn settled() -> Observed {
        let first = planned(spec(), &Observed::default()).actions.remove(0);
        let (domains, members) = (first.domains.unwrap(), first.members.into_iter().collect());
        Observed { row: Some(first.row), domains, nodes: first.put_nodes, members, ..Observed::default() }
    }

    #[test]
    fn a_settled_workspace_plans_nothing() {
        assert!(planned(spec(), &settled()).actions.is_empty());
    }

    #[test]
    fn a_suspension_by_an_admin_is_not_undone() {
        let mut observed = Observed { on_hold: true, ..settled() };
        observed.row.as_mut().unwrap().status = core::WorkspaceStatus::Suspended;
        assert!(planned(spec(), &observed).actions.is_empty());
    }

    #[test]
    fn what_the_resource_no_longer_lists_is_removed() {
        let line = planned(json!({}), &settled()).actions[0].describe().unwrap();
        assert_eq!(
            line,
            "update workspace mercy; domains: none; remove nodes: north; remove members: lead@mercy.example"
        );
    }

    fn changed(before: Value, after: Value) -> Action {
        let row = planned(before, &Observed::default()).actions.remove(0).row;
        planned(after, &Observed { row: Some(row), ..Observed::default() }).actions.remove(0)
    }

    #[test]
    fn a_namespace_that_is_dropped_or_left_only_its_clients_is_taken_back() {
        let before = json!({"namespaces": ["a", "b", "c"], "clientNamespaces": ["d"]});
        let action = changed(before, json!({"namespaces": ["c"], "clientNamespaces": ["b"]}));
        assert_eq!(action.taken_back, ["a", "b"]);
        assert!(action.describe().unwrap().contains("revoke the providers of the namespaces: a, b"));
    }

    #[test]
    fn the_platform_namespace_is_neither_capped_nor_taken_back() {
        let listed = json!({"namespaces": ["keystead", "a"]});
        let mut row = planned(listed.clone(), &Observed::default()).actions.remove(0).row;
        assert_eq!(row.settings.highest_role_through("keystead.staff"), MemberRole::Owner);
        assert_eq!(row.settings.highest_role_through("a.staff"), MemberRole::Admin);
        row.settings.namespaces.push("keystead".into());
        assert!(planned(listed, &Observed { row: Some(row), ..Observed::default() }).actions[0].taken_back.is_empty());
    }

    #[test]
    fn a_prune_takes_no_namespace_back() {
        let row = planned(json!({"namespaces": ["a"]}), &Observed::default()).actions.remove(0).row;
        let owner = row.owner.clone().unwrap();
        let plan = release(&Observed { row: Some(row), ..Observed::default() }, &subject(&owner, START));
        assert!(plan.actions[0].taken_back.is_empty());
    }

    #[test]
    fn the_highest_role_of_namespaces_is_raised_and_lowered() {
        let usual = json!({"namespaces": ["a"]});
        let raised = json!({"namespaces": ["a"], "namespaceMaxRole": "owner"});
        let action = changed(usual.clone(), raised.clone());
        assert_eq!(action.row.settings.highest_role_through("a.staff"), MemberRole::Owner);
        assert!(!action.lowers_max_role && changed(raised, usual).lowers_max_role);
    }

    #[test]
    fn a_domain_of_another_workspace_is_a_conflict_and_is_left_alone() {
        let taken_domains = [("mercy.example".into(), "grace".into())].into();
        let plan = planned(spec(), &Observed { taken_domains, ..Observed::default() });
        assert_eq!(plan.verdict.unwrap_err().reason(), Reason::Conflict);
        assert_eq!(plan.actions[0].domains, None);
    }
}
