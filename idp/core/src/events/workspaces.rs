//! Events about workspaces and their members.

use crate::workspaces::{MemberRole, WorkspaceStatus};

events! {
    /// A workspace was made.
    "workspace.created" => WorkspaceCreated about workspace_id {
        workspace_id: String,
    }

    /// A workspace's name, settings, domains, nodes or invitations changed.
    "workspace.updated" => WorkspaceUpdated about workspace_id {
        workspace_id: String,
    }

    /// A workspace was suspended, made active again, or terminated.
    "workspace.status_changed" => WorkspaceStatusChanged about workspace_id {
        workspace_id: String,
        status: WorkspaceStatus,
    }

    /// A user joined a workspace, got another role in it, or left it.
    "workspace.member_changed" => MemberChanged about workspace_id {
        workspace_id: String,
        user_id: String,
        /// Unset for someone who is no longer a member.
        role: Option<MemberRole>,
    }

    /// A workspace was removed, with all that it held.
    "workspace.purged" => WorkspacePurged about workspace_id {
        workspace_id: String,
    }
}
