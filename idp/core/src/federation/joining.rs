//! Whether a login through a workspace's provider makes a member.

use crate::workspaces::MemberRole;

/// What is known about someone who is no member.
#[derive(Clone, Copy, Debug, Default)]
pub struct Outsider {
    /// They were a member once, under this account, identity or address.
    pub was_removed: bool,
    /// The role that their upstream groups give.
    pub mapped: Option<MemberRole>,
    /// The role of an invitation that was made after their removal.
    pub invited: Option<MemberRole>,
}

impl Outsider {
    /// The role that they join with, where the provider gives newcomers `usual`. An invitation never raises it: the
    /// provider's word for an address is not its owner's acceptance.
    pub fn joins_as(self, usual: MemberRole) -> Option<MemberRole> {
        let welcomed = match (self.was_removed, self.invited) {
            (false, _) => Some(usual),
            (true, invited) => invited.map(|invited| invited.at_most(usual)),
        };
        self.mapped.or(welcomed)
    }
}

#[cfg(test)]
mod tests {
    use super::MemberRole::{Admin, Member, Owner};
    use super::*;

    #[test]
    fn a_removed_member_needs_a_mapped_group_or_an_invitation_which_raises_no_role() {
        let removed = Outsider { was_removed: true, ..Outsider::default() };
        assert_eq!(Outsider::default().joins_as(Admin), Some(Admin));
        assert_eq!(removed.joins_as(Admin), None);
        assert_eq!(Outsider { mapped: Some(Admin), ..removed }.joins_as(Member), Some(Admin));
        for (invited, usual, given) in [(Member, Admin, Member), (Owner, Admin, Admin), (Admin, Owner, Admin)] {
            assert_eq!(Outsider { invited: Some(invited), ..removed }.joins_as(usual), Some(given));
        }
    }
}
