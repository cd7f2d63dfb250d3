//! Events about running the platform.

use crate::clock::Timestamp;
use crate::users::PlatformRole;

events! {
    /// A user became a platform admin, or ceased to be one.
    "user.role_changed" => RoleChanged about user_id { user_id: String, role: PlatformRole }

    /// A session was paused, with every token that hangs from it.
    "session.frozen" => SessionFrozen about session_id { session_id: String, user_id: String }

    /// A frozen session may go on.
    "session.unfrozen" => SessionUnfrozen about session_id { session_id: String, user_id: String }

    /// An admin asked the operator to rotate an algorithm's keys.
    "key.rotation_requested" => RotationRequested about algorithm { algorithm: String }

    /// A setting was changed at run time.
    "setting.changed" => SettingChanged about name {
        name: String,
        /// Null when it went back to its default.
        value: Option<String>,
    }

    /// An emergency sign-in link was made for a platform admin.
    "break_glass.issued" => BreakGlassIssued about user_id { user_id: String, reason: String, expires_at: Timestamp }

    /// An emergency sign-in link was used.
    "break_glass.used" => BreakGlassUsed about user_id { user_id: String, reason: String }
}
