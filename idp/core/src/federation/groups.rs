//! Groups from a provider or a directory: the roles that they give, and which of them tokens may carry.

use std::collections::{BTreeMap, BTreeSet};

use serde::Deserialize;
use serde::de::IntoDeserializer;
use serde::de::value::Error;

use crate::access::Role;
use crate::workspaces::MemberRole;

const MOST_GROUPS: usize = 256;
const LONGEST_GROUP: usize = 256;

/// The highest role that any of the groups is mapped to.
pub fn mapped_role(group_roles: &BTreeMap<String, MemberRole>, groups: &[String]) -> Option<MemberRole> {
    let is_given = |role: &MemberRole| groups.iter().any(|group| group_roles.get(group) == Some(role));
    [MemberRole::Owner, MemberRole::Admin, MemberRole::Member].into_iter().find(is_given)
}

impl From<MemberRole> for Role {
    fn from(role: MemberRole) -> Self {
        match role {
            MemberRole::Owner => Self::Owner,
            MemberRole::Admin => Self::Admin,
            MemberRole::Member => Self::Member,
        }
    }
}

/// Not if it would read as a role, or as two groups once a proxy has joined the list with commas.
pub fn may_be_released(group: &str) -> bool {
    let is_role = Role::deserialize(IntoDeserializer::<Error>::into_deserializer(group.trim().to_lowercase())).is_ok();
    let is_plain = !group.contains(|c: char| c == ',' || c.is_control());
    !is_role && is_plain && (1..=LONGEST_GROUP).contains(&group.len())
}

/// Those worth storing: sorted, and few enough for a token.
pub fn to_keep(groups: &[String]) -> Vec<String> {
    let distinct: BTreeSet<_> = groups.iter().filter(|group| may_be_released(group)).collect();
    distinct.into_iter().take(MOST_GROUPS).cloned().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_group_passes_for_a_role_or_for_two() {
        for group in ["owner", "Admin", " member ", "agency_manage", "a,system:masters", "a\nb", ""] {
            assert!(!may_be_released(group), "{group:?}");
        }
        assert!(may_be_released("owners") && may_be_released("/Ward 3/Night"));
    }

    #[test]
    fn the_highest_mapped_role_wins() {
        let roles = [("it".into(), MemberRole::Admin), ("all".into(), MemberRole::Member)].into();
        assert_eq!(mapped_role(&roles, &["all".into(), "it".into()]), Some(MemberRole::Admin));
        assert_eq!(mapped_role(&roles, &["owner".into()]), None);
    }
}
