//! Events about sessions, and about what they let clients do.

use crate::sessions::EndReason;

events! {
    /// A session began.
    "session.created" => SessionCreated about session_id {
        session_id: String,
        user_id: String,
    }

    /// A session was ended, with every token that hung from it.
    "session.revoked" => SessionRevoked about session_id {
        session_id: String,
        user_id: String,
        reason: EndReason,
    }

    /// A client obtained tokens for a user.
    "authorization.created" => AuthorizationCreated about authorization_id {
        authorization_id: String,
        session_id: String,
        user_id: String,
        client_id: String,
        workspace_id: Option<String>,
        scope: String,
    }

    /// A client's tokens for a user were revoked.
    "authorization.revoked" => AuthorizationRevoked about authorization_id {
        authorization_id: String,
        session_id: String,
        client_id: String,
        /// `revoked`, `password_changed`, `code_reused` or `refresh_token_reused`. The last two suggest theft.
        reason: String,
    }

    /// One access token was revoked.
    "token.revoked" => TokenRevoked about token_id {
        /// The token's `jti`.
        token_id: String,
        client_id: String,
    }

    /// A user allowed a client to use these scopes without asking again.
    "consent.granted" => ConsentGranted about user_id {
        user_id: String,
        client_id: String,
        scope: String,
    }
}
