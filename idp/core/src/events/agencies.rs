//! Events about agencies, their grants, and invitations.

use crate::access::Role;
use crate::agencies::GrantScope;

events! {
    /// An agency was made.
    "agency.created" => AgencyCreated about agency_id {
        agency_id: String,
    }

    /// An agency's name or invitations changed.
    "agency.updated" => AgencyUpdated about agency_id {
        agency_id: String,
    }

    /// An agency was removed, with its memberships and grants.
    "agency.deleted" => AgencyDeleted about agency_id {
        agency_id: String,
    }

    /// A user joined an agency, got another role in it, or left it.
    "agency.member_changed" => AgencyMemberChanged about agency_id {
        agency_id: String,
        user_id: String,
        /// Unset for someone who is no longer a member.
        role: Option<Role>,
    }

    /// An agency asked a workspace for access, or for more.
    "grant.requested" => GrantRequested about grant_id {
        grant_id: String,
        agency_id: String,
        workspace_id: String,
        scope: GrantScope,
    }

    /// A workspace approved what an agency asked for.
    "grant.approved" => GrantApproved about grant_id {
        grant_id: String,
        agency_id: String,
        workspace_id: String,
        scope: GrantScope,
    }

    /// An agency gave up a part of its access, or its request for more.
    "grant.narrowed" => GrantNarrowed about grant_id {
        grant_id: String,
        agency_id: String,
        workspace_id: String,
        scope: GrantScope,
    }

    /// A grant, or the request for one, was ended.
    "grant.ended" => GrantEnded about grant_id {
        grant_id: String,
        agency_id: String,
        workspace_id: String,
    }
}
