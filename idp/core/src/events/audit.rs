//! Events about the audit log itself.

events! {
    /// Someone exported the audit log, or a part of it.
    "audit.exported" => AuditExported about user_id {
        user_id: String,
        workspace_id: Option<String>,
        /// `jsonl` or `csv`.
        format: String,
    }
}
