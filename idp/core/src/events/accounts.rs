//! Events about accounts: their credentials, their status, and what was refused.

use crate::mfa::FactorKind;

events! {
    /// A user proved that their address is theirs.
    "user.email_verified" => EmailVerified about user_id { user_id: String }

    /// A user's address was replaced by another that they proved to be theirs.
    "user.email_changed" => EmailChanged about user_id { user_id: String }

    /// A user changed their name, tax id or language.
    "user.profile_updated" => ProfileUpdated about user_id { user_id: String }

    /// A user changed or reset their password.
    "user.password_changed" => PasswordChanged about user_id { user_id: String }

    /// A link to reset the password was mailed.
    "user.password_reset_requested" => PasswordResetRequested about user_id { user_id: String }

    /// Someone was invited to choose a password.
    "user.invited" => UserInvited about user_id { user_id: String }

    /// A user was let in from the waitlist.
    "user.approved" => UserApproved about user_id { user_id: String }

    /// A user's lock after wrong passwords or codes was lifted.
    "user.unlocked" => UserUnlocked about user_id { user_id: String }

    /// A user was barred from signing in.
    "user.suspended" => UserSuspended about user_id { user_id: String }

    /// A suspended or deactivated user may sign in again.
    "user.reactivated" => UserReactivated about user_id { user_id: String }

    /// An account was closed, with its data kept.
    "user.deactivated" => UserDeactivated about user_id { user_id: String }

    /// A user's personal data was removed. Whoever holds a copy should remove it too.
    "user.erased" => UserErased about user_id { user_id: String }

    /// A user fetched a copy of their data.
    "user.data_exported" => DataExported about user_id { user_id: String }

    /// A user accepted a version of the terms or of the privacy notice.
    "user.terms_accepted" => TermsAccepted about user_id { user_id: String, document: String, version: String }

    /// A user set up a second factor, or a new set of recovery codes.
    "user.mfa_enrolled" => MfaEnrolled about user_id { user_id: String, kind: FactorKind }

    /// One of a user's second factors was removed.
    "user.mfa_removed" => MfaRemoved about user_id { user_id: String, kind: FactorKind }

    /// An administrator removed all of a user's second factors.
    "user.mfa_reset" => MfaReset about user_id { user_id: String }

    /// A second factor was refused.
    "user.mfa_challenge_failed" => MfaChallengeFailed about user_id {
        user_id: String,
        kind: FactorKind,
        reason: String,
    }

    /// A request that anyone may make was refused.
    "request.refused" => RequestRefused about action {
        /// `signup`, `verification`, `password_reset`, `magic_link` or `email_change`.
        action: String,
        reason: String,
    }

    /// A message was given up on.
    "mail.failed" => MailFailed about kind {
        /// Which message it was, such as `verification`.
        kind: String,
        user_id: Option<String>,
        /// `rejected` or `expired`.
        reason: String,
    }
}
