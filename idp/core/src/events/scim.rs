//! Events about what a workspace's directory pushes over SCIM.

events! {
    /// A directory made, changed, deactivated or deleted a user.
    "directory.user_changed" => DirectoryUserChanged about user_id {
        workspace_id: String,
        user_id: String,
        active: bool,
    }

    /// A directory made, changed or deleted a group.
    "directory.group_changed" => DirectoryGroupChanged about group_id {
        workspace_id: String,
        group_id: String,
        deleted: bool,
    }
}
