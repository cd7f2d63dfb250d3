//! Telling a user by mail of a new way into their account.

use keystead_core::federation::has_stand_in;
use keystead_core::users::User;
use keystead_store::Conn;

use crate::base::fault::Fault;
use crate::base::mail::Letter;
use crate::identity::IdentityService;

pub enum WayIn<'a> {
    /// A link to a provider, described for its reader.
    Identity(&'a str),
    /// An API key or a personal access token.
    Key,
    /// A new secret of the service account with this id.
    ServiceAccount(&'a str),
    Device,
}

/// Call it in the transaction that adds the way in.
pub async fn tell_of(service: &IdentityService, conn: &mut Conn, user: &User, way_in: WayIn<'_>) -> Result<(), Fault> {
    if has_stand_in(user) {
        return Ok(());
    }
    let (kind, about) = match way_in {
        WayIn::Identity(description) => ("identity_linked", description),
        WayIn::Key => ("key_made", ""),
        WayIn::ServiceAccount(id) => ("service_account_made", id),
        WayIn::Device => ("device_registered", ""),
    };
    Letter { about, ..Letter::new(kind, user, service.issuer.url("/me")) }.queue(service, conn).await
}
