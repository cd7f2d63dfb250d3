//! Events about signing keys.

use crate::clock::Timestamp;

events! {
    /// A key entered the JWKS.
    "key.published" => KeyPublished about kid {
        kid: String,
        algorithm: String,
    }

    /// The time was set at which a key begins to sign.
    "key.promoted" => KeyPromoted about kid {
        kid: String,
        signs_from: Timestamp,
    }

    /// The time was set at which a key stops signing.
    "key.retired" => KeyRetired about kid {
        kid: String,
        signs_until: Timestamp,
    }

    /// A key left the JWKS.
    "key.removed" => KeyRemoved about kid {
        kid: String,
        /// Whether it was revoked, so that tokens which it signed may have stopped verifying early.
        revoked: bool,
    }
}
