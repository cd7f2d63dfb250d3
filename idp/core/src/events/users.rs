//! Events about users.

events! {
    /// An account was made.
    "user.registered" => UserRegistered about user_id {
        user_id: String,
        /// How it came to be: `cli`, `sso`, `signup`, and so on.
        source: String,
    }

    /// A user signed in.
    "user.logged_in" => UserLoggedIn about user_id {
        user_id: String,
        session_id: String,
        amr: Vec<String>,
    }

    /// A sign-in was refused.
    "user.login_failed" => LoginFailed about user_id {
        /// `anonymous` when no account has the address.
        user_id: String,
        reason: String,
    }
}
