//! Who may offer a role in a workspace or an agency, change one, or take one away.

use crate::access::Role;
use crate::ownership::Owner;
use crate::tenancy::{Refusal, Tenant};

/// What is known when someone asks to change a member.
#[derive(Clone, Debug)]
pub struct Facts<'a> {
    pub tenant: Tenant<'a>,
    /// The role of whoever asks.
    pub by: Role,
    /// The member is the one who asks.
    pub is_own: bool,
    pub current: Role,
    /// None removes the member.
    pub wanted: Option<Role>,
    /// The resource that lists the member.
    pub declared_by: Option<Owner>,
    /// No other member has the tenant's highest role.
    pub is_last_in_charge: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Keep,
    Assign(Role),
    Remove,
}

pub fn decide(facts: Facts) -> Result<Step, Refusal> {
    let Facts { tenant, by, is_own, current, wanted, declared_by, is_last_in_charge } = facts;
    if let Some(role) = wanted {
        check_offer(tenant, by, role)?;
    }
    // An owner who acts in a lower role, through a provider that is capped, must not unmake an owner by leaving.
    let is_leaving = is_own && wanted.is_none() && (current != Role::Owner || by == Role::Owner);
    if !is_leaving && !by.may_assign(current) {
        return Err(Refusal::RoleTooLow);
    }
    if wanted == Some(current) {
        return Ok(Step::Keep);
    }
    if let Some(owner) = declared_by {
        return Err(Refusal::Declared(owner));
    }
    if is_last_in_charge {
        return Err(Refusal::LastInCharge(current));
    }
    Ok(wanted.map_or(Step::Remove, Step::Assign))
}

/// Whether someone whose role is `by` may give `role`, or invite to it.
pub fn check_offer(tenant: Tenant, by: Role, role: Role) -> Result<(), Refusal> {
    tenant.check_role(role)?;
    if by.may_assign(role) { Ok(()) } else { Err(Refusal::RoleTooLow) }
}

#[cfg(test)]
mod tests {
    use super::Refusal::{Declared, InvalidRole, LastInCharge, RoleTooLow};
    use super::Role::{Accountant, Admin, AgencyManage, Member, Owner};
    use super::Step::{Assign, Keep, Remove};
    use super::*;

    const WORKSPACE: Tenant = Tenant::Workspace("harbor");
    const AGENCY: Tenant = Tenant::Agency("ledger");

    fn change(by: Role, current: Role, wanted: Option<Role>) -> Facts<'static> {
        Facts { tenant: WORKSPACE, by, is_own: false, current, wanted, declared_by: None, is_last_in_charge: false }
    }

    fn own(current: Role, wanted: Option<Role>) -> Facts<'static> {
        Facts { is_own: true, ..change(current, current, wanted) }
    }

    #[track_caller]
    fn check<const N: usize>(table: [(Facts, Result<Step, Refusal>); N]) {
        for (facts, step) in table {
            assert_eq!(decide(facts.clone()), step, "{facts:?}");
        }
    }

    #[test]
    fn admins_change_members_and_only_owners_make_and_unmake_owners() {
        check([
            (change(Owner, Member, Some(Owner)), Ok(Assign(Owner))),
            (change(Owner, Owner, None), Ok(Remove)),
            (change(Admin, Member, Some(Admin)), Ok(Assign(Admin))),
            (change(Admin, Admin, None), Ok(Remove)),
            (change(Admin, Member, Some(Member)), Ok(Keep)),
            (change(Admin, Member, Some(Owner)), Err(RoleTooLow)),
            (change(Admin, Owner, Some(Member)), Err(RoleTooLow)),
            (change(Admin, Owner, None), Err(RoleTooLow)),
            (change(Member, Member, None), Err(RoleTooLow)),
            (change(Member, Member, Some(Member)), Err(RoleTooLow)),
            (change(AgencyManage, Member, None), Err(RoleTooLow)),
        ]);
    }

    #[test]
    fn anyone_may_leave_and_nobody_raises_themselves() {
        check([
            (own(Member, None), Ok(Remove)),
            (own(Owner, None), Ok(Remove)),
            (Facts { by: Admin, ..own(Owner, None) }, Err(RoleTooLow)),
            (own(Owner, Some(Member)), Ok(Assign(Member))),
            (own(Member, Some(Admin)), Err(RoleTooLow)),
            (own(Admin, Some(Owner)), Err(RoleTooLow)),
        ]);
    }

    #[test]
    fn a_declared_member_and_the_last_in_charge_stay() {
        let resource: crate::ownership::Owner = "Workspace/keystead/harbor".parse().unwrap();
        let declared = |facts| Facts { declared_by: Some(resource.clone()), ..facts };
        let last = |facts| Facts { is_last_in_charge: true, ..facts };
        check([
            (declared(own(Member, None)), Err(Declared(resource.clone()))),
            (declared(change(Owner, Member, Some(Admin))), Err(Declared(resource.clone()))),
            (declared(change(Owner, Member, Some(Member))), Ok(Keep)),
            (declared(change(Member, Member, None)), Err(RoleTooLow)),
            (declared(last(own(Owner, None))), Err(Declared(resource.clone()))),
            (last(own(Owner, None)), Err(LastInCharge(Owner))),
            (last(own(Owner, Some(Admin))), Err(LastInCharge(Owner))),
            (last(own(Owner, Some(Owner))), Ok(Keep)),
            (last(Facts { tenant: AGENCY, ..own(Admin, Some(Accountant)) }), Err(LastInCharge(Admin))),
        ]);
    }

    #[test]
    fn each_kind_of_tenant_offers_its_own_roles() {
        for (tenant, by, role, verdict) in [
            (WORKSPACE, Admin, Member, Ok(())),
            (WORKSPACE, Admin, Owner, Err(RoleTooLow)),
            (WORKSPACE, Owner, Accountant, Err(InvalidRole)),
            (WORKSPACE, Member, AgencyManage, Err(InvalidRole)),
            (AGENCY, Admin, Accountant, Ok(())),
            (AGENCY, Accountant, Accountant, Err(RoleTooLow)),
            (AGENCY, Admin, Owner, Err(InvalidRole)),
        ] {
            assert_eq!(check_offer(tenant, by, role), verdict, "{by} offers {role} in {tenant:?}");
        }
        check([(change(Owner, Member, Some(Accountant)), Err(InvalidRole))]);
    }
}
